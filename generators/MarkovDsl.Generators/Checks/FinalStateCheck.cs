using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV057: a rule leaves a state that is marked absorbing or, in a model of patients, the dead recover or go on earning.
/// A dead battery may be replaced, so the word counts only beside others from medicine.
/// </summary>
internal sealed class FinalStateCheck(CheckedModel checkedModel, ModelRun run)
{
    private const int MostStatesToTry = 200;

    private static readonly HashSet<string> Medical =
    [
        .. "qaly qalys sick sicker ill illness disease patient cohort cancer remission mortality stroke".Split(' '),
    ];

    private readonly RunnableModel model = run.Model;
    private readonly ModelScope scope = run.Model.Scope;

    public static void Run(CheckedModel model, ModelRun run)
    {
        var check = new FinalStateCheck(model, run);
        var members = model.Definition.State.Members;
        if (run.Model.Rules.Length > 0 && members.Any(member => member.IsAbsorbing))
        {
            check.Exits(
                run.FirstSteps(),
                state => members[run.Model.MemberOf(state)].IsAbsorbing,
                "which is marked Absorbing",
                null
            );
        }

        if (model.Scope.Diagnostics.Count == 0 && check.Death() is var (name, isDead) && check.IsMedical())
        {
            var search = run.FirstSteps();
            check.Exits(search, isDead, "so the dead come back", name);
            check.Rewards(search, isDead);
            check.RewardsOfStaying(search, isDead);
        }
    }

    private static bool IsDeath(string name) =>
        Words.Of(name)
            is ["dead" or "death" or "deceased", ..]
                or [not ("near" or "not" or "brain"), "dead" or "death"];

    private static bool IsOfTheLiving(string reward) =>
        Words.Of(reward) is ["qaly" or "qalys" or "utility" or "cost" or "costs"] or ["life", "years"];

    private bool IsMedical() =>
        Words.UnitOf(scope.Unit) is not ("hour" or "minute" or "second" or "millisecond")
        && checkedModel
            .States.Concat(scope.Members)
            .Append(scope.Model)
            .Concat(model.Shape.Leaves.SelectMany(leaf => leaf.Type.Constants()))
            .Any(symbol => Words.Of(symbol.Name).Exists(Medical.Contains));

    /// <summary>The name that stands for death, and the test of it; null if the state has none.</summary>
    private (string Name, Func<Value, bool> Test)? Death()
    {
        StateLeaf whole = new("", model.Declared.States.Symbol, model.Declared.States.Symbol, []);
        foreach (var leaf in model.IsEnum ? [whole] : model.Shape.Leaves)
        {
            if (
                leaf.Type.SpecialType == SpecialType.System_Boolean
                && leaf.Name is "Dead" or "IsDead" or "Alive" or "IsAlive"
            )
            {
                return (leaf.Name, state => leaf.Read(state) != 0 == IsDeath(leaf.Name));
            }

            var deaths = leaf
                .Type.Constants()
                .Where(member => leaf.Type.TypeKind == TypeKind.Enum && IsDeath(member.Name))
                .ToList();
            var values = deaths.ConvertAll(member => Value.FromConstant(member.ConstantValue).Integer);
            if (deaths.Count > 0)
            {
                return (deaths[0].Name, state => values.Contains(leaf.Read(state)));
            }
        }

        return null;
    }

    /// <param name="name">A rule that has this name in it has thought of the state, as one for births has.</param>
    private void Exits(Exploration search, Func<Value, bool> isFinal, string remark, string? name)
    {
        var exits = search.Moves.Where(move =>
            move.From < search.Reachable
            && isFinal(search.Visits[move.From].State)
            && !isFinal(search.Visits[move.To].State)
        );
        foreach (var (from, to, source, _) in exits.GroupBy(move => move.Source).Select(moves => moves.First()))
        {
            if (
                source is RuleSource rule
                && (
                    name is null
                    || rule.Method.Body()?.Names(name) == false
                        && !Words.Of(rule.Name).Exists(word => word is "birth" or "born" or "replace" or "renew")
                )
            )
            {
                scope.Report(
                    Mistakes.NotFinal,
                    rule.Location,
                    $"{run.Premise}{rule.Subject} leads to {Describe(search, to)} from {Describe(search, from)}, {remark}: guard it there"
                );
            }
        }
    }

    private void Rewards(Exploration search, Func<Value, bool> isDead)
    {
        var states = search
            .Visits.Take(Math.Min(search.Reachable, MostStatesToTry))
            .ToLookup(visit => isDead(visit.State), visit => visit.State);
        foreach (
            var reward in checkedModel
                .Marked(Known.Reward)
                .OfType<IMethodSymbol>()
                .Where(each => IsOfTheLiving(each.Name))
        )
        {
            if (
                states[true].Any()
                && states[true].All(state => run.Reward(reward, state) > 0)
                && states[false].Any(state => run.Reward(reward, state) > 0)
            )
            {
                var dead = states[true].First();
                scope.Report(
                    Mistakes.NotFinal,
                    scope.Locate(reward),
                    $"{run.Premise}The reward '{reward.Name}' is {Numbers.Text(run.Reward(reward, dead)!.Value)} in "
                        + $"{model.Shape.Describe(dead)}, so the dead earn it for ever: make it 0 there, and put what is "
                        + "due once on the move"
                );
            }
        }
    }

    /// <summary>In steps, staying dead is a move, which a cost of dying must leave out.</summary>
    private void RewardsOfStaying(Exploration search, Func<Value, bool> isDead)
    {
        int grave = search.Visits.FindIndex(visit => isDead(visit.State));
        if (!checkedModel.Definition.IsDiscrete || grave < 1)
        {
            return;
        }

        var (start, dead) = (search.Visits[0].State, search.Visits[grave].State);
        foreach (var reward in checkedModel.Marked(Known.Reward).OfType<IMethodSymbol>())
        {
            if (
                run.Reward(reward, dead, dead) is > 0 and var paid
                && run.Reward(reward, start, dead) >= paid
                && run.Reward(reward, start, start) == 0
            )
            {
                scope.Report(
                    Mistakes.NotFinal,
                    scope.Locate(reward),
                    $"{run.Premise}The reward '{reward.Name}' is {Numbers.Text(paid)} for staying in {model.Shape.Describe(dead)}, "
                        + $"so the dead earn it in every step: make it 0 if '{reward.Parameters[0].Name}' is that state"
                );
            }
        }
    }

    private string Describe(Exploration search, int visit) => model.Shape.Describe(search.Visits[visit].State);
}
