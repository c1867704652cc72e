using MarkovDsl.Core;

namespace MarkovDsl.Modelling.Unbounded;

/// <summary>A finite part of an unbounded model.</summary>
/// <param name="Space">The states whose rules have been run, and the states that those lead to.</param>
/// <param name="Core">The chain among them.</param>
/// <param name="Edge">The states whose rules have not been run. They keep all the mass that leaves the known part.</param>
internal sealed record Cut<TState>(StateSpace<TState> Space, ChainCore Core, int[] Edge)
    where TState : notnull;

/// <summary>The part of an unbounded model that one question has explored. It grows where mass has left it.</summary>
internal sealed class Truncation<TState>
    where TState : notnull
{
    /// <summary>Edge states with less than this share of the largest escaped mass wait for their turn.</summary>
    private const double Minor = 1e-6;

    private readonly UnboundedModel<TState> model;
    private readonly Moves<TState> moves = new();
    private readonly List<(int From, int To, double Rate, int Flow)> transitions = [];
    private Queue<int> edge = [];

    public Truncation(UnboundedModel<TState> model)
    {
        this.model = model;
        States = new(model.Rules.Codec);
        foreach (var (state, _) in model.Start.Where(mass => mass.Probability > 0))
        {
            Meet(state);
        }
    }

    public GrowingStates<TState> States { get; }

    /// <summary>Explores breadth first until there are so many states, or no more.</summary>
    /// <param name="count">The number of states to reach.</param>
    /// <param name="escaped">The mass that has reached each state of the edge; null if none is known yet.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void GrowTo(int count, double[]? escaped, CancellationToken cancellationToken)
    {
        double least = escaped is null ? 0 : Minor * edge.Select(state => escaped[state]).DefaultIfEmpty().Max();
        var waiting = new Queue<int>(edge.Where(state => escaped?[state] < least));
        edge = new(edge.Where(state => !(escaped?[state] < least)));

        // Every state that has lost much mass is expanded, however many states that takes.
        for (int urgent = edge.Count; urgent > 0 || States.Count < count; urgent--)
        {
            if (!edge.TryDequeue(out int state) && !waiting.TryDequeue(out state))
            {
                break;
            }

            cancellationToken.ThrowIfCancellationRequested();
            Expand(state);
        }

        edge = new([.. waiting, .. edge]);
    }

    /// <summary>The chain of what is known now.</summary>
    public Cut<TState> Cut()
    {
        var space = States.First(States.Count);
        int[] from = [.. transitions.Select(t => t.From)];
        int[] to = [.. transitions.Select(t => t.To)];
        var list = new TransitionList(space.Count, from, to, [.. transitions.Select(t => t.Flow)], model.FlowNames)
        {
            Rewards = MoveRewards.ByTransition(space, model.Rewards, from, to),
        };
        var start = new double[space.Count];
        foreach (var (state, probability) in model.Start.Where(mass => mass.Probability > 0))
        {
            start[States.Number(state)] += probability;
        }

        var labels = Labelling.All(space, model.IsDown, model.Rewards, model.IsDiscrete);
        var listed = new ListedModel<TState>(
            space,
            start,
            labels,
            model.Info,
            list,
            [.. transitions.Select(t => t.Rate)]
        );
        return new(space, listed.Fill(model.IsDiscrete).Core, [.. edge]);
    }

    private void Expand(int state)
    {
        moves.Count = 0;
        model.Rules.Expand(States[state], moves, model.IsDiscrete);
        for (int i = 0; i < moves.Count; i++)
        {
            transitions.Add((state, Meet(moves.Targets[i]), moves.Rates[i], model.FlowOfRule[moves.Rules[i]]));
        }
    }

    private int Meet(TState state)
    {
        int known = States.Count;
        int index = States.Number(state);
        if (index == known && model.Stops?.Invoke(state) != true)
        {
            edge.Enqueue(index);
        }

        return index;
    }
}
