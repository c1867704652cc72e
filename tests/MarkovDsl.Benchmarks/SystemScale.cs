using System.Diagnostics;
using MarkovDsl.Samples;

namespace MarkovDsl.Benchmarks;

/// <summary>Times large systems from <c>new</c> to the number: once in a fresh process, and then warm.</summary>
internal static class SystemScale
{
    private const int WarmRuns = 5;

    private static readonly (string Name, Func<double> Work)[] Jobs =
    [
        ("Line, 200 components, long run", () => new ProductionLine().Build().SteadyState().Unavailability),
        ("Line, 2,000 components, long run", () => new ProductionLine(1000).Build().SteadyState().Unavailability),
        ("Line, 20,000 components, long run", () => new ProductionLine(10_000).Build().SteadyState().Unavailability),
        ("Line, 200 components, unreliability", () => new ProductionLine().Build().Unreliability(8760)),
        ("Line, 2,000 components, unreliability", () => new ProductionLine(1000).Build().Unreliability(8760)),
        ("Fleet, 500 alike, long run", () => new TruckFleet().Build().SteadyState().Unavailability),
        ("Yard, 30 unlike, long run to 1e-4", () =>
            new CraneYard().Build().SteadyState(new() { Tolerance = 1e-4 }).Unavailability
        ),
    ];

    public static void Run()
    {
        Console.WriteLine("| System | First, s | Warm, s | Answer |\n|---|---|---|---|");
        for (int job = 0; job < Jobs.Length; job++)
        {
            Console.Write(Processes.Run("dotnet", typeof(SystemScale).Assembly.Location, "systems", $"{job}"));
        }
    }

    public static void Measure(string job)
    {
        var (name, work) = Jobs[(int)Processes.Number(job)];
        double answer = 0;
        double first = Seconds();
        double warm = Processes.Median([.. Enumerable.Range(0, WarmRuns).Select(_ => Seconds())]);
        Console.WriteLine(FormattableString.Invariant($"| {name} | {first:0.000} | {warm:0.000} | {answer:g6} |"));

        double Seconds()
        {
            var clock = Stopwatch.StartNew();
            answer = work();
            return clock.Elapsed.TotalSeconds;
        }
    }
}
