using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels;

/// <summary>Eight entries into the states of one block, from eight states in a row.</summary>
/// <param name="Source">The first of those sources. It may lie up to seven places before state 0.</param>
/// <param name="Rates">Where the eight rates are in the segment's table. A rate is 0 where there is no entry.</param>
internal readonly record struct Group(int Source, int Rates);

/// <summary>
/// The entries into a range of states, by blocks of eight. Where states are numbered by their fields, neighbours are
/// entered from neighbours, so most entries fall into groups that are one vector load and one multiply-add each, and
/// few groups differ in their rates. The entries of an irregular block are kept loose instead.
/// </summary>
/// <param name="GroupStart">For each block, where its groups begin.</param>
/// <param name="Groups">The groups.</param>
/// <param name="Table">Each distinct set of eight rates. Pinned, with each set on a cache line.</param>
/// <param name="LooseStart">For each state, where its loose entries begin; null if the segment has none.</param>
/// <param name="Loose">The loose entries.</param>
internal sealed record InflowSegment(
    int[] GroupStart, Group[] Groups, double[] Table, int[]? LooseStart, (int Source, double Rate)[] Loose)
{
    public const int Width = 8;

    /// <summary>The flow into each state of a block. There must be eight readable places before and after the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector512<double> Into(int block, double* values)
    {
        ref int starts = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(GroupStart), block);
        ref var groups = ref MemoryMarshal.GetArrayDataReference(Groups);
        ref double table = ref MemoryMarshal.GetArrayDataReference(Table);
        Vector512<double> even = LooseStart is null ? default : LooseInto(block, values), odd = default;
        nint at = starts, end = Unsafe.Add(ref starts, 1);
        for (; at < end - 1; at += 2)
        {
            Group first = Unsafe.Add(ref groups, at), second = Unsafe.Add(ref groups, at + 1);
            even = Vector512.MultiplyAddEstimate(Vector512.Load(values + first.Source), Vector512.LoadUnsafe(ref table, (uint)first.Rates), even);
            odd = Vector512.MultiplyAddEstimate(Vector512.Load(values + second.Source), Vector512.LoadUnsafe(ref table, (uint)second.Rates), odd);
        }

        if (at < end)
        {
            var last = Unsafe.Add(ref groups, at);
            even = Vector512.MultiplyAddEstimate(Vector512.Load(values + last.Source), Vector512.LoadUnsafe(ref table, (uint)last.Rates), even);
        }

        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe Vector512<double> LooseInto(int block, double* values)
    {
        var starts = LooseStart.AsSpan(block * Width, Width + 1);
        ref var loose = ref MemoryMarshal.GetArrayDataReference(Loose);
        Vector512<double> sums = default;
        for (int lane = 0, at = starts[0]; lane < Width && at < starts[Width]; lane++)
        {
            double sum = 0;
            for (int end = starts[lane + 1]; at < end; at++)
            {
                sum += values[Unsafe.Add(ref loose, at).Source] * Unsafe.Add(ref loose, at).Rate;
            }

            sums = Vector512.ConditionalSelect(Vector512.Equals(Vector512<double>.Indices, Vector512.Create((double)lane)), Vector512.Create(sum), sums);
        }

        return sums;
    }
}
