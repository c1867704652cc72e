using MarkovDsl.Kernels;
using MathNet.Numerics.Integration;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// Integrates readings over a stretch without a test. They are positive sums of exponentials, so panels that double in
/// length suit them at any stiffness. Two Gauss-Legendre rules are compared on each panel, and a panel is halved until
/// every figure is right relative to its own integral.
/// </summary>
internal static class Quadrature
{
    private const int MostHalvings = 14;

    private static readonly GaussLegendreRule Fine = new(0, 1, 12);
    private static readonly GaussLegendreRule Coarse = new(0, 1, 8);

    /// <param name="sample">The reading at each of some ascending times.</param>
    /// <param name="length">The end of the stretch, which starts at 0.</param>
    /// <param name="quickest">The shortest time in which the readings change much.</param>
    /// <param name="tolerance">The relative error allowed in each figure.</param>
    /// <param name="earlier">Integrals to which these will be added, so that a part that is tiny beside them may be rough.</param>
    public static (Reading Integral, double Error) Integrate(
        Func<double[], Reading[]> sample,
        double length,
        double quickest,
        double tolerance,
        Reading earlier
    )
    {
        List<(double From, double To)> open = [];
        for (double from = 0; from < length; from = open[^1].To)
        {
            open.Add((from, Math.Min(length, Math.Max(quickest, 2 * from))));
        }

        List<Panel> panels = [];
        for (int halvings = 0; ; halvings++)
        {
            panels.AddRange(Evaluate(sample, open, earlier.Conditions));
            var integral = new Reading(earlier.Conditions);
            panels.ForEach(panel => integral.Add(panel.Fine));
            double[] errors = [.. panels.Select(panel => panel.Error(integral, earlier))];
            double error = errors.Sum();
            if (error <= tolerance || halvings == MostHalvings)
            {
                return (integral, error);
            }

            var rough = panels.Where((_, i) => errors[i] > tolerance / errors.Length).ToHashSet();
            panels.RemoveAll(rough.Contains);
            open = [.. rough.SelectMany(panel => panel.Halves)];
        }
    }

    private static IEnumerable<Panel> Evaluate(
        Func<double[], Reading[]> sample,
        List<(double From, double To)> spans,
        int conditions
    )
    {
        double[] times =
        [
            .. spans.SelectMany(span => Nodes(Fine, span).Concat(Nodes(Coarse, span))).Distinct().Order(),
        ];
        var readings = sample(times);
        return spans.Select(span => new Panel(span.From, span.To, Apply(Fine, span), Apply(Coarse, span)));

        Reading Apply(GaussLegendreRule rule, (double From, double To) span)
        {
            var sum = new Reading(conditions);
            foreach (var (i, time) in Nodes(rule, span).Index())
            {
                sum.Add(readings[Array.BinarySearch(times, time)], rule.GetWeight(i) * (span.To - span.From));
            }

            return sum;
        }
    }

    private static IEnumerable<double> Nodes(GaussLegendreRule rule, (double From, double To) span) =>
        Enumerable.Range(0, rule.Order).Select(i => span.From + (rule.GetAbscissa(i) * (span.To - span.From)));

    private sealed record Panel(double From, double To, Reading Fine, Reading Coarse)
    {
        public (double, double)[] Halves => [(From, (From + To) / 2), ((From + To) / 2, To)];

        /// <summary>The largest disagreement of the rules, as a share of its figure's whole integral.</summary>
        public double Error(Reading integral, Reading earlier)
        {
            double error = 0;
            for (int i = 0; i < Fine.Answers.Length; i++)
            {
                double whole = Math.Max(integral.Answers[i] + earlier.Answers[i], Rounding.Negligible);
                error = Math.Max(error, Math.Abs(Fine.Answers[i] - Coarse.Answers[i]) / whole);
            }

            return error;
        }
    }
}
