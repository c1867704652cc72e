namespace MarkovDsl.Samples;

/// <summary>One unit that fails and is repaired, with its rates written on the states.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial class RepairableComponent
{
    public enum State
    {
        [State(Initial = true)]
        [Transition(Failed, rate: 1e-4)]
        Working,

        [State(Down = true)]
        [Transition(Working, MeanTime = 100)]
        Failed,
    }
}

static class RepairableComponentExample
{
    public static void Run()
    {
        var unit = new RepairableComponent().Build();
        Console.WriteLine("Hours  Availability  Reliability");
        foreach (int hours in new[] { 0, 10, 100, 1000, 10_000 })
        {
            Console.WriteLine($"{hours,5}  {unit.At(hours).Availability,12:F6}  {unit.Reliability(hours),11:F6}");
        }

        Console.WriteLine($"\nIn the long run:\n{unit.SteadyState()}");
    }
}
