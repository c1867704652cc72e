using MarkovDsl.Systems;

namespace MarkovDsl.Samples;

/// <summary>Three pumps, of which two must run, on mains power with a diesel in standby. One fitter serves pumps and diesel.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record PumpStation(double PumpMtbf = 4000, int Fitters = 1)
{
    [Component]
    public (Repairable, int) Pumps => (new(PumpMtbf, 24), 3);

    [Component]
    public Repairable Mains => new(8760, 4);

    [Component]
    public Repairable Diesel => new(500, 48);

    [Structure]
    Block Works(Parts p) => p.Pumps.AtLeast(2) & (p.Mains | p.Diesel);

    [Coupling]
    Coupling Standby(Parts p) => p.Diesel.StandsByFor(p.Mains, dormancy: 0.1);

    [Coupling]
    Coupling SameWater(Parts p) => p.Pumps.CommonCause(beta: 0.05);

    [Coupling]
    Coupling Fitter(Parts p) => Coupling.Crew(Fitters, p.Pumps, p.Diesel);

    [Reward]
    Block FullFlow(Parts p) => p.Pumps.All;
}

static class PumpStationExample
{
    public static void Run()
    {
        var station = new PumpStation().Build();
        Console.WriteLine($"{station.SteadyState()}\n");
        Console.WriteLine($"Mean time to failure: {station.MeanTimeToFailure():N0} hours");
        Console.WriteLine($"Minimal cut sets: {station.MinimalCutSets()}\n");
        Console.WriteLine($"{station.Importance()}\n");
        Console.WriteLine(new PumpStation().Sensitivity(system => system.SteadyState().Unavailability));
    }
}
