using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Reads a state's row at several times and lines the terms up, so that each is one function of time. A term that a
/// row lacks at some time is 0 there. Where the row is faulty, every term is NaN.
/// </summary>
/// <param name="source">The rates.</param>
/// <param name="readsRewards">Whether the rewards of states are wanted.</param>
/// <param name="count">Is told the operations done, and may throw to stop the work.</param>
internal sealed class RowReader(VaryingSource source, bool readsRewards, Action<double> count)
{
    /// <summary>The most times in one reading.</summary>
    public const int MostTimes = CurveFit.Samples;

    /// <summary>About what a call of a user's function costs.</summary>
    public const double OperationsPerTerm = 25;

    private readonly VaryingRow row = new();
    private Term[]?[] terms = [];
    private double[] values = new double[4 * MostTimes];
    private int timeCount;

    public VaryingSource Source => source;

    /// <summary>The first fault of the last reading, if it had one.</summary>
    public ModelException? Fault { get; private set; }

    /// <summary>Every term that a state's row has had so far.</summary>
    public ReadOnlySpan<Term> TermsOf(int state) => state < terms.Length ? terms[state] : [];

    /// <summary>One term's values at the times of the last reading.</summary>
    public ReadOnlySpan<double> ValuesOf(int term) => values.AsSpan(term * MostTimes, timeCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int state, ReadOnlySpan<double> times)
    {
        if (state >= terms.Length)
        {
            Array.Resize(ref terms, Math.Max(source.StateCount, 2 * state));
        }

        (Fault, timeCount) = (null, times.Length);
        int known = terms[state]?.Length ?? 0;
        Reserve(known);
        values.AsSpan(0, known * MostTimes).Clear();
        int faulty = 0;
        for (int column = 0; column < times.Length; column++)
        {
            if (TryRead(state, times[column]))
            {
                Store(state, column);
            }
            else
            {
                faulty |= 1 << column;
            }
        }

        int width = TermsOf(state).Length;
        for (int column = 0; faulty >> column != 0; column++)
        {
            for (int term = 0; term < width && (faulty >> column & 1) == 1; term++)
            {
                values[(term * MostTimes) + column] = double.NaN;
            }
        }

        FaultyTimes = faulty;
        count(OperationsPerTerm * times.Length * (width + 1));
    }

    /// <summary>A bit for each time of the last reading at which the row was faulty.</summary>
    public int FaultyTimes { get; private set; }

    /// <summary>One term at one time. This is a reading too.</summary>
    public double Probe(int state, int term, double time)
    {
        Read(state, [time]);
        return values[term * MostTimes];
    }

    private bool TryRead(int state, double time)
    {
        row.Clear();
        try
        {
            source.Read(state, time, row);
            if (readsRewards)
            {
                source.ReadRewards(state, time, row);
            }

            return true;
        }
        catch (ModelException fault)
        {
            Fault ??= fault;
            return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int state, int column)
    {
        var written = row.Terms;
        var rates = row.Values;
        if (terms[state] is not { } known)
        {
            known = terms[state] = written.ToArray();
            Reserve(known.Length);
            values.AsSpan(0, known.Length * MostTimes).Clear();
        }

        for (int i = 0; i < written.Length; i++)
        {
            int term = i < known.Length && known[i] == written[i] ? i : Find(state, written[i]);
            bool isInfinite = rates[i] > Validation.LargestRate;
            values[(term * MostTimes) + column] += isInfinite ? double.PositiveInfinity : rates[i];
        }
    }

    private int Find(int state, Term term)
    {
        var known = terms[state]!;
        int index = Array.IndexOf(known, term);
        if (index >= 0)
        {
            return index;
        }

        terms[state] = [.. known, term];
        Reserve(known.Length + 1);
        values.AsSpan(known.Length * MostTimes, MostTimes).Clear();
        return known.Length;
    }

    private void Reserve(int width)
    {
        if (width * MostTimes > values.Length)
        {
            Array.Resize(ref values, 2 * width * MostTimes);
        }
    }
}
