using System.Runtime.CompilerServices;

namespace MarkovDsl.Features.Simulation;

/// <summary>The largest few of many values, in descending order, and how many of all the values equal the largest.</summary>
internal struct Extremes
{
    public const int Kept = 12;

    private Values values;

    public int Count { get; private set; }

    public long Ties { get; private set; }

    public readonly double this[int rank] => values[rank];

    public void Add(double value)
    {
        CountTies(value, 1);
        Insert(value);
    }

    public void Add(in Extremes other)
    {
        CountTies(other[0], other.Ties);
        for (int rank = 0; rank < other.Count; rank++)
        {
            Insert(other[rank]);
        }
    }

    private void CountTies(double value, long times)
    {
        if (Count == 0 || value > values[0])
        {
            Ties = times;
        }
        else if (value == values[0])
        {
            Ties += times;
        }
    }

    private void Insert(double value)
    {
        if (Count == Kept && value <= values[Kept - 1])
        {
            return;
        }

        Count = Math.Min(Count + 1, Kept);
        int rank = Count - 1;
        for (; rank > 0 && values[rank - 1] < value; rank--)
        {
            values[rank] = values[rank - 1];
        }

        values[rank] = value;
    }

    [InlineArray(Kept)]
    private struct Values
    {
        private double first;
    }
}
