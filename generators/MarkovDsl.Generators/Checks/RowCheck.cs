using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV010: the probabilities out of a state are over 1, or include the self-loop and are not 1.</summary>
internal static class RowCheck
{
    /// <summary>What rounding alone can add to a sum for each entry, 2^-52. <c>Build()</c> allows the same.</summary>
    private const double Slack = 1.0 / (1L << 52);

    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        foreach (var row in model.Transitions.Where(_ => scope.IsDiscrete).GroupBy(written => written.Transition.From))
        {
            var known = row.Select(written => written.Transition.Constant).OfType<double>().ToList();
            double sum = known.Sum(),
                slack = known.Count * Slack;
            bool hasLoop = row.Any(written => written.Transition.To == row.Key && written.Transition.Constant != 0);
            bool isWhole = known.Count == row.Count() && !model.HasUnknownExits(row.Key);
            if (
                (sum > 1 + slack || hasLoop && isWhole && sum < 1 - slack)
                && !row.Any(written => model.Faulty.Contains(written.Attribute))
            )
            {
                string text = Numbers.Text(sum) == "1" ? FormattableString.Invariant($"{sum:R}") : Numbers.Text(sum);
                scope.Report(
                    Mistakes.RowSum,
                    scope.Locate(model.States[row.Key]),
                    $"The probabilities out of '{model.States[row.Key].Name}' sum to {text}, "
                        + (sum > 1 ? "which is over 1" : "not 1")
                        + (
                            hasLoop
                                ? ": leave out the self-loop, so that what is left stays, or write exact fractions such as 1.0 / 3"
                                : ": lower them or, if they were rounded, write exact fractions such as 2.0 / 3"
                        )
                );
            }
        }
    }
}
