using BenchmarkDotNet.Attributes;
using MarkovDsl.Samples;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Benchmarks;

/// <summary>One point of a parameter sweep on seven states.</summary>
[MemoryDiagnoser]
public class SweepBenchmark
{
    private readonly FailureModes model = new();

    [Benchmark]
    public double BuildAndSolve() => model.Build().SteadyState().Idle;

    [Benchmark(Baseline = true)]
    public double MathNetSolve()
    {
        double regular = (1 - model.SevereShare) / model.Mtbf,
            severe = model.SevereShare / model.Mtbf;
        double quick = 1 / model.RegularTime,
            slow = 1 / model.SevereTime;
        var transposed = Matrix<double>.Build.Dense(7, 7);
        foreach (
            var (from, to, rate) in (ReadOnlySpan<(int, int, double)>)
                [
                    (0, 1, 2 * regular),
                    (0, 2, 2 * severe),
                    (1, 3, regular),
                    (2, 5, regular),
                    (1, 4, severe),
                    (2, 6, severe),
                    (1, 0, quick),
                    (3, 1, quick),
                    (4, 2, quick),
                    (2, 0, slow),
                    (5, 1, slow),
                    (6, 2, slow),
                ]
        )
        {
            transposed[to, from] += rate;
            transposed[from, from] -= rate;
        }

        for (int state = 0; state < 7; state++)
        {
            transposed[6, state] = 1;
        }

        var right = Vector<double>.Build.Dense(7);
        right[6] = 1;
        return transposed.Solve(right)[0];
    }
}

/// <summary>500 states, five transitions each, with rates from 1e-9 to 1e3.</summary>
public class StiffBenchmark
{
    private readonly ContinuousChain<int> chain;

    public StiffBenchmark()
    {
        var (builder, random) = (new ContinuousChainBuilder<int>().Initial(0), new Random(1));
        for (int i = 0; i < 2500; i++)
        {
            builder.Add(
                i / 5,
                i % 5 == 0 ? ((i / 5) + 1) % 500 : random.Next(500),
                Math.Pow(10, 3 - (12 * random.NextDouble()))
            );
        }

        chain = builder.Build();
    }

    [Benchmark]
    public double AtABillion() => chain.At(1e9)[1];
}

/// <summary>The time of one simulated event on one thread.</summary>
public class SimulationBenchmark
{
    private const int Events = 2_000_000,
        Runs = 100;

    private readonly FailureModes.ModelSimulator simulator = new FailureModes().Simulator(seed: 1);
    private readonly double horizon =
        Events / Runs / new FailureModes().Build().SteadyState().Flows.Sum(flow => flow.Value);

    [Benchmark(OperationsPerInvoke = Events)]
    public double Event() => simulator.Run(horizon, Runs, new() { MaxThreads = 1 }).MeanOver.Running.Mean;
}
