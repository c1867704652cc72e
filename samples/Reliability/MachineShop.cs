namespace MarkovDsl.Samples;

/// <summary>Machines that run for 72 hours between breakdowns, and crews that mend one in 2 hours.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record MachineShop(int Machines = 4, int Crews = 2)
{
    [State]
    public readonly record struct State(int Broken);

    [Initial]
    static State AllWorking => new(0);

    [Transition]
    (State, double) Fail(State s) => (new(s.Broken + 1), (Machines - s.Broken) / 72.0);

    [Transition]
    (State, double) Repair(State s) => (new(s.Broken - 1), Math.Min(s.Broken, Crews) / 2.0);

    [Reward]
    int Working(State s) => Machines - s.Broken;

    [Reward]
    static bool AllRunning(State s) => s.Broken == 0;

    [Down]
    bool Stopped(State s) => s.Broken == Machines;
}

static class MachineShopExample
{
    public static void Run()
    {
        var shop = new MachineShop().Build();
        Console.WriteLine($"Machines working at the end of a 9 hour day  {shop.At(9).Working:F4}");
        Console.WriteLine($"Hours of that day with all of them running   {shop.TotalOver(9).AllRunning:F4}");
        Console.WriteLine($"\nIn the long run:\n{shop.SteadyState()}");
    }
}
