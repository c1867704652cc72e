using System.Collections;
using MarkovDsl.CompilerServices;
using MarkovDsl.Foundation;

namespace MarkovDsl.Modelling;

/// <summary>The states of a chain, numbered from 0. Immutable.</summary>
internal abstract class StateSpace<TState> : IReadOnlyList<TState>
    where TState : notnull
{
    public abstract int Count { get; }

    /// <summary>True if rules found the states, so that any other is one that is never reached, and no mistake.</summary>
    public abstract bool IsExplored { get; }

    /// <summary>The fields of the states, if they are structured and their model is generated.</summary>
    public StateCodec<TState>? Codec { get; init; }

    public abstract TState this[int index] { get; }

    /// <summary>A state as messages, tables and files name it.</summary>
    public static string Describe(TState state) => TextTable.Invariant(state);

    /// <summary>The state's number, or -1.</summary>
    public abstract int IndexOf(TState state);

    public virtual void IndicesOf(ReadOnlySpan<TState> states, Span<int> indices)
    {
        for (int i = 0; i < states.Length; i++)
        {
            indices[i] = IndexOf(states[i]);
        }
    }

    /// <summary>Fills a span with the states from number <paramref name="first"/> on.</summary>
    public virtual void CopyTo(int first, Span<TState> states)
    {
        for (int i = 0; i < states.Length; i++)
        {
            states[i] = this[first + i];
        }
    }

    public string NameOf(int index) => Describe(this[index]);

    /// <summary>The number of a state that the user passed, or -1 for one that the rules never reach.</summary>
    public int Find(TState state, string parameter)
    {
        if (state is null)
        {
            throw new ArgumentNullException(parameter);
        }

        int index = IndexOf(state);
        return index >= 0 || IsExplored
            ? index
            : throw new ArgumentException(
                $"The chain has no state '{Describe(state)}'. Its states are "
                    + string.Join(", ", this.Take(8).Select(Describe))
                    + (Count > 8 ? " and more." : "."),
                parameter
            );
    }

    /// <summary>The number of a state that the user passed, and that the chain must have.</summary>
    public int FindReached(TState state, string parameter) =>
        Find(state, parameter) is >= 0 and int index
            ? index
            : throw new ArgumentException($"The chain never reaches {Describe(state)}.", parameter);

    /// <summary>For each state, whether it passes the test.</summary>
    public bool[] Mark(Func<TState, bool> test)
    {
        var marks = new bool[Count];
        int index = 0;
        foreach (var state in this)
        {
            marks[index++] = test(state);
        }

        return marks;
    }

    public virtual IEnumerator<TState> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
