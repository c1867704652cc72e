using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV052, for named states: two transitions have the same ends and the same formula, and one is named after a third
/// state. Two causes of one move, each with a rate of its own, are left alone.
/// </summary>
internal static class CopiedTransitionCheck
{
    public static void Run(CheckedModel model)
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
            if (model.States.Where(state => Words.Stems(state.Name).Exists(own.Contains)).ToList() is [var meant])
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
