using BenchmarkDotNet.Attributes;
using MarkovDsl.Samples;

namespace MarkovDsl.Benchmarks;

/// <summary>One draw of a study: a cohort with age and tunnel states, built and solved over 75 cycles.</summary>
[MemoryDiagnoser]
public class CohortBenchmark
{
    private readonly Tunnels model = new();

    [Benchmark]
    public double BuildAndSolve()
    {
        var totals = model.Build().TotalOver(75, 0.03);
        return totals.Cost + totals.Qaly;
    }
}
