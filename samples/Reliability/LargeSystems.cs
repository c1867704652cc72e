using MarkovDsl.Systems;

namespace MarkovDsl.Samples;

/// <summary>Stages in series, each of two unlike machines in parallel. Nothing couples them, so they are solved apart.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record ProductionLine(int Stages = 100)
{
    [Component]
    IEnumerable<Repairable> A => Enumerable.Range(0, Stages).Select(i => new Repairable(5000 + 100 * i, 8));

    [Component]
    IEnumerable<Repairable> B => Enumerable.Range(0, Stages).Select(i => new Repairable(10000 + 50 * i, 20));

    [Structure]
    Block Works(Parts p) => Block.All(Enumerable.Range(0, Stages).Select(i => p.A[i] | p.B[i]));
}

/// <summary>Alike trucks on five crews. They are counted, so there are only 501 states.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record TruckFleet
{
    [Component]
    (Repairable, int) Trucks => (new(5000, 24), 500);

    [Structure]
    Block Works(Parts p) => p.Trucks.AtLeast(480);

    [Coupling]
    Coupling Garage(Parts p) => Coupling.Crew(5, p.Trucks);
}

/// <summary>Unlike cranes on one crew. Of a billion states only the likeliest are explored.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record CraneYard
{
    [Component]
    IEnumerable<Repairable> Cranes => Enumerable.Range(0, 30).Select(i => new Repairable(20000 + 1000 * i, 2 + i));

    [Structure]
    Block Works(Parts p) => p.Cranes.AtLeast(28);

    [Coupling]
    Coupling Fitter(Parts p) => Coupling.Crew(1, p.Cranes);
}

static class LargeSystemsExample
{
    public static void Run()
    {
        Show("200 machines", new ProductionLine().Build().SteadyState());
        Show("500 trucks", new TruckFleet().Build().SteadyState());
        Show("30 cranes", new CraneYard().Build().SteadyState(new() { Tolerance = 1e-4 }));
    }

    static void Show(string name, SystemLongRun longRun) =>
        Console.WriteLine($"{name,-13} unavailability {longRun.Unavailability:0.0000e+0}  ({longRun.Accuracy})");
}
