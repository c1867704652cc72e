namespace MarkovDsl.Samples;

/// <summary>One computer on line, one cold spare and one crew. From Bricker, "Continuous-Time Markov Chains" (1997).</summary>
[MarkovModel]
public partial record BackupComputer(double FailureRate = 0.1, double RepairRate = 1)
{
    [State]
    public readonly record struct State(int InOrder);

    [Initial]
    static State Both => new(2);

    [Transition]
    (State, double)? Fail(State s) => s.InOrder > 0 ? (new(s.InOrder - 1), FailureRate) : null;

    [Transition]
    (State, double)? Repair(State s) => s.InOrder < 2 ? (new(s.InOrder + 1), RepairRate) : null;

    [Down]
    static bool NoneLeft(State s) => s.InOrder == 0;
}

static class BackupComputerExample
{
    public static void Run()
    {
        var computers = new BackupComputer().Build();
        Console.WriteLine($"{computers.SteadyState()}\n\nMean time to failure: {computers.MeanTimeToFailure():G6}");
    }
}
