using System.Diagnostics;
using System.Runtime.InteropServices;
using MarkovDsl.Samples;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Benchmarks;

/// <summary>The sparse step beside SciPy's product, on the same matrix in the same order, with mass in every state.</summary>
internal static class VersusSciPy
{
    public static void Run(string python)
    {
        Console.WriteLine(
            "| Model | States | Our ms, 1 thread | All threads | SciPy | Ratio |\n|---|---|---|---|---|---|"
        );
        foreach (string model in StepBenchmark.Models)
        {
            var moves = StepBenchmark.MatrixOf(model);
            var folder = Directory.CreateTempSubdirectory();
            File.WriteAllBytes(Path.Combine(folder.FullName, "starts"), MemoryMarshal.AsBytes(moves.RowStart.AsSpan()));
            File.WriteAllBytes(Path.Combine(folder.FullName, "columns"), MemoryMarshal.AsBytes(moves.Columns.AsSpan()));
            File.WriteAllBytes(
                Path.Combine(folder.FullName, "rates"),
                MemoryMarshal.AsBytes(moves.Rates.ToArray().AsSpan())
            );
            double theirs = Processes.Number(
                Processes.Run(python, Path.Combine(AppContext.BaseDirectory, "scipy_step.py"), folder.FullName)
            );
            folder.Delete(recursive: true);
            double ours = Milliseconds(moves, Environment.ProcessorCount);
            Console.WriteLine(
                $"| {model} | {moves.Size:N0} | {Milliseconds(moves, 1):G2} | {ours:G2} | {theirs:G3} | {theirs / ours:F1} |"
            );
        }
    }

    private static double Milliseconds(RateMatrix moves, int threads)
    {
        using var stepper = StepBenchmark.StepperOf(moves, threads);
        return Processes.Median(
            Enumerable
                .Range(0, 25)
                .Select(_ =>
                {
                    var watch = Stopwatch.StartNew();
                    for (int step = 0; step < 20; step++)
                    {
                        stepper.Step([]);
                    }

                    return watch.Elapsed.TotalMilliseconds / 20;
                })
        );
    }
}
