using MarkovDsl.Core;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>
/// Gives each transition its amount from a file that names only pairs of states. Where several transitions join one
/// pair, PRISM's engines differ. The symbolic ones write one amount, the mean weighted by rate. The explicit one
/// writes each transition's own, in order, but leaves out zeros. So one amount for two transitions may be for both or
/// for either, and the rest of the export has to tell.
/// </summary>
internal sealed class TransitionRewards
{
    private readonly ChainDraft draft;
    private readonly (int From, int To, double Rate)[] transitions;
    private readonly ILookup<(int From, int To), int> ofPair;

    /// <summary>True if the explicit engine wrote the files, false if it did not, and null if nothing tells.</summary>
    private readonly bool? isExplicit;

    /// <param name="draft">The chain.</param>
    /// <param name="rewards">All of its reward structures.</param>
    /// <param name="isInExplicitOrder">Whether the transitions are sorted as the explicit engine always sorts them.</param>
    public TransitionRewards(ChainDraft draft, IEnumerable<PrismReward> rewards, bool isInExplicitOrder)
    {
        this.draft = draft;
        transitions = [.. draft.Transitions];
        ofPair = Enumerable.Range(0, transitions.Length).ToLookup(i => (transitions[i].From, transitions[i].To));
        if (draft.Request.RewardsPerPair || !isInExplicitOrder)
        {
            isExplicit = false;
        }
        else if (rewards.Any(reward => reward.OnPairs.Values.Any(amounts => amounts.Count > 1)))
        {
            isExplicit = true;
        }
    }

    /// <summary>What each transition earns, by its place in the draft.</summary>
    public Dictionary<int, double> Of(PrismReward reward)
    {
        var earned = new Dictionary<int, double>();
        HashSet<(int From, int To)> doubtful = [];
        foreach (var (pair, amounts) in reward.OnPairs)
        {
            int[] parallel = [.. ofPair[pair]];
            if (amounts.Count > parallel.Length)
            {
                throw reward.PairFault!(
                    $"the rewards from state {pair.From} to {pair.To} match no transitions of the chain."
                );
            }

            if (amounts.Count == parallel.Length || (amounts.Count == 1 && isExplicit == false))
            {
                Give(parallel, amounts);
            }
            else
            {
                doubtful.Add(pair);
            }
        }

        var elsewhere = Enumerable
            .Range(0, doubtful.Count == 0 ? 0 : transitions.Length)
            .Where(i => !doubtful.Contains((transitions[i].From, transitions[i].To)))
            .GroupBy(draft.FlowOf, i => earned.GetValueOrDefault(i))
            .ToDictionary(action => action.Key, action => action.ToHashSet());
        foreach (var (from, to) in doubtful)
        {
            var amounts = reward.OnPairs[(from, to)];
            int[] parallel = [.. ofPair[(from, to)]];
            int[] earning = Infer(parallel, amounts, i => elsewhere.GetValueOrDefault(draft.FlowOf(i), []))
                ?? throw reward.PairFault!(
                    $"{parallel.Length} transitions lead from state {from} to {to}, and nothing tells which of them earn the "
                        + $"{amounts.Count} reward(s) given: PRISM's explicit engine leaves out zeros. Export with another "
                        + "engine, such as -sparse, and set RewardsPerPair = true."
                );
            Give(earning, amounts);
            string which = earning.Length == parallel.Length ? "all" : string.Join(" and ", earning.Select(Name));
            draft.Assumptions.Add(
                Assumed.ParallelRewards,
                $"Of the transitions from {from} to {to}, the reward went to {which}, going by what their actions earn elsewhere."
            );
        }

        return earned;

        void Give(int[] earning, List<double> amounts)
        {
            foreach (var (place, transition) in earning.Index())
            {
                earned[transition] = amounts[Math.Min(place, amounts.Count - 1)];
            }
        }
    }

    private string Name(int transition) =>
        draft.FlowOf(transition) == NamedMatrix.Unnamed
            ? "the one without an action"
            : draft.FlowName(draft.FlowOf(transition));

    /// <summary>Which of some parallel transitions earn the amounts, or null if their actions do not tell.</summary>
    private int[]? Infer(int[] parallel, List<double> amounts, Func<int, HashSet<double>> seen)
    {
        int[] possible = Array.FindAll(parallel, i => seen(i).Count != 1 || !seen(i).Contains(0));
        int[] certain = Array.FindAll(parallel, i => seen(i).Count > 0 && !seen(i).Contains(0));
        bool Fits(int[] some) =>
            some.Length == amounts.Count && some.Zip(amounts).All(pair => seen(pair.First).Contains(pair.Second));
        if (Fits(possible) || (isExplicit == true && possible.Length == amounts.Count))
        {
            return possible;
        }

        if (isExplicit == true)
        {
            return certain.Length == amounts.Count ? certain : null;
        }

        if (amounts.Count == 1 && Array.TrueForAll(parallel, i => seen(i).Count == 1))
        {
            double mean =
                parallel.Sum(i => transitions[i].Rate * seen(i).Single()) / parallel.Sum(i => transitions[i].Rate);
            return Math.Abs(mean - amounts[0]) <= 1e-9 * Math.Abs(mean) ? parallel : null;
        }

        // The explicit engine would have written an amount for each that earns.
        return amounts.Count == 1 && certain.Length > 1 ? parallel : null;
    }
}
