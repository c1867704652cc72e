using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>The product of non-negative dense matrices, a panel of three vectors' width at a time.</summary>
internal static unsafe class DenseProduct
{
    /// <summary>Products of fewer multiplications than this are not worth a second thread.</summary>
    private const long LeastParallelWork = 1 << 20;

    /// <summary>Sums start here and not at 0, so that no partial sum is subnormal.</summary>
    private static readonly double Bias = Math.ScaleB(1, -1000);

    /// <summary>Sums below this, which stands for 2^-1400, become 0.</summary>
    private static readonly double Floor = Math.ScaleB(1, -400);

    private static readonly double Unscale = 1 / DenseMatrix.One;

    /// <summary>Sets <paramref name="result"/> to a b. If it is precise, so must both factors be.</summary>
    public static void Multiply(
        DenseMatrix a,
        DenseMatrix b,
        DenseMatrix result,
        int threads,
        CancellationToken cancellationToken
    )
    {
        int panels = b.Stride / DenseMatrix.PanelWidth;
        int workers = (long)a.Rows * b.High.Length < LeastParallelWork ? 1 : Math.Min(threads, panels);
        int taken = -1;
        if (workers == 1)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, workers, Work);
        }

        cancellationToken.ThrowIfCancellationRequested();

        void Work(int worker)
        {
            var packed = new Vector<double>[(result.Low is null ? 3 : 6) * b.Rows];
            for (
                int panel;
                (panel = Interlocked.Increment(ref taken)) < panels && !cancellationToken.IsCancellationRequested;

            )
            {
                MultiplyPanel(a, b, result, panel * DenseMatrix.PanelWidth, packed);
            }
        }
    }

    private static void MultiplyPanel(DenseMatrix a, DenseMatrix b, DenseMatrix c, int column, Vector<double>[] packed)
    {
        int width = packed.Length / b.Rows;
        for (int k = 0; k < b.Rows; k++)
        {
            for (int part = 0; part < width; part++)
            {
                int at = (k * b.Stride) + column + (part % 3 * Vector<double>.Count);
                packed[(k * width) + part] = new(part < 3 ? b.High : b.Low!, at);
            }
        }

        fixed (Vector<double>* panel = packed)
        fixed (
            double* aHigh = a.High,
                aLow = a.Low,
                cHigh = c.High,
                cLow = c.Low
        )
        {
            for (int row = 0; row < a.Rows; row += cLow is null ? DenseMatrix.RowBlock : 1)
            {
                int from = row * a.Stride;
                int to = (row * c.Stride) + column;
                if (cLow is null)
                {
                    FourRows(aHigh + from, a.Stride, a.IsSparse, panel, b.Rows, cHigh + to, c.Stride);
                }
                else
                {
                    PreciseRow(aHigh + from, aLow + from, panel, b.Rows, cHigh + to, cLow + to);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourRows(
        double* a,
        nint aStride,
        bool isSparse,
        Vector<double>* b,
        int length,
        double* c,
        nint cStride
    )
    {
        Vector<double> c00 = new(Bias),
            c01 = c00,
            c02 = c00,
            c10 = c00,
            c11 = c00,
            c12 = c00;
        Vector<double> c20 = c00,
            c21 = c00,
            c22 = c00,
            c30 = c00,
            c31 = c00,
            c32 = c00;
        for (double* end = a + length; a < end; a++, b += 3)
        {
            if (isSparse && a[0] + a[aStride] + (a[2 * aStride] + a[3 * aStride]) == 0)
            {
                continue;
            }

            Vector<double> b0 = b[0],
                b1 = b[1],
                b2 = b[2];
            AddRow(a[0], b0, b1, b2, ref c00, ref c01, ref c02);
            AddRow(a[aStride], b0, b1, b2, ref c10, ref c11, ref c12);
            AddRow(a[2 * aStride], b0, b1, b2, ref c20, ref c21, ref c22);
            AddRow(a[3 * aStride], b0, b1, b2, ref c30, ref c31, ref c32);
        }

        StoreRow(c, c00, c01, c02);
        StoreRow(c + cStride, c10, c11, c12);
        StoreRow(c + (2 * cStride), c20, c21, c22);
        StoreRow(c + (3 * cStride), c30, c31, c32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(
        double a,
        Vector<double> b0,
        Vector<double> b1,
        Vector<double> b2,
        ref Vector<double> c0,
        ref Vector<double> c1,
        ref Vector<double> c2
    )
    {
        var factor = new Vector<double>(a);
        c0 = Vector.MultiplyAddEstimate(factor, b0, c0);
        c1 = Vector.MultiplyAddEstimate(factor, b1, c1);
        c2 = Vector.MultiplyAddEstimate(factor, b2, c2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRow(double* c, Vector<double> c0, Vector<double> c1, Vector<double> c2)
    {
        Rescale(c0, c0).Store(c);
        Rescale(c1, c1).Store(c + Vector<double>.Count);
        Rescale(c2, c2).Store(c + (2 * Vector<double>.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Rescale(Vector<double> part, Vector<double> whole) =>
        (part & Vector.GreaterThan<double>(whole, new(Floor))) * Unscale;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PreciseRow(
        double* aHigh,
        double* aLow,
        Vector<double>* b,
        int length,
        double* cHigh,
        double* cLow
    )
    {
        Vector<double> s0 = default,
            s1 = default,
            s2 = default,
            e0 = default,
            e1 = default,
            e2 = default;
        for (int k = 0; k < length; k++, b += 6)
        {
            if (aHigh[k] != 0)
            {
                Vector<double> high = new(aHigh[k]),
                    low = new(aLow[k]);
                AddPrecisely(high, low, b[0], b[3], ref s0, ref e0);
                AddPrecisely(high, low, b[1], b[4], ref s1, ref e1);
                AddPrecisely(high, low, b[2], b[5], ref s2, ref e2);
            }
        }

        int width = Vector<double>.Count;
        StorePrecisely(s0, e0, cHigh, cLow);
        StorePrecisely(s1, e1, cHigh + width, cLow + width);
        StorePrecisely(s2, e2, cHigh + (2 * width), cLow + (2 * width));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPrecisely(
        Vector<double> aHigh,
        Vector<double> aLow,
        Vector<double> bHigh,
        Vector<double> bLow,
        ref Vector<double> sum,
        ref Vector<double> error
    )
    {
        var product = aHigh * bHigh;
        var rest = Vector.FusedMultiplyAdd(aHigh, bHigh, -product);
        rest = Vector.MultiplyAddEstimate(aHigh, bLow, Vector.MultiplyAddEstimate(aLow, bHigh, rest));
        var total = sum + product;
        var part = total - sum;
        error += (sum - (total - part)) + (product - part) + rest;
        sum = total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePrecisely(Vector<double> sum, Vector<double> error, double* high, double* low)
    {
        var total = sum + error;
        Rescale(total, total).Store(high);
        Rescale(error - (total - sum), total).Store(low);
    }
}
