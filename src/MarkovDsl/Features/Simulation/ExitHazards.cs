using System.Collections.Concurrent;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// Draws when a state is left, where rules read the time. The sum of a state's rates is the one rate of a varying chain
/// of two states, whose walker does the work. Threads share it.
/// </summary>
internal sealed class ExitHazards<TState>(
    DeclaredMoves<TState> declared,
    double origin,
    double horizon,
    CancellationToken cancellationToken
)
    where TState : notnull
{
    /// <summary>Beyond this many states, their tables are dropped and made again when needed.</summary>
    private const int MostStatesKept = 2000;

    [ThreadStatic]
    private static Moves<TState>? scratch;

    private readonly ConcurrentDictionary<TState, Func<Walker<int>>> sources = [];

    /// <summary>The time at which a state that is held at one time is left; past the horizon if it is not.</summary>
    public delegate double Draw(TState state, double now, double horizon, SeededRandom random);

    public Draw ForOneThread()
    {
        Dictionary<TState, Walker<int>> walkers = [];
        return (state, now, until, random) =>
        {
            try
            {
                if (!walkers.TryGetValue(state, out var walker))
                {
                    if (walkers.Count == MostStatesKept)
                    {
                        walkers.Clear();
                        sources.Clear();
                    }

                    walkers[state] = walker = sources.GetOrAdd(state, Prepare)();
                }

                int place = 0;
                return walker.Next(ref place, now, until, random, out _);
            }
            catch (ModelException wrapped) when (wrapped.InnerException is ModelException fault)
            {
                // The chain of two states is ours, and only the model's own fault means anything to its author.
                throw new ModelException(fault.Message, fault.InnerException);
            }
        };
    }

    private Func<Walker<int>> Prepare(TState state) =>
        new TimeVaryingChainBuilder<int>()
            .Add(0, 1, time => TotalRate(state, time))
            .Initial(0)
            .Build()
            .Core.Walkers(origin, horizon, cancellationToken);

    private double TotalRate(TState state, double time)
    {
        var moves = scratch ??= new();
        declared.Expand(state, time, moves);
        return Sum.Of(moves.Rates.AsSpan(0, moves.Count));
    }
}
