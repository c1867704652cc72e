using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// The rows of a chain whose transitions are listed, each with a constant or a function. A transition's counter is its
/// place in <see cref="Transitions"/>. Immutable, so it may be read from many threads.
/// </summary>
internal sealed class ListedRates : VaryingSource
{
    private readonly VaryingLaw law;
    private readonly int[] rowStart;
    private readonly Entry[] entries;
    private readonly bool[] varies;

    public ListedRates(VaryingLaw law, int size)
    {
        this.law = law;
        var all = law.Transitions;
        int[] kept =
        [
            .. Enumerable.Range(0, all.Count).Where(i => law.Kept?[i] != false && law.Rates[i] is not (0, null)),
        ];
        Transitions = kept.Length == all.Count ? all : all.Pick(kept);
        Rates = kept.Length == all.Count ? law.Rates : Array.ConvertAll(kept, i => law.Rates[i]);
        var counters = new int[all.Count];
        Array.Fill(counters, Term.Uncounted);
        var hasRow = new bool[size];
        for (int counter = 0; counter < kept.Length; counter++)
        {
            counters[kept[counter]] = counter;
            hasRow[all.From[kept[counter]]] = true;
        }

        // In steps, a row that has lost some of its moves must still have been a distribution.
        var layout = new Solvers.Matrices.RowLayout(size, all.From, all.To, i =>
            counters[i] != Term.Uncounted || (law.IsDiscrete && hasRow[all.From[i]])
        );
        entries = Array.ConvertAll(layout.Order, i => new Entry(law.Rates[i], all.To[i], counters[i], i));
        (rowStart, varies) = (new int[size + 1], new bool[size]);
        foreach (var entry in entries)
        {
            rowStart[all.From[entry.Index] + 1]++;
            varies[all.From[entry.Index]] |= entry.Rate.Function is not null;
        }

        for (int state = 0; state < size; state++)
        {
            rowStart[state + 1] += rowStart[state];
        }
    }

    /// <summary>The transitions that are left and can happen.</summary>
    public TransitionList Transitions { get; }

    /// <summary>The rate of each.</summary>
    public VaryingRate[] Rates { get; }

    public bool IsDiscrete => law.IsDiscrete;

    public override int StateCount => varies.Length;

    public override double[] Breakpoints => law.Breakpoints;

    public override string NameOf(int state) => law.NameOf(state);

    public override bool Varies(int state) => varies[state] || law.Guard is not null;

    /// <summary>True if a state's row is read with a move that has been taken out.</summary>
    public bool HasLostMove(int state)
    {
        foreach (var entry in RowOf(state))
        {
            if (law.Kept?[entry.Index] == false)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int state, double time, VaryingRow row)
    {
        law.Guard?.Invoke(state, time);
        var (moving, written) = (default(Sum), 0.0);
        bool isDiscrete = law.IsDiscrete;
        var own = RowOf(state);
        foreach (ref readonly var entry in own)
        {
            double rate = entry.Rate.Function is null ? entry.Rate.Constant : Call(entry, time);
            if (!(rate >= 0) || (isDiscrete && !Validation.IsRate(rate)))
            {
                throw BadRate(entry.Index, rate, time);
            }

            if (entry.Counter != Term.Uncounted)
            {
                row.Add(entry.Target, rate, entry.Counter);
            }

            if (isDiscrete)
            {
                moving.Add(entry.Target == state ? 0 : rate);
                written += entry.Target == state ? rate : 0;
            }
        }

        if (isDiscrete && ProbabilitySum.Stay(moving, written, own.Length) is null)
        {
            throw BadRow(state, time, moving.Value + written, written > 0);
        }
    }

    /// <summary>A fault with the time at which it holds.</summary>
    public ModelException Timed(double time, ModelException fault) => new($"{When(time)}t{fault.Message[1..]}");

    private ReadOnlySpan<Entry> RowOf(int state) =>
        entries.AsSpan(rowStart[state], rowStart[state + 1] - rowStart[state]);

    private double Call(in Entry entry, double time)
    {
        try
        {
            return entry.Rate.Function!(time);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Threw(entry.Index, time, error);
        }
    }

    private ModelException Threw(int index, double time, Exception error)
    {
        string name = law.Transitions.NameOf(index) is { } given ? $" '{given}'" : "";
        return Validation.Threw($"{When(time)}the transition{name}", NameOf(law.Transitions.From[index]), error);
    }

    private ModelException BadRate(int index, double rate, double time)
    {
        var all = law.Transitions;
        var (from, to) = (NameOf(all.From[index]), NameOf(all.To[index]));
        return Timed(time, Validation.BadRate(all.NameOf(index), from, to, rate, law.IsDiscrete));
    }

    private ModelException BadRow(int state, double time, double total, bool hasLoop)
    {
        var words = RowOf(state)
            .ToArray()
            .Select(entry =>
            {
                double chance = entry.Rate.Function is null ? entry.Rate.Constant : Call(entry, time);
                return Validation.Entry(chance, NameOf(entry.Target), law.Transitions.NameOf(entry.Index));
            });
        return Timed(time, Validation.BadRow(NameOf(state), total, hasLoop, words));
    }

    private string When(double time) => $"At {(law.IsDiscrete ? "step" : "time")} {TextTable.Number(time)}, ";

    /// <summary>A transition in its row, with its place among those that are left and among all of the law's.</summary>
    private readonly record struct Entry(VaryingRate Rate, int Target, int Counter, int Index);
}
