namespace MarkovDsl.Samples;

/// <summary>A walk with no walls. It has no end of states, so it is simulated and never built.</summary>
[MarkovModel(TimeDomain.Discrete)]
public partial record UnboundedWalk(double Right = 0.55)
{
    [State]
    public readonly record struct State(long Place);

    [Initial]
    static State Origin => new(0);

    [Transition]
    (State, double) StepRight(State s) => (new(s.Place + 1), Right);

    [Transition]
    (State, double) StepLeft(State s) => (new(s.Place - 1), 1 - Right);

    [Reward]
    static long Place(State s) => s.Place;

    [Reward]
    static bool Behind(State s) => s.Place < 0;
}

static class UnboundedWalkExample
{
    public static void Run() =>
        Console.WriteLine(new UnboundedWalk().Simulator(seed: 1).Run(horizon: 100, runs: 20_000));
}
