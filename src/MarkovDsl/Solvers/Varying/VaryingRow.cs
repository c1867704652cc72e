using System.Runtime.CompilerServices;

namespace MarkovDsl.Solvers.Varying;

/// <summary>What one term of a row stands for.</summary>
/// <param name="Target">The state that a transition leads to, or <see cref="Nowhere"/> for a reward.</param>
/// <param name="Counter">The total that its firings or earnings are added to, or <see cref="Uncounted"/>.</param>
internal readonly record struct Term(int Target, int Counter)
{
    public const int Nowhere = -1;

    public const int Uncounted = -1;

    /// <summary>Whether the term takes mass out of a state. Rewards and self-loops are only counted.</summary>
    public bool Leaves(int state) => Target != Nowhere && Target != state;
}

/// <summary>One state's transitions and rewards at one time, as a <see cref="VaryingSource"/> writes them.</summary>
internal sealed class VaryingRow
{
    private Term[] terms = new Term[8];
    private double[] values = new double[8];

    public int Count { get; private set; }

    public ReadOnlySpan<Term> Terms => terms.AsSpan(0, Count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, Count);

    /// <summary>Adds a transition. Those with the same target and counter add up.</summary>
    /// <param name="target">Where it leads, which may be the state itself.</param>
    /// <param name="rate">Its rate or probability, which is not negative.</param>
    /// <param name="counter">The total that counts its firings. The source numbers its counters from 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int target, double rate, int counter = Term.Uncounted)
    {
        if (Count == terms.Length)
        {
            Array.Resize(ref terms, 2 * Count);
            Array.Resize(ref values, 2 * Count);
        }

        terms[Count] = new(target, counter);
        values[Count] = rate;
        Count++;
    }

    /// <summary>Adds a reward. One that is earned on a move is the move's rate times the amount.</summary>
    /// <param name="counter">The total that it is added to.</param>
    /// <param name="amount">What is earned in a unit of time, or a step, in the state. Finite, and of either sign.</param>
    public void Earn(int counter, double amount) => Add(Term.Nowhere, amount, counter);

    public void Clear() => Count = 0;
}
