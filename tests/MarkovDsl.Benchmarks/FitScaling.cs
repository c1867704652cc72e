using MarkovDsl.Studies;

namespace MarkovDsl.Benchmarks;

/// <summary>Reads and fits ever longer files of simulated visits, in which no two intervals are equally long.</summary>
internal static class FitScaling
{
    public static void Run()
    {
        Console.WriteLine(
            "| Rows | Reading, s | Fitting, s | Both, µs a row | Onset, truly 0.13 |\n|---|---|---|---|---|"
        );
        foreach (int rows in new[] { 10_000, 100_000, 1_000_000 })
        {
            string path = Path.GetTempFileName();
            File.WriteAllLines(path, Lines().Take(rows).Prepend("id,years,state"));
            var reading = Timing.Of(() => Histories.Read(path, "id", "years", "state"), out var visits);
            File.Delete(path);
            var fitting = Timing.Of(() => new Transplant().Fit(visits, Transplant.Rates), out var fit);
            Console.WriteLine(
                $"| {rows:N0} | {reading.Median:G2} | {fitting.Median:G2} | "
                    + $"{1e6 * (reading.Median + fitting.Median) / rows:F1} | {fit.Model.Onset:F4} |"
            );
        }
    }

    private static IEnumerable<string> Lines()
    {
        var rates = new Transplant(0.13, 0.04, 0.23, 0.34, 0.04, 0.13, 0.31).Build().Generator.ToMatrix();
        var states = Enum.GetValues<Transplant.State>();
        var random = new Random(1);
        for (int subject = 0; ; subject++)
        {
            int state = 0;
            double nextMove = Wait(state);
            for (double time = 0; time < 10; time += 0.5 + random.NextDouble())
            {
                while (nextMove < time)
                {
                    double[] weights = [.. rates.Row(state).Select(rate => Math.Max(rate, 0))];
                    state = MathNet.Numerics.Distributions.Categorical.Sample(random, weights);
                    nextMove += Wait(state);
                }

                yield return $"{subject},{time:R},{states[state]}";
                if (states[state] == Transplant.State.Dead)
                {
                    break;
                }
            }
        }

        double Wait(int state) => -Math.Log(1 - random.NextDouble()) / Math.Abs(rates[state, state]);
    }
}
