namespace MarkovDsl.Samples;

static class Program
{
    public static readonly (string Name, string About, Action Run)[] Examples =
    [
        ("power-plant", "two generators, with and without repair", PowerPlantExample.Run),
        ("component", "one repairable unit", RepairableComponentExample.Run),
        ("parallel-pair", "two unlike units in parallel", ParallelPairExample.Run),
        ("redundancy", "the equations and closed forms of two out of three", RedundancyExample.Run),
        ("backup-computer", "a cold spare with one crew", BackupComputerExample.Run),
        ("failure-modes", "regular and severe failures that wait for a crew", FailureModesExample.Run),
        ("protection-unit", "safe and dangerous failures", ProtectionUnitExample.Run),
        ("standby-unit", "three modes, step by step", StandbyUnitExample.Run),
        ("two-state-steps", "the smallest discrete chain", TwoStateStepsExample.Run),
        ("ranks", "who holds a post", RanksExample.Run),
        ("peter-principle", "the same post, when the incompetent stay", PeterPrincipleExample.Run),
        ("cohort", "costs and life years of a disease, with treatment", CohortExample.Run),
        ("sick-sicker", "a published cost-effectiveness model with four strategies", SickSickerExample.Run),
        ("tunnels", "a cohort with age and years spent sick", TunnelsExample.Run),
        ("machine-shop", "a model written as rules", MachineShopExample.Run),
        ("walks", "absorbing, reflecting and circular random walks", WalksExample.Run),
        ("grid", "the way out of a square, from every cell", GridExample.Run),
        ("cluster", "151,060 states, with a progress bar", ClusterExample.Run),
        ("tandem", "two queues in a row", TandemExample.Run),
        ("kanban", "a production line", KanbanExample.Run),
        ("polling", "a server that walks a ring of stations", PollingExample.Run),
        ("embedded", "a controller with reboots of seconds, over a year", EmbeddedExample.Run),
        ("flight", "a mission of three phases", FlightExample.Run),
        ("proof-test", "PFDavg of a proof-tested 1oo2 system", ProofTestExample.Run),
        ("pump-station", "a system of components with a standby, a common cause and a fitter", PumpStationExample.Run),
        ("safety-function", "PFDavg, PFH and the SIL band of 2oo3 sensors and 1oo2 valves", SafetyFunctionExample.Run),
        ("storage-array", "systems within a system, each with a rebuild crew", StorageArrayExample.Run),
        ("large-systems", "200 machines, 500 trucks and 30 cranes", LargeSystemsExample.Run),
        ("wear-out", "a failure rate that grows with age", WearOutExample.Run),
        ("pareto", "holding times with heavy tails", ParetoExample.Run),
        ("gas-station", "a queue that drivers avoid", GasStationExample.Run),
        ("ticket-office", "two sellers and two lines on hold", TicketOfficeExample.Run),
        ("simulation", "a simulated path, and estimates from many", SimulationExample.Run),
        ("unbounded-walk", "a walk with no walls", UnboundedWalkExample.Run),
        ("brownian-motion", "steps drawn from a normal distribution", BrownianMotionExample.Run),
        ("levy-flight", "steps drawn from a heavy tail", LevyFlightExample.Run),
        ("sensitivity", "which parameter matters most", SensitivityExample.Run),
        ("report", "writes power-plant.html", ReportExample.Run),
        ("csv", "a chain from a spreadsheet", CsvExample.Run),
    ];

    public static int Main(string[] args)
    {
        string name = args.FirstOrDefault() ?? Examples[0].Name;
        if (Array.Find(Examples, example => example.Name == name).Run is { } run)
        {
            run();
            return 0;
        }

        Console.WriteLine($"{(name == "list" ? "" : $"There is no example '{name}'. ")}Run one of these by its name:");
        Array.ForEach(Examples, example => Console.WriteLine($"  {example.Name, -17}{example.About}"));
        return name == "list" ? 0 : 1;
    }
}
