using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MarkovDsl.Kernels.Inflows;

/// <summary>Eight entries into the states of one block, from eight states in a row.</summary>
/// <param name="Source">The first of those sources. It may lie up to seven places before state 0.</param>
/// <param name="Rates">Where the eight rates are in the segment's table. A rate is 0 where there is no entry.</param>
internal readonly record struct Group(int Source, int Rates);

/// <summary>How a block's new values follow from its inflows, its old values and its states' own numbers.</summary>
internal interface IUpdate
{
    static abstract Vector512<double> Apply(
        Vector512<double> inflow,
        Vector512<double> before,
        Vector512<double> own,
        Vector512<double> factor,
        Vector512<double> floor
    );
}

/// <summary>The vectors and numbers of one pass over a matrix.</summary>
/// <param name="From">The values that flow.</param>
/// <param name="To">Where the new values go, which may be the same vector.</param>
/// <param name="Own">A number for each state, as <see cref="BlockTable.Of"/> gives it.</param>
/// <param name="Factor">Handed to the update.</param>
/// <param name="Floor">Handed to the update.</param>
/// <param name="IsForward">The direction in which blocks are taken.</param>
internal readonly record struct Pass(
    PaddedVector From,
    PaddedVector To,
    (PaddedVector Table, int[] Places) Own,
    double Factor,
    double Floor,
    bool IsForward
);

/// <summary>
/// The entries into a range of states, by blocks of eight. Where states are numbered by their fields, neighbours are
/// entered from neighbours, so most entries fall into groups that are one vector load and one multiply-add each, and
/// few groups differ in their rates. The entries of an irregular block are kept loose instead.
/// </summary>
/// <param name="First">The first block.</param>
/// <param name="GroupStart">For each block, where its groups begin. Each has an even number of them.</param>
/// <param name="Groups">The groups.</param>
/// <param name="Table">Each distinct set of eight rates.</param>
/// <param name="LooseStart">For each state, where its loose entries begin; null if the segment has none.</param>
/// <param name="Loose">The loose entries.</param>
internal sealed unsafe record InflowSegment(
    int First,
    int[] GroupStart,
    Group[] Groups,
    PaddedVector Table,
    int[]? LooseStart,
    (int Source, double Rate)[] Loose
)
{
    public const int Width = 8;

    /// <summary>Updates some blocks of one window. Bit b % 64 of the result tells whether block b now holds mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public ulong Update<TUpdate>(in Pass pass, int firstBlock, int blocks)
        where TUpdate : IUpdate
    {
        if (
            LooseStart is not { } starts
            || starts[(firstBlock - First) * Width] == starts[(firstBlock + blocks - First) * Width]
        )
        {
            return UpdateGroups<TUpdate>(pass, firstBlock, blocks, null);
        }

        const int Part = PaddedVector.Chunk / Width;
        double* flows = stackalloc double[PaddedVector.Chunk];
        ulong holding = 0;
        for (int done = 0; done < blocks; done += Part)
        {
            int block = pass.IsForward ? firstBlock + done : firstBlock + blocks - Part - done;
            SumLoose(starts.AsSpan((block - First) * Width, PaddedVector.Chunk + 1), pass.From.Pointer, flows);
            holding |= UpdateGroups<TUpdate>(pass, block, Part, flows - ((nint)block * Width));
        }

        return holding;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong UpdateGroups<TUpdate>(in Pass pass, nint block, nint blocks, double* loose)
        where TUpdate : IUpdate
    {
        double* x = pass.From.Pointer,
            y = pass.To.Pointer,
            table = Table.Pointer,
            own = pass.Own.Table.Pointer;
        Vector512<double> factor = Vector512.Create(pass.Factor),
            floor = Vector512.Create(pass.Floor);
        nint step = pass.IsForward ? 1 : -1,
            end = pass.IsForward ? block + blocks : block - 1;

        // Each group reads on where the last block's left off, in more streams than the processor follows by itself.
        double* ahead = x + (step * 12 * Width);
        ulong holding = 0;
        fixed (
            int* ownStarts = GroupStart,
                places = pass.Own.Places
        )
        fixed (Group* groups = Groups)
        {
            int* starts = ownStarts - First;
            for (block = pass.IsForward ? block : block + blocks - 1; block != end; block += step)
            {
                Vector512<double> even = default,
                    odd = default;
                for (Group* group = groups + starts[block], last = groups + starts[block + 1]; group < last; group += 2)
                {
                    if (Sse.IsSupported)
                    {
                        Sse.Prefetch0(ahead + group[0].Source);
                        Sse.Prefetch0(ahead + group[1].Source);
                    }

                    even = Vector512.MultiplyAddEstimate(
                        Vector512.Load(x + group[0].Source),
                        Vector512.Load(table + group[0].Rates),
                        even
                    );
                    odd = Vector512.MultiplyAddEstimate(
                        Vector512.Load(x + group[1].Source),
                        Vector512.Load(table + group[1].Rates),
                        odd
                    );
                }

                if (loose is not null)
                {
                    odd += Vector512.Load(loose + (block * Width));
                }

                var after = TUpdate.Apply(
                    even + odd,
                    Vector512.Load(x + (block * Width)),
                    Vector512.Load(own + places[block]),
                    factor,
                    floor
                );
                after.Store(y + (block * Width));
                holding |= (after.AsInt64() != Vector512<long>.Zero ? 1UL : 0) << (int)block;
            }
        }

        return holding;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumLoose(Span<int> starts, double* values, double* flows)
    {
        ref var loose = ref MemoryMarshal.GetArrayDataReference(Loose);
        nint at = starts[0];
        for (int state = 1; state < starts.Length; state++)
        {
            double sum = 0;
            for (nint end = starts[state]; at < end; at++)
            {
                sum += values[Unsafe.Add(ref loose, at).Source] * Unsafe.Add(ref loose, at).Rate;
            }

            flows[state - 1] = sum;
        }
    }
}
