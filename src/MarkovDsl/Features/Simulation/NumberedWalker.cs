using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>A walker of listed states as one of their numbers.</summary>
internal sealed class NumberedWalker<TState> : Walker<int>
    where TState : notnull
{
    private readonly Walker<TState> named;
    private readonly StateSpace<TState> space;

    public NumberedWalker(Walker<TState> named, StateSpace<TState> space)
    {
        (this.named, this.space) = (named, space);
        (Flows, Rewards) = (named.Flows, named.Rewards);
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        var state = space[place];
        double then = named.Next(ref state, now, horizon, random, out fired);
        int next = space.IndexOf(state);
        if (next < 0)
        {
            throw new ModelException(
                $"A rule leads from {space.NameOf(place)} to {StateSpace<TState>.Describe(state)}, which is not a state of the model."
            );
        }

        place = next;
        return then;
    }
}
