using System.Buffers;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Stationary.Iteration;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// The product of a panel in the extended range, at nearly the speed of doubles. Each row of one factor and each
/// column of the other is scaled to its largest entry, and what is far below that is dropped. An entry of the product
/// that is small enough to have been harmed is worked out again in full.
/// </summary>
internal static class ScaledPanel
{
    /// <summary>A dropped term is below 2^-384, so a sum above this has not missed it.</summary>
    private static readonly double Unharmed = Math.ScaleB(1, -320);

    private const int RowsAtOnce = 32;

    /// <summary>See <see cref="IMagnitude{T}.AddPanel"/>. The width is at most 32.</summary>
    public static void Add(Span<Extended> rates, int size, int kept, int width)
    {
        var rented = ArrayPool<double>.Shared.Rent(((width + RowsAtOnce) * kept) + (RowsAtOnce * width));
        var leaving = rented.AsSpan(0, width * kept);
        var product = rented.AsSpan(leaving.Length, RowsAtOnce * kept);
        var entering = rented.AsSpan(leaving.Length + product.Length);
        Span<(int Level, uint Present)> columns = kept <= 1024 ? stackalloc (int, uint)[kept] : new (int, uint)[kept];
        Span<(int Level, uint Present)> rows = stackalloc (int, uint)[RowsAtOnce];
        for (int j = 0; j < kept; j++)
        {
            columns[j] = Scale(rates[((kept * size) + j)..], size, leaving[j..], kept, width);
        }

        for (int top = 0; top < kept; top += RowsAtOnce)
        {
            int count = Math.Min(RowsAtOnce, kept - top);
            for (int i = 0; i < count; i++)
            {
                rows[i] = Scale(rates[(((top + i) * size) + kept)..], 1, entering[(i * width)..], 1, width);
            }

            product.Clear();
            BlockProduct.Add(entering, width, leaving, kept, product, kept, count, width, kept);
            for (int i = 0; i < count; i++)
            {
                var row = rates.Slice((top + i) * size, size);
                for (int j = 0; j < kept; j++)
                {
                    if (product[(i * kept) + j] is var sum && sum >= Unharmed)
                    {
                        row[j] += Extended.From(sum, rows[i].Level + columns[j].Level);
                        continue;
                    }

                    for (uint terms = rows[i].Present & columns[j].Present; terms != 0; terms &= terms - 1)
                    {
                        int k = kept + (int)uint.TrailingZeroCount(terms);
                        row[j] += row[k] * rates[(k * size) + j];
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>Writes a row or column as doubles, and tells its scale and which of its entries are not zero.</summary>
    private static (int Level, uint Present) Scale(
        ReadOnlySpan<Extended> source,
        int sourceStride,
        Span<double> target,
        int targetStride,
        int count
    )
    {
        (int level, uint present) = (int.MinValue, 0);
        for (int k = 0; k < count; k++)
        {
            if (!source[k * sourceStride].IsZero)
            {
                (level, present) = (Math.Max(level, source[k * sourceStride].Level), present | (1u << k));
            }
        }

        for (int k = 0; k < count; k++)
        {
            target[k * targetStride] = source[k * sourceStride].InUnitsOf(level);
        }

        return (level, present);
    }
}
