using MarkovDsl.Features.Systems.Joint;

namespace MarkovDsl.Features.Systems.Couplings;

/// <summary>
/// The beta-factor model. A move from an up to a down state at rate r strikes all copies in that state together at
/// beta r, and each alone at (1 - beta) r. Among unlike components, states match by name and r is the least of their
/// rates, so each keeps its own total rate.
/// </summary>
internal sealed record CommonCause(string Name, int[] Components, double Beta) : Dependence(Name)
{
    public override IEnumerable<int> Involved => Components;

    /// <summary>The failures of some components, grouped by the names of their two states.</summary>
    public static Failure[][] SharedFailures(IEnumerable<(int Place, ComponentChain Chain)> components)
    {
        var failures =
            from component in components
            let chain = component.Chain
            from state in Enumerable.Range(0, chain.Size)
            where !chain.Down[state]
            from moves in chain.Moves[state].Where(move => chain.Down[move.To]).GroupBy(move => move.To)
            let failure = new Failure(component.Place, state, moves.Key, moves.Sum(move => move.Rate))
            group failure by (chain.NameOf(state), chain.NameOf(moves.Key));
        return [.. failures.Select(alike => alike.ToArray())];
    }

    public override void AddTo(Dynamics dynamics)
    {
        int flow = dynamics.Flows.Count;
        dynamics.Flows.Add(new(null, Name));
        var chains = dynamics.PlacesOf(Components).Select(place => (place, dynamics.Layout.Components[place].Chain));
        foreach (var failures in SharedFailures(chains))
        {
            double rate = Beta * failures.Min(failure => failure.Rate);
            Array.ForEach(failures, failure => TakeFromOwnMoves(dynamics, failure, rate));
            dynamics.Events.Add(() => Strike(dynamics, failures, rate, flow));
        }
    }

    private static void TakeFromOwnMoves(Dynamics dynamics, Failure failure, double rate)
    {
        var whole = dynamics.Layout.Components[failure.Place].Chain.Moves[failure.From];
        var own = dynamics.OwnMoves[failure.Place][failure.From];
        for (int i = 0; i < own.Length; i++)
        {
            if (own[i].To == failure.To)
            {
                own[i] = own[i] with { Rate = Math.Max(0, own[i].Rate - (whole[i].Rate * (rate / failure.Rate))) };
            }
        }
    }

    private static void Strike(Dynamics dynamics, Failure[] failures, double rate, int flow)
    {
        double pace = 0;
        Failure hardestWorked = default;
        foreach (var failure in failures)
        {
            double wear = dynamics.Factors[failure.Place].PeakWear;
            if (wear > pace && dynamics.Layout.Count(dynamics.Current, failure.Place, failure.From) > 0)
            {
                (pace, hardestWorked) = (wear, failure);
            }
        }

        if (rate * pace == 0)
        {
            return;
        }

        var target = dynamics.Add(new(rate * pace, flow, hardestWorked.Place, hardestWorked.From, hardestWorked.To));
        foreach (var (place, from, to, _) in failures)
        {
            dynamics.Layout.Move(target, place, from, to, dynamics.Layout.Count(dynamics.Current, place, from));
        }
    }

    /// <summary>All of one component's moves from one up state to one down state.</summary>
    internal readonly record struct Failure(int Place, int From, int To, double Rate);
}
