using System.Text.RegularExpressions;

namespace MarkovDsl.Benchmarks;

/// <summary>
/// Eight questions, each put in turn to PRISM and to MarkovDsl, three times. PRISM's time is that of construction and
/// checking in its own log, so the start of its virtual machine is left out, and it gets the best flags found for each.
/// </summary>
internal static partial class VersusPrism
{
    private static readonly (string Workload, int Size, string Constant, string Property, string Flags)[] Rows =
    [
        ("tandem-at", 255, "c", "R=? [I=2]", "-sparse"),
        ("tandem-at", 511, "c", "R=? [I=2]", "-sparse"),
        ("cluster-unreliability", 128, "N", "P=? [F<=20 !\"minimum\"]", "-sparse"),
        ("cluster-down-time", 64, "N", "R{\"time_not_min\"}=? [C<=2000]", "-sparse"),
        ("tandem-steady", 511, "c", "R=? [S]", "-sparse -bgs"),
        ("cluster-steady", 256, "N", "S=? [\"premium\"]", "-sparse -gs"),
        ("kanban-steady", 4, "t", "R{\"throughput\"}=? [S]", "-hybrid -bgs"),
        ("kanban-steady", 5, "t", "R{\"throughput\"}=? [S]", "-sparse -bgs"),
    ];

    /// <param name="prism">PRISM's launcher.</param>
    /// <param name="models">The folder of its continuous-time examples.</param>
    public static void Run(string prism, string models)
    {
        Console.WriteLine(
            "| Question | Our value | PRISM's | Our seconds | PRISM's | Ratio |\n|---|---|---|---|---|---|"
        );
        double logarithms = 0;
        foreach (var (workload, size, constant, property, flags) in Rows)
        {
            string model = workload.Split('-')[0];
            var runs = Enumerable
                .Range(0, 3)
                .Select(_ =>
                    (
                        Ours: Workloads.InFreshProcess(workload, size),
                        Log: Processes.Run(
                            prism,
                            [
                                Path.Combine(models, model, model + ".sm"),
                                "-const",
                                $"{constant}={size}",
                                "-pf",
                                property,
                                "-epsilon",
                                "1e-9",
                                "-maxiters",
                                "1000000",
                                .. flags.Split(' '),
                            ]
                        )
                    )
                )
                .ToList();
            double ours = Processes.Median(runs.Select(run => run.Ours.Seconds));
            double theirs = Processes.Median(
                runs.Select(run => Seconds().Matches(run.Log).Sum(match => Processes.Number(match.Groups[1].Value)))
            );
            logarithms += Math.Log(theirs / ours);
            Console.WriteLine(
                $"| {workload} {size} | {runs[0].Ours.Value:G11} | {Processes.Number(Result().Match(runs[0].Log).Groups[1].Value):G11} "
                    + $"| {ours:F2} | {theirs:F1} | {theirs / ours:F1} |"
            );
        }

        Console.WriteLine($"Geometric mean of the ratios: {Math.Exp(logarithms / Rows.Length):F1}");
    }

    [GeneratedRegex(@"Time for model (?:construction|checking): (\S+) seconds")]
    private static partial Regex Seconds();

    [GeneratedRegex(@"Result: (\S+)")]
    private static partial Regex Result();
}
