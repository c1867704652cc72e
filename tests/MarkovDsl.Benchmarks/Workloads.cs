using System.Diagnostics;
using MarkovDsl.Samples;

namespace MarkovDsl.Benchmarks;

/// <summary>Whole jobs, each timed in a fresh process from the new model to the number, compilation included.</summary>
internal static class Workloads
{
    private static readonly string File = Path.Combine(Path.GetTempPath(), "markovdsl-benchmark");

    private static readonly Dictionary<string, Func<int, double>> All = new(StiffWorkloads.All)
    {
        ["tandem-at"] = size => new Tandem(size).Build().At(2).Customers,
        ["tandem-steady"] = size => new Tandem(size).Build().SteadyState().Customers,
        ["cluster-unreliability"] = size => new Cluster(size).Build().Unreliability(20),
        ["cluster-down-time"] = size => new Cluster(size).Build().TotalOver(2000).DownTime,
        ["cluster-steady"] = size => new Cluster(size).Build().SteadyState().Premium,
        ["kanban-steady"] = size => new Kanban(size).Build().SteadyState().Flows.Enter,
        ["polling-steady"] = size => new Polling(size).Build().SteadyState().Waiting,
        ["factory-steady"] = size => new Factory(size).Build().SteadyState().Productivity,
        ["peers-at"] = size => new Peers(size).Build().At(1.1).Done,
        ["units-steady"] = size => new Units(size).Build().SteadyState().Unavailability,
        ["units-at"] = size => new Units(size).Build().At(100).Unavailability,
        ["grid-mean"] = size => new Grid(size).Exit().Mean,
        ["grid-mean-from"] = size => new Grid(size).Exit().MeanFrom.Sum(cell => cell.Value),
        ["read-csv"] = _ => ChainFile.ReadContinuous(File + ".csv").TransitionCount,
        ["read-tra"] = _ => ChainFile.ReadContinuous(File + ".tra").TransitionCount,
    };

    public static void Measure(string workload, int size)
    {
        var watch = Stopwatch.StartNew();
        double value = All[workload](size);
        Console.WriteLine(
            $"{value:R} {watch.Elapsed.TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}"
        );
    }

    public static (double Value, double Seconds, double Megabytes) InFreshProcess(string workload, int size)
    {
        var parts = Array.ConvertAll(
            Processes.Run(Environment.ProcessPath, "one", workload, $"{size}").Split(' '),
            Processes.Number
        );
        return (parts[0], parts[1], parts[2]);
    }

    public static void Scaling()
    {
        Print(
            ("kanban-steady", 4),
            ("kanban-steady", 5),
            ("kanban-steady", 6),
            ("grid-mean", 100),
            ("grid-mean-from", 100),
            ("units-at", 20),
            ("units-steady", 20)
        );
        foreach (int transitions in new[] { 1_000_000, 10_000_000 })
        {
            var builder = new ContinuousChainBuilder<int>().Initial(0);
            for (int i = 0, states = transitions / 5; i < transitions; i++)
            {
                builder.Add(i / 5, ((i / 5) + 1 + (i % 5 * 1009)) % states, 1.0 / (3 + (i % 1000)));
            }

            var chain = builder.Build();
            foreach (string format in new[] { "csv", "tra" })
            {
                chain.Save($"{File}.{format}");
                PrintRow($"read-{format}", transitions);
            }
        }

        Array.ForEach([".csv", ".tra", ".sta", ".lab"], ending => System.IO.File.Delete(File + ending));
    }

    /// <summary>Runs each job once, and prints a table.</summary>
    public static void Print(params (string Workload, int Size)[] jobs)
    {
        Console.WriteLine("| Job | Value | Seconds | Peak MB |\n|---|---|---|---|");
        Array.ForEach(jobs, job => PrintRow(job.Workload, job.Size));
    }

    private static void PrintRow(string workload, int size)
    {
        var (value, seconds, megabytes) = InFreshProcess(workload, size);
        Console.WriteLine($"| {workload} {size} | {value:G11} | {seconds:F1} | {megabytes:F0} |");
    }
}

/// <summary>Independent units as the bits of a mask, with repair times from 1 to 1,000 hours. Any four down are too many.</summary>
[MarkovModel]
internal sealed partial record Units(int Count)
{
    [State]
    public readonly record struct State(int Failed);

    [Initial]
    static State AllUp => default;

    [Transition]
    void Change(State s, Moves<State> moves)
    {
        for (int unit = 0; unit < Count; unit++)
        {
            bool isFailed = (s.Failed >> unit & 1) == 1;
            moves.Add(
                new(s.Failed ^ (1 << unit)),
                isFailed
                    ? (unit % 4) switch
                    {
                        0 => 1,
                        1 => 0.1,
                        2 => 0.01,
                        _ => 0.001,
                    }
                    : 1e-5 * (1 + unit)
            );
        }
    }

    [Down]
    static bool TooMany(State s) => int.PopCount(s.Failed) >= 4;
}
