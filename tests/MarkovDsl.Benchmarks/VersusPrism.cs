using System.Text.RegularExpressions;

namespace MarkovDsl.Benchmarks;

/// <summary>
/// Questions that are put in turn to PRISM and to MarkovDsl, three times. PRISM's time is that of construction and
/// checking in its own log, so the start of its virtual machine is left out, and it gets the best flags found for each.
/// Its peak memory comes from GNU time.
/// </summary>
internal static partial class VersusPrism
{
    private const string Throughput = "R{\"throughput\"}=? [S]";

    /// <summary>The rows on which the solvers were tuned.</summary>
    public static readonly Row[] Tuned =
    [
        new("tandem-at", 255, "tandem/tandem.sm", "R=? [I=2]", "-const c=255 -sparse"),
        new("tandem-at", 511, "tandem/tandem.sm", "R=? [I=2]", "-const c=511 -sparse"),
        new("cluster-unreliability", 128, "cluster/cluster.sm", "P=? [F<=20 !\"minimum\"]", "-const N=128 -sparse"),
        new("cluster-down-time", 64, "cluster/cluster.sm", "R{\"time_not_min\"}=? [C<=2000]", "-const N=64 -sparse"),
        new("tandem-steady", 511, "tandem/tandem.sm", "R=? [S]", "-const c=511 -sparse -bgs"),
        new("cluster-steady", 256, "cluster/cluster.sm", "S=? [\"premium\"]", "-const N=256 -sparse -gs"),
        new("kanban-steady", 4, "kanban/kanban.sm", Throughput, "-const t=4 -hybrid -bgs"),
        new("kanban-steady", 5, "kanban/kanban.sm", Throughput, "-const t=5 -sparse -bgs"),
        new("polling-steady", 17, "polling/poll17.sm", "S=? [s1=1 & !(s=1 & a=1)]", "-sparse -gs"),
    ];

    /// <summary>Rows that are only measured, to show what to expect of other models.</summary>
    public static readonly Row[] Untuned =
    [
        new("factory-steady", 6, "fms/fms.sm", "R{\"productivity\"}=? [S]", "-const n=6 -sparse -bgs"),
        new("peers-at", 5, "peer2peer/peer2peer4_5.sm", "P=? [F<=1.1 \"done\"]", "-sparse"),
    ];

    /// <param name="rows">The questions.</param>
    /// <param name="prism">PRISM's launcher.</param>
    /// <param name="models">The folder of its continuous-time examples.</param>
    public static void Run(Row[] rows, string prism, string models)
    {
        Console.WriteLine("| Question | Our value | PRISM's | Our seconds | PRISM's | Ratio | Our MB | PRISM's |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        double logarithms = 0;
        foreach (var row in rows)
        {
            var runs = Enumerable
                .Range(0, 3)
                .Select(_ => (Ours: Workloads.InFreshProcess(row.Workload, row.Size), Theirs: Ask(prism, models, row)))
                .ToList();
            double ours = Processes.Median(runs.Select(run => run.Ours.Seconds));
            double theirs = Processes.Median(runs.Select(run => run.Theirs.Seconds));
            logarithms += Math.Log(theirs / ours);
            Console.WriteLine(
                $"| {row.Workload} {row.Size} | {runs[0].Ours.Value:G11} | {runs[0].Theirs.Value:G11} "
                    + $"| {ours:F2} | {theirs:F1} | {theirs / ours:F1} "
                    + $"| {runs[0].Ours.Megabytes:F0} | {runs[0].Theirs.Megabytes:F0} |"
            );
        }

        Console.WriteLine($"Geometric mean of the ratios: {Math.Exp(logarithms / rows.Length):F1}");
    }

    private static (double Value, double Seconds, double Megabytes) Ask(string prism, string models, Row row)
    {
        string log = Processes.Run(
            "time",
            [
                .. "--format=Peak:%M --output=/dev/stdout --append".Split(' '),
                prism,
                Path.Combine(models, row.File),
                "-pf",
                row.Property,
                .. $"-epsilon 1e-9 -maxiters 1000000 {row.Flags}".Split(' '),
            ]
        );
        return (
            Processes.Number(Result().Match(log).Groups[1].Value),
            Seconds().Matches(log).Sum(match => Processes.Number(match.Groups[1].Value)),
            Processes.Number(Kibibytes().Match(log).Groups[1].Value) * 1024 / 1e6
        );
    }

    [GeneratedRegex(@"Time for model (?:construction|checking): (\S+) seconds")]
    private static partial Regex Seconds();

    [GeneratedRegex(@"Result: (\S+)")]
    private static partial Regex Result();

    [GeneratedRegex(@"Peak:(\d+)")]
    private static partial Regex Kibibytes();

    /// <summary>One question: our workload and its size, and PRISM's file, property and flags.</summary>
    internal sealed record Row(string Workload, int Size, string File, string Property, string Flags);
}
