using System.Runtime.CompilerServices;
using MarkovDsl.Modelling;

namespace MarkovDsl;

public static partial class DiscreteChain
{
    /// <summary>
    /// The chain under which an observed sequence is likeliest: each probability is the share of a state's moves that
    /// went that way. It starts as the sequence does. A state that is seen only at the end is taken to be absorbing, with
    /// a warning.
    /// </summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="sequence">The state at each step.</param>
    /// <exception cref="ArgumentException">There is no move to count, or a state is null.</exception>
    public static DiscreteChain<TState> Estimate<TState>(IEnumerable<TState> sequence)
        where TState : notnull => FromMoves([sequence ?? throw new ArgumentNullException(nameof(sequence))]);

    /// <summary>The chain under which one sequence of named states is likeliest.</summary>
    /// <inheritdoc cref="Estimate{TState}(IEnumerable{TState})"/>
    [OverloadResolutionPriority(2)]
    public static DiscreteChain<string> Estimate(IEnumerable<string> sequence) =>
        FromMoves([sequence ?? throw new ArgumentNullException(nameof(sequence))]);

    /// <summary>The chain under which several sequences are likeliest. It starts in each state as often as they do.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="sequences">The sequences. No move is counted from the end of one to the start of the next.</param>
    /// <exception cref="ArgumentException">There is no move to count, or a state is null.</exception>
    [OverloadResolutionPriority(1)]
    public static DiscreteChain<TState> Estimate<TState>(params IEnumerable<IEnumerable<TState>> sequences)
        where TState : notnull => FromMoves(sequences ?? throw new ArgumentNullException(nameof(sequences)));

    private static DiscreteChain<TState> FromMoves<TState>(IEnumerable<IEnumerable<TState>> sequences)
        where TState : notnull
    {
        var moves = new OrderedDictionary<TState, OrderedDictionary<TState, long>>();
        var starts = new OrderedDictionary<TState, long>();
        foreach (var sequence in sequences)
        {
            var counts = starts;
            foreach (var state in sequence ?? throw new ArgumentException("A sequence is null.", nameof(sequences)))
            {
                if (state is null)
                {
                    throw new ArgumentException("A state is null. Split the sequence at the gap.", nameof(sequences));
                }

                counts[state] = counts.GetValueOrDefault(state) + 1;
                if (!moves.TryGetValue(state, out counts))
                {
                    counts = [];
                    moves[state] = counts;
                }
            }
        }

        if (moves.Values.All(row => row.Count == 0))
        {
            throw new ArgumentException(
                "There is no move to count: a sequence needs two states or more.",
                nameof(sequences)
            );
        }

        var builder = new DiscreteChainBuilder<TState>().Initial(Shares(starts));
        builder.States(typeof(TState).IsEnum ? [] : moves.Keys);
        foreach (var (from, row) in moves)
        {
            foreach (var (to, share) in Shares(row))
            {
                builder.Add(from, to, share);
            }
        }

        return Assuming(builder.Build(), state => moves.GetValueOrDefault(state) is not { Count: > 0 });
    }

    private static IEnumerable<(TState State, double Share)> Shares<TState>(OrderedDictionary<TState, long> counts)
        where TState : notnull
    {
        double total = counts.Values.Sum();
        return counts.Select(count => (count.Key, count.Value / total));
    }

    /// <summary>The chain with a warning that names the states from which no move was seen.</summary>
    private static DiscreteChain<TState> Assuming<TState>(DiscreteChain<TState> chain, Func<TState, bool> hasNoMove)
        where TState : notnull
    {
        string[] names = [.. chain.States.Where(hasNoMove).Select(StateSpace<TState>.Describe)];
        if (names.Length == 0)
        {
            return chain;
        }

        var core = chain.Core;
        string listed = string.Join(", ", names.Take(8)) + (names.Length > 8 ? " and more" : "");
        var info = core.Info with
        {
            Assumptions = [new("MKV105", $"No move out of {listed} was seen, so it is taken to be never left.")],
        };
        return new(chain.Parts with { Core = new(core.Table, core.Stay, core.Start, core.Labels, info) });
    }
}
