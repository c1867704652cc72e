using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>Totals by number, which grow as numbers turn up and lose no digits to their length.</summary>
internal sealed class Tally
{
    private Sum[] sums = [];

    public double this[int index] => index < sums.Length ? sums[index].Value : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double amount)
    {
        if (index >= sums.Length)
        {
            Array.Resize(ref sums, Math.Max(16, index + 1 + (index / 2)));
        }

        sums[index].Add(amount);
    }

    public double[] ToArray(int count)
    {
        var totals = new double[count];
        for (int index = 0; index < count; index++)
        {
            totals[index] = Math.Max(0, this[index]);
        }

        return totals;
    }

    public void Clear() => Array.Clear(sums);
}
