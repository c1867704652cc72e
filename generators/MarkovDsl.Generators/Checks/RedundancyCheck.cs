using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV013 and MKV014: a transition is written twice, or does nothing.</summary>
internal static class RedundancyCheck
{
    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var seen = new HashSet<(int From, int To, string? Member, string? Name)>();
        foreach (var written in model.Transitions.Where(written => !model.Faulty.Contains(written.Attribute)))
        {
            var transition = written.Transition;
            var attribute = written.Attribute.Syntax();
            if (transition is { Constant: 0, Kind: TransitionKind.Rate or TransitionKind.Probability })
            {
                scope.Report(
                    Mistakes.NoEffect,
                    model.LocateValue(written),
                    $"{model.Name(written)} has the {scope.RateWord} 0, so it never happens: correct it or remove it"
                );
            }
            else if (transition.From == transition.To && transition.Name is null && !scope.IsDiscrete)
            {
                scope.Report(
                    Mistakes.NoEffect,
                    scope.Locate(attribute),
                    $"{model.Name(written)} changes nothing: correct its target, or give it a Name to count it in Flows"
                );
            }
            else if (
                (transition.Name is null || transition.Member is not null)
                && !seen.Add((transition.From, transition.To, transition.Member?.Name, transition.Name))
            )
            {
                model.Faulty.Add(written.Attribute);
                scope.Report(
                    Mistakes.Duplicate,
                    scope.Locate(attribute),
                    $"{model.Name(written)} is written twice, and the two add up: remove one, or give each its own Name"
                );
            }
        }
    }
}
