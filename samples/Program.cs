namespace MarkovDsl.Samples;

record Example(string Name, string About, Action Run);

static class Program
{
    static readonly Example[] Reliability =
    [
        new("power-plant", "two generators, with and without repair", PowerPlantExample.Run),
        new("component", "one repairable unit", RepairableComponentExample.Run),
        new("parallel-pair", "two unlike units in parallel", ParallelPairExample.Run),
        new("backup-computer", "a cold spare with one crew", BackupComputerExample.Run),
        new("failure-modes", "regular and severe failures that wait for a crew", FailureModesExample.Run),
        new("machine-shop", "a model written as rules", MachineShopExample.Run),
        new(
            "pump-station",
            "a system of components with a standby, a common cause and a fitter",
            PumpStationExample.Run
        ),
        new("storage-array", "systems within a system, each with a rebuild crew", StorageArrayExample.Run),
        new("large-systems", "200 machines, 500 trucks and 30 cranes", LargeSystemsExample.Run),
        new("wear-out", "a failure rate that grows with age", WearOutExample.Run),
        new("pareto", "holding times with heavy tails", ParetoExample.Run),
        new("cluster", "151,060 states, with a progress bar", ClusterExample.Run),
        new("embedded", "a controller with reboots of seconds, over a year", EmbeddedExample.Run),
        new("sensitivity", "which parameter matters most", SensitivityExample.Run),
        new("simulation", "a simulated path, and estimates from many", SimulationExample.Run),
        new("report", "writes power-plant.html", ReportExample.Run),
        new("csv", "a chain from a spreadsheet", CsvExample.Run),
    ];

    static readonly Example[] Safety =
    [
        new("protection-unit", "safe and dangerous failures", ProtectionUnitExample.Run),
        new("proof-test", "PFDavg of a proof-tested 1oo2 system", ProofTestExample.Run),
        new(
            "safety-function",
            "PFDavg, PFH and the SIL band of 2oo3 sensors and 1oo2 valves",
            SafetyFunctionExample.Run
        ),
        new("flight", "a mission of three phases", FlightExample.Run),
    ];

    static readonly Example[] Capacity =
    [
        new("gas-station", "a queue that drivers avoid", GasStationExample.Run),
        new("ticket-office", "two sellers and two lines on hold", TicketOfficeExample.Run),
        new("tandem", "two queues in a row", TandemExample.Run),
        new("kanban", "a production line", KanbanExample.Run),
        new("polling", "a server that walks a ring of stations", PollingExample.Run),
    ];

    static readonly Example[] Health =
    [
        new("cohort", "costs and life years of a disease, with treatment", CohortExample.Run),
        new("sick-sicker", "a published cost-effectiveness model with four strategies", SickSickerExample.Run),
        new("tunnels", "a cohort with age and years spent sick", TunnelsExample.Run),
    ];

    static readonly Example[] Teaching =
    [
        new("two-state-steps", "the smallest discrete chain", TwoStateStepsExample.Run),
        new("standby-unit", "three modes, step by step", StandbyUnitExample.Run),
        new("redundancy", "the equations and closed forms of two out of three", RedundancyExample.Run),
        new("ranks", "who holds a post", RanksExample.Run),
        new("peter-principle", "the same post, when the incompetent stay", PeterPrincipleExample.Run),
        new("walks", "absorbing, reflecting and circular random walks", WalksExample.Run),
        new("grid", "the way out of a square, from every cell", GridExample.Run),
        new("unbounded-walk", "a walk with no walls", UnboundedWalkExample.Run),
        new("brownian-motion", "steps drawn from a normal distribution", BrownianMotionExample.Run),
        new("levy-flight", "steps drawn from a heavy tail", LevyFlightExample.Run),
    ];

    static readonly (string Name, Example[] Examples)[] Fields =
    [
        ("Reliability", Reliability),
        ("Safety", Safety),
        ("Capacity planning", Capacity),
        ("Health economics", Health),
        ("Teaching", Teaching),
    ];

    public static IEnumerable<Example> Examples => Fields.SelectMany(each => each.Examples);

    public static int Main(string[] args)
    {
        string name = args.FirstOrDefault() ?? Examples.First().Name;
        if (Examples.FirstOrDefault(example => example.Name == name) is { } chosen)
        {
            chosen.Run();
            return 0;
        }

        Console.WriteLine($"{(name == "list" ? "" : $"There is no example '{name}'. ")}Run one of these by its name.");
        foreach (var (field, examples) in Fields)
        {
            Console.WriteLine($"\n{field}");
            Array.ForEach(examples, example => Console.WriteLine($"  {example.Name,-17}{example.About}"));
        }

        return name == "list" ? 0 : 1;
    }
}
