using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV023, MKV024, MKV025, MKV050 and, for rules, MKV007: something never happens. Each claim comes from a complete
/// search, and is made only if it survives the other parameters that the model may have been written for.
/// </summary>
internal sealed class NeverCheck(CheckedModel checkedModel, ModelRun run)
{
    private readonly RunnableModel model = run.Model;
    private readonly ModelScope scope = run.Model.Scope;
    private readonly Exploration search = run.Search;
    private string? ranges;

    private string Everywhere =>
        search.Visits.Count == 1
            ? $"in {model.Shape.Describe(search.Visits[0].State)}, the only state that can be reached"
            : $"in any of the {Numbers.Count(search.Visits.Count, model.IsEnum ? "state" : "reachable state")}";

    public static void Run(CheckedModel model, ModelRun run)
    {
        var check = new NeverCheck(model, run);
        List<Claim> claims = [.. check.All().Where(claim => claim.Holds(run.Search))];
        if (claims.Exists(claim => claim.DependsOnStart) && run.Uses.IsEnteredElsewhere)
        {
            claims.RemoveAll(claim => claim.DependsOnStart);
        }

        foreach (var claim in Doubt.Survivors(run, claims))
        {
            model.Scope.Report(claim.Mistake, claim.Location, run.Premise + claim.Message);
        }
    }

    private IEnumerable<Claim> All() =>
        [
            .. NoDownState(),
            .. model.Rules.SelectMany(IdleRule),
            .. FixedFields(),
            .. IdleRewards(),
            .. UnreachedMembers(),
            .. UnreachedValues(),
        ];

    private IEnumerable<Claim> NoDownState()
    {
        if (
            !checkedModel.Definition.HasDownStates
            || checkedModel.Unreachable.Count > 0
            || checkedModel.OnlyServesInMissions
        )
        {
            yield break;
        }

        int marked = checkedModel.Definition.State.Members.ToList().FindIndex(state => state.IsDown);
        string cause =
            marked < 0
                ? $"'{model.Downs[0].Name}' does not hold {(model.IsEnum ? "in any reachable state" : Everywhere)}"
                : $"nothing leads from the start to '{checkedModel.States[marked].Name}'";
        var location = scope.Locate(marked < 0 ? model.Downs[0] : checkedModel.States[marked]);
        string message = $"No down state can be reached, so the availability is exactly 1: {cause}{Ranges()}";

        // A size that makes failure impossible is as wrong as a guard that does.
        yield return new(Mistakes.NeverDown, location, message, other => !other.MayBeDown) { HoldsForAnySize = false };
    }

    private IEnumerable<Claim> IdleRule(RuleSource rule)
    {
        if (!search.Moves.Exists(move => move.Source == rule))
        {
            string message =
                $"{rule.Subject} never fires: it gives no move of {scope.RateWord} above 0 {Everywhere}{Ranges()}";
            yield return new(Mistakes.IdleRule, rule.Location, message, other =>
                !other.Moves.Exists(move => move.Source == rule)
            )
            {
                DependsOnStart = !model.IsEnum,
            };
        }
        else if (NeverMoves(search) && !IsCounted(rule))
        {
            string message =
                $"{rule.Subject} never changes the state, and nothing reads its flow: it gives back the state that it was given";
            yield return new(Mistakes.IdleRule, rule.Location, message, NeverMoves) { DependsOnStart = !model.IsEnum };
        }

        bool NeverMoves(Exploration other) => !other.Moves.Exists(move => move.Source == rule && move.From != move.To);
    }

    // In steps, a rule may write out the chance of staying.
    private bool IsCounted(RuleSource rule) =>
        scope.IsDiscrete
        || checkedModel.Definition.Rules.Any(each =>
            each.Member.Name == rule.Name && run.Uses.Counts(each, checkedModel.Definition)
        );

    private bool IsOnMoves(IMethodSymbol reward) =>
        reward.Parameters.Count(parameter => parameter.Type.Same(model.Declared.States.Symbol)) == 2;

