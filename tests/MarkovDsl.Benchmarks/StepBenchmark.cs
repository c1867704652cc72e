using BenchmarkDotNet.Attributes;
using MarkovDsl.Samples;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl.Benchmarks;

/// <summary>One sparse step with mass in every state, so that nothing is skipped.</summary>
public class StepBenchmark
{
    private Stepper stepper;

    public static IEnumerable<string> Models =>
        ["Tandem(255)", "Tandem(807)", "Tandem(2554)", "Cluster(128)", "Kanban(4)"];

    [ParamsSource(nameof(Models))]
    public string Model { get; set; }

    [GlobalSetup]
    public void Prepare() => stepper = StepperOf(MatrixOf(Model), Environment.ProcessorCount);

    [GlobalCleanup]
    public void Finish() => stepper.Dispose();

    [Benchmark]
    public void Step() => stepper.Step([]);

    internal static RateMatrix MatrixOf(string model) =>
        (model[0], (int)Processes.Number(model.Split('(', ')')[1])) switch
        {
            ('T', var size) => new Tandem(size).Build().Untyped.Core.Rates,
            ('C', var size) => new Cluster(size).Build().Untyped.Core.Rates,
            (_, var size) => new Kanban(size).Build().Untyped.Core.Rates,
        };

    // A clock a million times too fast keeps the mass where it is, at the same cost a step.
    internal static Stepper StepperOf(RateMatrix moves, int threads) =>
        new(
            new(moves, null, [.. Enumerable.Repeat(1.0 / moves.Size, moves.Size)], []),
            1e6 * moves.ExitRates.Max(),
            1e-300,
            moves.Inflows(default),
            threads
        );
}
