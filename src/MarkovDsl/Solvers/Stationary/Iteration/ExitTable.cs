using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>The exit rate and the mean stay of each state, by blocks of eight, of which rules give few distinct ones.</summary>
internal sealed unsafe class ExitTable
{
    private const int Width = InflowSegment.Width;

    private readonly PaddedVector rates;
    private readonly int[] places;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ExitTable(ReadOnlySpan<double> exitRates)
    {
        (rates, places) = BlockTable.Of(exitRates, exit => exit);
        var stays = new PaddedVector(rates.Values);
        foreach (ref double value in stays.Values)
        {
            Slowest = value > 0 ? Math.Min(Slowest, value) : Slowest;
            value = value > 0 ? 1 / value : 0;
        }

        MeanStays = (stays, places);
    }

    public (PaddedVector Table, int[] Places) MeanStays { get; }

    /// <summary>The least exit rate.</summary>
    public double Slowest { get; } = double.PositiveInfinity;

    public double this[int state]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rates.Pointer[places[state / Width] + (state % Width)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> OfBlock(int block) => Vector512.Load(rates.Pointer + places[block]);
}