    private IEnumerable<Claim> FixedFields()
    {
        // If nothing moves at all, the rules are at fault and not each field.
        foreach (var leaf in model.Shape.Leaves.Where(_ => search.Visits.Count > 1))
        {
            long value = leaf.Read(search.Visits[0].State);
            string message =
                $"The field '{leaf.Name}' never changes: it is {StateShape.Word(leaf.Type, value)} in all "
                + $"{Numbers.Count(search.Visits.Count, "reachable state")}. Does a copied rule still change another field?";

            // A bool or an enum that a parameter sets at the start is a trait, such as a patient's sex.
            yield return new(Mistakes.FixedField, scope.Locate(leaf.Symbol), message, other =>
                other.Visits.TrueForAll(visit =>
                    leaf.Read(visit.State) == (leaf.Type.IsInteger() ? leaf.Read(other.Visits[0].State) : value)
                )
            );
        }
    }

    private IEnumerable<Claim> IdleRewards() =>
        from reward in model.Rewards
        where
            search.Visits.Count > 1 && reward.Parameters.Any(parameter => reward.Body()?.Names(parameter.Name) == true)
        let what = reward.ReturnType.IsNumber() ? "is not earned" : "does not hold"
        let place = IsOnMoves(reward) ? "on any move" : Everywhere
        select new Claim(
            Mistakes.IdleReward,
            scope.Locate(reward),
            $"The reward '{reward.Name}' {what} {place}{Ranges()}",
            other => !other.MayEarn.Contains(reward)
        );

    private IEnumerable<Claim> UnreachedMembers() =>
        from state in search.Visits.Skip(search.Reachable).Select(visit => visit.State)
        let index = model.MemberOf(state)
        where model.Rules.Length > 0 && !model.Declared.States.IsBorrowed
        where search.MayBeDown || !checkedModel.Definition.State.Members[index].IsDown
        select new Claim(
            Mistakes.Unreachable,
            scope.Locate(checkedModel.States[index]),
            $"The state {model.Shape.Describe(state)} cannot be reached from the start: no rule leads there",
            other => !other.Visits.Take(other.Reachable).Any(visit => visit.State.Equals(state))
        );

    /// <summary>A rule writes a value of an enum field into a new state, and never gets to do so.</summary>
    private IEnumerable<Claim> UnreachedValues() =>
        from leaf in model.Shape.Leaves.Where(leaf => leaf.Type.TypeKind == TypeKind.Enum)
        where search.Visits.Exists(visit => leaf.Read(visit.State) != leaf.Read(search.Visits[0].State))
        from member in leaf.Type.Constants()
        let value = Value.FromConstant(member.ConstantValue).Integer
        from rule in model.Rules.Where(rule => Writes(rule, member)).Take(1)
        where search.Moves.Exists(move => move.Source == rule)
        select new Claim(
            Mistakes.Unreachable,
            rule.Location,
            $"{rule.Subject} names '{member.Name}' as a target, but '{leaf.Name}' does not have that value {Everywhere}{Ranges()}",
            other => !other.Visits.Exists(visit => leaf.Read(visit.State) == value)
        );

    private static bool Writes(RuleSource rule, IFieldSymbol value) =>
        rule.Method.Body()
            ?.DescendantNodes()
            .OfType<MemberAccessExpressionSyntax>()
            .Any(access =>
                access.Name.Identifier.ValueText == value.Name
                && access.Expression.GetLastToken().ValueText == value.ContainingType.Name
                && access.Parent
                    is AssignmentExpressionSyntax
                        or ArgumentSyntax { Parent.Parent: BaseObjectCreationExpressionSyntax }
            ) == true;

    /// <summary>Such as " (Broken runs from 0 to 4)", which shows a test that is off by one.</summary>
    private string Ranges()
    {
        const int MostFields = 4;
        ranges ??= string.Join(
            ", ",
            from leaf in model
                .Shape.Leaves.Where(leaf => leaf.Type.IsInteger() && search.Visits.Count > 1)
                .Take(MostFields)
            let values = search.Visits.ConvertAll(visit => leaf.Read(visit.State))
            select FormattableString.Invariant($"{leaf.Name} runs from {values.Min()} to {values.Max()}")
        );
        return ranges.Length == 0 ? "" : $" ({ranges})";
    }
}
