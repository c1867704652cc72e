using MarkovDsl.Samples;

namespace MarkovDsl.Benchmarks;

/// <summary>Stiff chains over years, and a curve of many times beside its last point.</summary>
internal static class StiffWorkloads
{
    private const double Year = 8760;

    public static readonly Dictionary<string, Func<int, double>> All = new()
    {
        ["plant-unreliability"] = units => Plant(units).Build().Unreliability(20 * Year),
        ["plant-at"] = units => Plant(units).Build().At(20 * Year).Unavailability,
        ["disks-unreliability"] = lethal => new Groups([(7, 1e-5, 1), (7, 2e-5, 2)], lethal).Build().Unreliability(1e6),
        ["farm-unreliability"] = servers => new Farm(servers).Build().Unreliability(10 * Year),
        ["embedded-reliability"] = years => new Embedded().Build().Reliability(years * Year),
        ["embedded-danger"] = years => new Embedded().Build().TotalOver(years * Year).InDanger,
        ["curve"] = points => Workshop.Build().At(Enumerable.Range(201 - points, points))[^1].Unavailability,
    };

    private static Groups Workshop => new([(6, 1e-3, 0.1), (6, 2e-3, 0.05), (5, 1e-2, 0.5)], Lethal: 17);

    public static void Run() =>
        Workloads.Print(
            ("plant-unreliability", 15),
            ("disks-unreliability", 8),
            ("farm-unreliability", 10),
            ("embedded-reliability", 1),
            ("embedded-danger", 1),
            ("curve", 1),
            ("curve", 200),
            ("plant-unreliability", 20),
            ("plant-at", 20)
        );

    /// <summary>Repairs take five minutes, eight hours or four weeks.</summary>
    private static Groups Plant(int units) =>
        new([((units + 2) / 3, 1e-3, 12), ((units + 1) / 3, 1e-4, 0.125), (units / 3, 5e-5, 1.0 / 672)], Lethal: 7);
}

/// <summary>Groups of independent units, each unit a bit of a mask.</summary>
[MarkovModel]
internal sealed partial record Groups((int Count, double Failure, double Repair)[] Kinds, int Lethal)
{
    [State]
    public readonly record struct State(int Failed);

    [Initial]
    static State AllUp => default;

    [Transition]
    void Change(State s, Moves<State> moves)
    {
        int bit = 1;
        foreach (var (count, failure, repair) in Kinds)
        {
            for (int unit = 0; unit < count; unit++, bit *= 2)
            {
                moves.Add(new(s.Failed ^ bit), (s.Failed & bit) == 0 ? failure : repair);
            }
        }
    }

    [Down]
    bool TooMany(State s) => int.PopCount(s.Failed) >= Lethal;
}

/// <summary>Unlike servers that restart in a second and wear out in years.</summary>
[MarkovModel]
internal sealed partial record Farm(int Servers)
{
    [State]
    public readonly record struct State(int Restarting, int Worn);

    [Initial]
    static State AllUp => default;

    [Transition]
    void Change(State s, Moves<State> moves)
    {
        for (int server = 1, bit = 1; server <= Servers; server++, bit *= 2)
        {
            if ((s.Worn & bit) == 0)
            {
                bool isRunning = (s.Restarting & bit) == 0;
                moves.Add(s with { Restarting = s.Restarting ^ bit }, isRunning ? 1e-3 * server : 3600);
                moves.Add(s with { Worn = s.Worn | bit }, isRunning ? 1e-6 * server : 0);
            }
        }
    }

    [Down]
    bool AllWorn(State s) => int.PopCount(s.Worn) == Servers;
}
