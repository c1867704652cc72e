namespace MarkovDsl.Samples;

/// <summary>Two generators, each with its own repair crew. The example is ReliaSoft's, from "Markov Diagrams".</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record PowerPlant(double Mtbf = 2000, double Mttr = 200)
{
    public enum State
    {
        [State(Initial = true)]
        BothUp,

        [State]
        OneUp,

        [State(Down = true)]
        BothDown,
    }

    [Transition(State.BothUp, State.OneUp)]
    double FirstFailure => 2 / Mtbf;

    [Transition(State.OneUp, State.BothDown)]
    double SecondFailure => 1 / Mtbf;

    [Transition(State.OneUp, State.BothUp)]
    double Repair => 1 / Mttr;

    [Transition(State.BothDown, State.OneUp)]
    double EitherRepair => 2 / Mttr;

    [Reward]
    static double Output(State s) =>
        s switch
        {
            State.BothUp => 1,
            State.OneUp => 0.5,
            _ => 0,
        };
}

static class PowerPlantExample
{
    public static void Run()
    {
        var plant = new PowerPlant().Build();
        var repaired = plant.MeanOver(20_000);
        var abandoned = plant.WithoutRepair().At(20_000);

        Console.WriteLine("Power plant   Share of 20,000 h   At 20,000 h, with no repair");
        Console.WriteLine("              with repair         from the down state");
        foreach (var state in plant.States)
        {
            Console.WriteLine(
                $"{state,-12}  {100 * repaired[state],5:F1} %             {100 * abandoned[state],5:F1} %"
            );
        }

        Console.WriteLine($"\nLong-run availability  {plant.SteadyState().Availability:F6}");
        Console.WriteLine($"Mean time to failure   {plant.MeanTimeToFailure():N0} h");
    }
}
