using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV063: in steps, a reward on a move never looks at where the move comes from, so staying in a state earns what was
/// meant for entering it.
/// </summary>
internal static class StayingCheck
{
    private const int MostStatesToTry = 200;

    public static void Run(CheckedModel model, ModelRun run)
    {
        var blind = model
            .Marked(Known.Reward)
            .OfType<IMethodSymbol>()
            .Where(reward =>
                reward.Parameters is [var from, var to, ..]
                && to.Type.Same(from.Type)
                && reward.Body()?.Names(from.Name) == false
            )
            .ToList();
        // Whoever has no reward of one state may write them all as r(s, s'), as is usual in decision theory.
        bool knowsBoth = model.Definition.Rewards.Any(reward => reward.Parts.Any(part => !part.IsOnMove));
        if (!model.Scope.IsDiscrete || blind.Count == 0 || !knowsBoth)
        {
            return;
        }

        var search = run.FirstSteps();
        var leaving = search
            .Moves.Where(move =>
                move.Source is not null && !search.Visits[move.From].State.Equals(search.Visits[move.To].State)
            )
            .ToLookup(move => move.From, move => move.Rate);
        var kept = Enumerable
            .Range(0, Math.Min(search.Reachable, MostStatesToTry))
            .Where(visit => (search.IsComplete || leaving.Contains(visit)) && leaving[visit].Sum() < 1 - 1e-9)
            .Select(visit => search.Visits[visit].State)
            .ToList();
        foreach (var reward in blind)
        {
            var earning = kept.FindAll(state => run.Reward(reward, state, state) > 0);
            if (earning.Count > 0 && run.Reward(reward, search.Visits[0].State, search.Visits[0].State) == 0)
            {
                model.Scope.Report(
                    Mistakes.EarnedByStaying,
                    model.Scope.Locate(reward),
                    $"{run.Premise}The reward '{reward.Name}' is also earned by each step of staying in {run.Model.Shape.Describe(earning[0])}: "
                        + $"test '{reward.Parameters[0].Name}' too, or make it a reward of one state"
                );
            }
        }
    }
}
