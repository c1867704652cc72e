using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV053: a rule has <c>new() { A = ... }</c> for <c>s with { A = ... }</c>, and so clears a field that it never names.
/// That may be meant, as when a new stage begins its own clock. It is reported only if the two fields are otherwise
/// independent: each has another rule that takes it back by one, and both can be set at once.
/// </summary>
internal sealed class ResetCheck(ModelRun run)
{
    private readonly Exploration search = run.Search;

    public static void Run(ModelRun run)
    {
        var check = new ResetCheck(run);
        Array.ForEach(run.Model.Rules, check.Inspect);
        Array.ForEach(run.Model.Rules, check.InspectDefaults);
    }

    /// <summary>The rule's one creation, if it names the fields that it sets.</summary>
    private static BaseObjectCreationExpressionSyntax? Creation(RuleSource rule) =>
        rule.Method.Body()?.DescendantNodes().OfType<BaseObjectCreationExpressionSyntax>().Take(2).ToList()
            is [var only]
        && only.ArgumentList?.Arguments.All(argument => argument.NameColon is not null) != false
            ? only
            : null;

    private void Inspect(RuleSource rule)
    {
        if (Creation(rule) is not { } creation)
        {
            return;
        }

        var leaves = run.Model.Shape.Leaves;
        var set = leaves.Find(leaf => creation.Names(leaf.Symbol.Name));
        var cleared = leaves.Find(leaf =>
            set is not null
            && !rule.Method.Body()!.Names(leaf.Symbol.Name)
            && Clears(rule, leaf)
            && AreIndependent(rule, set, leaf)
        );
        if (cleared is not null)
        {
            Report(rule, creation, cleared, 0);
        }
    }

    /// <summary>
    /// <c>new(s.Jobs + 1)</c> gives a later field its default. That is a slip if the rule fires whatever that field
    /// is, and another rule has the one job of setting it back.
    /// </summary>
    private void InspectDefaults(RuleSource rule)
    {
        var leaves = run.Model.Shape.Leaves;
        if (
            rule.Method.Body()?.DescendantNodes().OfType<BaseObjectCreationExpressionSyntax>().Take(2).ToList()
                is not [{ Initializer: null, ArgumentList.Arguments: { Count: > 0 } given } creation]
            || given.Any(argument => argument.NameColon is not null)
            || !creation.Names(rule.Method.Parameters[0].Name)
        )
        {
            return;
        }

        foreach (
            var leaf in leaves.Where(leaf =>
                leaf.Slots[0] >= given.Count && !rule.Method.Body()!.Names(leaf.Symbol.Name)
            )
        )
        {
            var resets = search.Moves.FindAll(move => Read(leaf, move.From) != Read(leaf, move.To));
            int own = resets.FindIndex(move => move.Source == rule);
            if (
                own >= 0
                && search.Moves.Exists(move => move.Source == rule && Read(leaf, move.From) == Read(leaf, move.To))
                && resets.Exists(move =>
                    move.Source != rule && Read(leaf, move.To) == Read(leaf, resets[own].To) && ChangesOnly(leaf, move)
                )
            )
            {
                Report(rule, creation, leaf, Read(leaf, resets[own].To));
                return;
            }
        }
    }

    private bool ChangesOnly(StateLeaf leaf, Move move) =>
        run.Model.Shape.Leaves.TrueForAll(other => other == leaf || Read(other, move.From) == Read(other, move.To));

    private void Report(RuleSource rule, BaseObjectCreationExpressionSyntax creation, StateLeaf cleared, long value) =>
        run.Model.Scope.Report(
            Mistakes.Reset,
            run.Model.Scope.Locate(creation),
            $"{run.Premise}{rule.Subject} makes a new state, so it also sets '{cleared.Name}' back to "
                + $"{StateShape.Word(cleared.Type, value)}: write '{rule.Method.Parameters[0].Name} with', or name that "
                + "field too if it is meant"
        );

    private long Read(StateLeaf leaf, int visit) => leaf.Read(search.Visits[visit].State);

    private bool Clears(RuleSource rule, StateLeaf leaf) =>
        search.Moves.Exists(move => move.Source == rule && Read(leaf, move.From) != 0 && Read(leaf, move.To) == 0);

    private bool AreIndependent(RuleSource rule, StateLeaf set, StateLeaf cleared)
    {
        bool canBothBeSet = search.Visits.Exists(visit => set.Read(visit.State) != 0 && cleared.Read(visit.State) != 0);

        // If every rule has the slip, two counts never meet.
        bool areCounts = set.Type.IsInteger() && cleared.Type.IsInteger();
        return (canBothBeSet || areCounts) && StepsAlone(set, cleared, null) && StepsAlone(cleared, set, rule);
    }

    /// <summary>Whether some rule takes a field down by one, and leaves the other field as it is.</summary>
    private bool StepsAlone(StateLeaf leaf, StateLeaf other, RuleSource? except) =>
        search
            .Moves.Where(move => move.Source != except && Read(leaf, move.To) < Read(leaf, move.From))
            .GroupBy(move => move.Source)
            .Any(moves =>
                moves.All(move => Read(leaf, move.To) == Read(leaf, move.From) - 1)
                && moves.Any(move => Read(other, move.To) == Read(other, move.From))
            );
}
