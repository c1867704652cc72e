namespace MarkovDsl.Samples;

/// <summary>The logic unit of a protection system, whose faults are found at once or only by a test.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial class ProtectionUnit
{
    public enum State
    {
        [State(Initial = true)]
        [
            Transition(Recognised, 9e-5),
            Transition(Unrecognised, 1e-5),
            Transition(Safe, 2e-6),
            Transition(Dangerous, 1e-8)
        ]
        Well,

        [Transition(Well, MeanTime = 8), Transition(Safe, 4e-5), Transition(Dangerous, 1e-5)]
        Recognised,

        [Transition(Well, MeanTime = 4380), Transition(Safe, 4e-5), Transition(Dangerous, 1e-5)]
        Unrecognised,

        [State(Down = true)]
        Safe,

        [State(Down = true)]
        Dangerous,
    }
}

static class ProtectionUnitExample
{
    public static void Run()
    {
        var unit = new ProtectionUnit().Build();
        Console.WriteLine($"After ten years:\n{unit.At(87_600)}\n");
        Console.WriteLine(
            $"Chance that it ends in a dangerous failure  {unit.Until(ProtectionUnit.State.Dangerous).Probability:F6}"
        );
        Console.WriteLine($"Mean time to any failure                    {unit.MeanTimeToFailure():N0} h");
        Console.WriteLine(
            $"Mean time to dangerous failure              {unit.Without(ProtectionUnit.State.Safe).MeanTimeToFailure():N0} h"
        );
    }
}
