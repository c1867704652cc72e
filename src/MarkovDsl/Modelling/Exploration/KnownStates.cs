using MarkovDsl.Solvers.Graphs;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// The states that a study's first build found, on which later builds write their rows without a search. Only the
/// first is kept, so that no result depends on the order in which threads come. Generated <c>Build()</c> methods stand
/// between a study and the explorer, so it is handed over through the thread.
/// </summary>
internal sealed class KnownStates
{
    [ThreadStatic]
    private static KnownStates? current;

    private object? space;
    private int moves;
    private bool isSettled;

    /// <summary>The number of states that the first build explored; 0 if it explored none.</summary>
    public int Count { get; private set; }

    /// <summary>Offers what a search has found to the study that is building on this thread, if any.</summary>
    public static void Remember<TState>(StateSpace<TState> space, int moves)
        where TState : notnull
    {
        if (current is { isSettled: false } known && space.Count > known.Count)
        {
            (known.space, known.moves, known.Count) = (space, moves, space.Count);
        }
    }

    /// <summary>The chain on the known states, or null unless they are exactly those that the seeds lead to.</summary>
    /// <param name="seeds">The states of the start.</param>
    /// <param name="write">Writes the rows of given states, which should hold a given number of moves.</param>
    public static ChainParts<TState>? Reuse<TState>(
        TState[] seeds,
        Func<StateSpace<TState>, int, ChainParts<TState>> write
    )
        where TState : notnull
    {
        if (current is not { space: StateSpace<TState> states } known || seeds.Any(seed => states.IndexOf(seed) < 0))
        {
            return null;
        }

        try
        {
            var parts = write(states, known.moves);
            return Reachability.From(parts.Core.Rates, parts.Core.Start).Contains(false) ? null : parts;
        }
        catch (ModelException)
        {
            // A move leads outside, the moves differ in number, or a rule fails in a state that may be out of reach.
            // The search will meet any fault that is real.
            return null;
        }
    }

    /// <summary>Serves the builds on this thread until the scope is disposed.</summary>
    public Scope Use()
    {
        var scope = new Scope(this, current);
        current = this;
        return scope;
    }

    internal readonly struct Scope(KnownStates known, KnownStates? outer) : IDisposable
    {
        public void Dispose()
        {
            current = outer;
            if (!known.isSettled)
            {
                known.isSettled = true;
            }
        }
    }
}
