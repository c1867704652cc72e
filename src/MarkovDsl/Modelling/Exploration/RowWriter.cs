using System.Runtime.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// The second pass of exploration: runs the rules again on the numbered states and writes the rows where they belong.
/// Running them twice is quicker than storing and reordering the transitions, and takes no memory beyond the chain's.
/// </summary>
internal sealed class RowWriter<TState>
    where TState : notnull
{
    private const int StatesPerThread = 2048;
    private const int StatesPerBatch = 32;

    /// <summary>From this many moves on, the memory that packed targets save is worth unpacking them for some questions.</summary>
    private const int LeastPacked = 1 << 20;

    private readonly Explorer<TState> model;
    private readonly StateSpace<TState> space;
    private readonly int[] rowStart;
    private readonly ushort[]? down;
    private readonly RewardColumn[] rewards;
    private readonly List<(int State, double Rate, int Rule)> loops = [];
    private readonly int[]? columns;
    private readonly PackedColumns? packed;

    /// <summary>For each entry, its code in the palette or, if there is none, its rule.</summary>
    private readonly ushort[] codes;
    private RatePalette? palette = new();
    private double[] rates = [];

    public RowWriter(Explorer<TState> model, StateSpace<TState> space, int moves)
    {
        this.model = model;
        this.space = space;
        rowStart = new int[space.Count + 1];
        columns = moves < LeastPacked ? GC.AllocateUninitializedArray<int>(moves) : null;
        packed = columns is null ? new(rowStart, moves) : null;
        codes = GC.AllocateUninitializedArray<ushort>(moves);
        down = model.IsDown is null ? null : new ushort[space.Count];
        rewards = Array.ConvertAll(model.Rewards, _ => new RewardColumn(space.Count));
    }

    public (TransitionTable Table, StateLabels Labels) Write(int? root, WorkerTeam team, SolveContext context)
    {
        if (!WriteRows(team, context))
        {
            palette = null;
            rates = GC.AllocateUninitializedArray<double>(codes.Length);
            loops.Clear();
            WriteRows(team, context);
        }

        int count = rowStart[^1];
        if (count + loops.Count != codes.Length)
        {
            throw Unrepeatable();
        }

        ushort[] kept = Trimmed(codes, count);
        var values = palette is null
            ? Trimmed(rates, count)
            : new PaletteVector<double>([.. palette.Entries.Select(e => e.Rate)], kept);
        RateMatrix matrix = packed is null
            ? new(rowStart, Trimmed(columns!, count), values) { Root = root }
            : new(rowStart, packed, values) { Root = root };
        var flows = new PaletteVector<int>(
            palette is null ? model.FlowOfRule : [.. palette.Entries.Select(e => model.FlowOfRule[e.Rule])],
            kept
        );
        var labels = new StateLabels(
            down is null ? default(PaletteVector<bool>?) : new PaletteVector<bool>([false, true], down),
            [.. model.Rewards.Select(reward => reward.Name)],
            [.. rewards.Select(reward => reward.Finish())]
        );
        return (new(new(matrix, flows), Loops(), model.FlowNames), labels);
    }

    private static T[] Trimmed<T>(T[] items, int count) => items.Length == count ? items : items[..count];

    private static ModelException Unrepeatable() =>
        new(
            "A rule gave different moves when it was run again in the same state. Rules run more than once and on several "
                + "threads, so they must depend on nothing but the state and the model's parameters."
        );

    private NamedMatrix? Loops()
    {
        int[] states = [.. loops.Select(loop => loop.State)];
        return states.Length == 0
            ? null
            : new(
                new RowLayout(space.Count, states, states).Fill([.. loops.Select(loop => loop.Rate)]),
                loops.Select(loop => model.FlowOfRule[loop.Rule]).ToArray()
            );
    }

    /// <summary>False if it stopped because the palette is full.</summary>
    private bool WriteRows(WorkerTeam team, SolveContext context)
    {
        int threads = space.Count > StatesPerThread ? team.Count : 1;
        var chunks = new Chunk[threads];
        long reported = 0;
        for (int first = 0; first < space.Count; first += threads * StatesPerThread)
        {
            if (Environment.TickCount64 - reported > 50)
            {
                context.Report("Writing transitions", first, (double)first / space.Count);
                reported = Environment.TickCount64;
            }

            ForEach(worker =>
                Fill(chunks[worker] ??= new(this), (int)Math.Min(space.Count, first + ((long)worker * StatesPerThread)))
            );
            if (palette?.IsFull == true)
            {
                return false;
            }

            long offset = rowStart[first];
            foreach (var chunk in chunks)
            {
                chunk.Offset = (int)offset;
                offset += chunk.Count;
                loops.AddRange(chunk.Loops);
            }

            ForEach(offset <= codes.Length ? worker => Store(chunks[worker]) : throw Unrepeatable());
        }

        return true;

        void ForEach(Action<int> work)
        {
            if (threads == 1)
            {
                work(0);
            }
            else
            {
                team.Run(work);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Chunk chunk, int first)
    {
        (chunk.First, chunk.End, chunk.Count) = (first, Math.Min(space.Count, first + StatesPerThread), 0);
        chunk.Loops.Clear();
        var moves = chunk.Moves;
        Span<int> ends = stackalloc int[StatesPerBatch];
        for (; first < chunk.End; first += StatesPerBatch)
        {
            var states = chunk.States.AsSpan(0, Math.Min(StatesPerBatch, chunk.End - first));
            space.CopyTo(first, states);
            moves.Count = 0;
            for (int i = 0; i < states.Length; i++)
            {
                model.Rules.Expand(states[i], moves, model.IsDiscrete);
                ends[i] = moves.Count;
                down?[first + i] = Labelling.IsDown(states[i], model.IsDown!) ? (ushort)1 : (ushort)0;
                for (int r = 0; r < rewards.Length; r++)
                {
                    rewards[r]
                        .Set(first + i, Labelling.Reward(states[i], model.Rewards[r].Name, model.Rewards[r].Value));
                }
            }

            Append(chunk, first, ends[..states.Length]);
        }
    }

    /// <summary>Turns a batch's moves into entries. Row ends count from the chunk's start until it is stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Append(Chunk chunk, int first, ReadOnlySpan<int> ends)
    {
        var moves = chunk.Moves;
        int count = chunk.Count;
        chunk.Reserve(count + moves.Count);
        var targets = chunk.Columns.AsSpan(count, moves.Count);
        space.IndicesOf(moves.Targets.AsSpan(0, moves.Count), targets);
        var (moveRates, moveRules, cache) = (moves.Rates, moves.Rules, chunk.Cache);
        var (newColumns, newCodes, newRates) = (chunk.Columns, chunk.Codes, chunk.Rates);
        for (int i = 0, move = 0; i < ends.Length; rowStart[first + ++i] = count)
        {
            for (; move < ends[i]; move++)
            {
                int target = targets[move] >= 0 ? targets[move] : throw Unrepeatable();
                if (target == first + i)
                {
                    chunk.Loops.Add((target, moveRates[move], moveRules[move]));
                    continue;
                }

                newColumns[count] = target;
                newRates[count] = moveRates[move];
                newCodes[count++] = cache?.CodeOf(moveRules[move], moveRates[move]) ?? (ushort)moveRules[move];
            }
        }

        chunk.Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Chunk chunk)
    {
        Array.Copy(chunk.Codes, 0, codes, chunk.Offset, chunk.Count);
        if (palette is null)
        {
            Array.Copy(chunk.Rates, 0, rates, chunk.Offset, chunk.Count);
        }

        for (int state = chunk.First; state < chunk.End; state++)
        {
            rowStart[state + 1] += chunk.Offset;
        }

        var targets = chunk.Columns.AsSpan(0, chunk.Count);
        if (packed is null)
        {
            targets.CopyTo(columns.AsSpan(chunk.Offset));
        }
        else
        {
            packed.Store((chunk.First, chunk.End), chunk.Offset, targets);
        }
    }

    /// <summary>One thread's rows, until it is known where in the matrix they go.</summary>
    private sealed class Chunk(RowWriter<TState> writer)
    {
        public int First,
            End,
            Count,
            Offset;
        public int[] Columns = [];
        public ushort[] Codes = [];
        public double[] Rates = [];

        public TState[] States { get; } = new TState[StatesPerBatch];

        public Moves<TState> Moves { get; } = new();

        public List<(int State, double Rate, int Rule)> Loops { get; } = [];

        public RatePalette.Cache? Cache { get; } =
            writer.palette is null ? null : new(writer.palette, writer.codes.Length);

        public void Reserve(int entries)
        {
            if (entries > Columns.Length)
            {
                Array.Resize(ref Columns, 2 * entries);
                Array.Resize(ref Codes, 2 * entries);
                Array.Resize(ref Rates, 2 * entries);
            }
        }
    }
}
