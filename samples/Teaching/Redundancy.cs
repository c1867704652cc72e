namespace MarkovDsl.Samples;

/// <summary>Alike units of which some must work, with one repair crew. Nothing more fails while the system is down.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record Redundancy(int Needed = 2, int Units = 3, double Mtbf = 1000, double Mttr = 10)
{
    [State]
    public readonly record struct State(int Up);

    [Initial]
    State AllUp => new(Units);

    [Transition]
    (State, double) Fail(State s) => (new(s.Up - 1), TooFew(s) ? 0 : s.Up / Mtbf);

    [Transition]
    (State, double) Repair(State s) => (new(s.Up + 1), s.Up < Units ? 1 / Mttr : 0);

    [Down]
    bool TooFew(State s) => s.Up < Needed;
}

/// <summary>A lesson from model to number, with every step shown.</summary>
static class RedundancyExample
{
    public static void Run()
    {
        var chain = new Redundancy().Build();
        Console.WriteLine($"{chain.Equations()}\n\nTheir solution\n{chain.Formulas()}\n");

        var life = chain.Formulas().MeanTimeToFailure;
        Console.WriteLine($"Mean time to failure by the formula  {life.Evaluate():N1} h");
        Console.WriteLine($"By the solver                        {chain.MeanTimeToFailure():N1} h");
        Console.WriteLine($"With no repair: less than one unit!  {life.Evaluate(("Repair", 0)):N1} h");
        Console.WriteLine($"\nFor a handout: $${life.ToLatex()}$$");
    }
}
