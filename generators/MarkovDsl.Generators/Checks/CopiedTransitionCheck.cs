using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV052, for named states: a transition has the ends of another, and something shows that it was meant to have its
/// own. Two causes of one move are left alone.
/// </summary>
internal static class CopiedTransitionCheck
{
    public static void Run(CheckedModel model)
    {
        NamedAfterThirdState(model);
        SecondRepair(model);
    }

    /// <summary>Two repairs leave one state for the same target, and none leaves the down state.</summary>
    private static void SecondRepair(CheckedModel model)
    {
        var members = model.Definition.State.Members.ToList();
        int stuck = members.FindIndex(state => state is { IsDown: true, IsAbsorbing: false });
        if (
            stuck < 0
            || model.HasUnknownExits(stuck)
            || model.Transitions.Exists(written => written.Transition.From == stuck)
        )
        {
            return;
        }

        var repairs = model.Transitions.Where(written =>
            Words.IsRepair(written.Transition.Name) || Words.IsUpkeep(written.Transition.Name)
        );
        foreach (var twins in repairs.GroupBy(written => (written.Transition.From, written.Transition.To)))
        {
            if (
                twins.ToList() is [var original, var copy]
                && original.Transition.Name != copy.Transition.Name
                && twins.All(each => Words.Stems(each.Transition.Name!).Count == 1)
                && model.Scope.Find("Availability").Concat(model.Scope.Find("Unavailability")).Any()
            )
            {
                model.Scope.Report(
                    Mistakes.CopiedRule,
                    model.Scope.Locate(copy.Attribute.Syntax()),
                    $"{model.Name(copy)} has the states of '{original.Transition.Name}', and nothing leaves '{model.States[stuck].Name}': is that meant as its source?"
                );
            }
        }
    }

    private static void NamedAfterThirdState(CheckedModel model)
    {
        var alike = model
            .Transitions.Where(written => written.Transition.Member is not null && written.Owner.Formula() is not null)
            .GroupBy(written => (written.Transition.From, written.Transition.To, $"{written.Owner.Formula()}"));
        foreach (
            var twins in alike.Where(twins => twins.Count() == 2 && twins.First().Owner.Name != twins.Last().Owner.Name)
        )
        {
            var (original, copy) = (twins.First().Owner, twins.Last());
            var ends = Words.Stems($"{model.States[twins.Key.From].Name} {model.States[twins.Key.To].Name}");
            var own = Words
                .Stems(copy.Owner.Name)
                .Except(Words.Stems(original.Name))
                .Except(ends)
                .Where(word => word.Length > 2)
                .ToList();
            if (
                model.States.Where(state => Words.Stems(state.Name).Exists(own.Contains)).ToList() is [var meant]
                && Words.Of(copy.Owner.Name).Contains("from")
            )
            {
                model.Scope.Report(
                    Mistakes.CopiedRule,
                    model.Scope.Locate(copy.Attribute.Syntax()),
                    $"{model.Name(copy)} has the states and the {model.Scope.RateWord} of '{original.Name}': is '{meant.Name}' meant for one of them?"
                );
            }
        }
    }
}
