using MarkovDsl.Samples;
using MarkovDsl.Studies;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Benchmarks;

/// <summary>100,000 draws of the power plant, from the distributions to the mean of a figure.</summary>
internal static class DrawBenchmark
{
    public static void Run()
    {
        var uncertain = new PowerPlant()
            .Uncertain(m => m.Mtbf, new LogNormal(7.6, 0.3))
            .Uncertain(m => m.Mttr, new Gamma(4, 0.02));
        Console.WriteLine("| Figure | Threads | First run, s | Later runs, s | Mean |\n|---|---|---|---|---|");
        Measure("Long-run unavailability", c => c.SteadyState().Unavailability);
        Measure("Unreliability(8760)", c => c.Unreliability(8760));

        void Measure(string name, Func<PowerPlant.Chain, double> figure)
        {
            foreach (int threads in new[] { Environment.ProcessorCount, 1 })
            {
                var options = new SolverOptions { MaxThreads = threads };
                var time = Timing.Of(() => uncertain.Draw(100_000, seed: 1).Of(figure, options).Mean, out double mean);
                Console.WriteLine($"| {name} | {threads} | {time.First:G2} | {time.Median:G2} | {mean:G6} |");
            }
        }
    }
}
