using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Follows a chain whose probabilities vary by step: x(k + 1) = x(k) P(k), over the states that hold mass. Each flow is
/// taken from one compensated sum and given to another, so that a million steps with tiny probabilities lose no digits.
/// </summary>
internal sealed class StepRecursion(VaryingSource source, double[] start, double origin, SolveContext context)
    : ForwardSolver(source, start, origin, context)
{
    private readonly VaryingRow row = new();
    private readonly List<int> touched = [];
    private Next[] next = [];

    /// <summary>All the mass that has changed state so far.</summary>
    private double moved;

    /// <summary>The weight of the state at a step, if that is not simply its discount.</summary>
    public Func<long, double>? StateWeight { get; init; }

    /// <summary>The weight of the move from a step to the next, if that is not simply its discount.</summary>
    public Func<long, double>? MoveWeight { get; init; }

    public override Accuracy Accuracy =>
        new(
            SolverMethod.Uniformization,
            (32 * (1 + Math.Sqrt(moved)) * Rounding.Unit) + Dropped,
            isProven: false,
            Steps
        );

    /// <summary>Adds the present step's states to the totals, which otherwise end before it. No probability is read.</summary>
    public void CountLastStep()
    {
        double weight = WeightOf(StateWeight);
        foreach (int state in Holdings.Occupied)
        {
            Occupy(state, weight * Holdings[state]);
        }
    }

    protected override bool Advance(double time, Func<bool>? isDone)
    {
        while (Time < time)
        {
            Step();
            if (isDone?.Invoke() == true)
            {
                return true;
            }
        }

        return false;
    }

    private double WeightOf(Func<long, double>? given) =>
        given?.Invoke((long)Time) ?? (DiscountRate == 0 ? 1 : Math.Pow(1 + DiscountRate, -Time));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        var (stateWeight, moveWeight) = Accumulates ? (WeightOf(StateWeight), WeightOf(MoveWeight)) : (0, 0);
        int terms = 0;
        foreach (int state in Holdings.Occupied)
        {
            Occupy(state, stateWeight * Holdings[state]);
            if (TryRead(state, isRewards: false))
            {
                Spread(state, moveWeight);
                terms += row.Count + 1;
            }
        }

        foreach (int state in touched)
        {
            ref var entry = ref next[state];
            Holdings.Set(state, entry.Mass.Value);
            entry = new() { Remainder = Holdings[state] > 0 ? entry.Mass.Remainder : 0 };
        }

        touched.Clear();
        Holdings.Prune();
        Time++;
        CountStep(RowReader.OperationsPerTerm * (terms + 1));
    }

    private void Occupy(int state, double weighted)
    {
        if (weighted == 0)
        {
            return;
        }

        Times.Add(state, weighted);
        if (TryRead(state, isRewards: true))
        {
            for (int i = 0; i < row.Count; i++)
            {
                Counters.Add(row.Terms[i].Counter, weighted * row.Values[i]);
            }
        }
    }

    private bool TryRead(int state, bool isRewards)
    {
        row.Clear();
        if (Holdings[state] == 0)
        {
            return false;
        }

        try
        {
            if (isRewards)
            {
                Source.ReadRewards(state, Time, row);
            }
            else
            {
                Source.Read(state, Time, row);
            }

            return true;
        }
        catch (ModelException fault)
        {
            Drop(state, fault);
            return false;
        }
    }

    /// <summary>Moves a state's mass by the row that has just been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int state, double weight)
    {
        double mass = Holdings[state];
        var left = new Sum(mass, Entry(state).Remainder);
        var staying = new Sum(1, 0);
        var (likeliest, highest) = (state, 0.0);
        var terms = row.Terms;
        var chances = row.Values;
        for (int i = 0; i < terms.Length; i++)
        {
            double flow = mass * chances[i];
            if (weight != 0 && terms[i].Counter != Term.Uncounted)
            {
                Counters.Add(terms[i].Counter, weight * flow);
            }

            if (flow > 0 && terms[i].Leaves(state))
            {
                Move(terms[i].Target, flow);
                left.Add(-flow);
                staying.Add(-chances[i]);
                if (chances[i] > highest)
                {
                    (likeliest, highest) = (terms[i].Target, chances[i]);
                }
            }
        }

        if (staying.Value < 0.5)
        {
            // A small rest is a product, not a difference. One that is only rounding is nothing.
            double kept = staying.Value > 8 * Rounding.Unit ? mass * staying.Value : 0;
            left.Add(-kept);
            Entry(likeliest).Mass.Add(left.Value);
            left = new(kept, 0);
        }

        ref var own = ref Entry(state);
        own.Mass.Add(left.Value);
        own.Mass.Add(left.Remainder);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int target, double flow)
    {
        Entry(target).Mass.Add(flow);
        moved += flow;
        if (Target?.Invoke(target) == true)
        {
            double arrival = Elapsed + 1;
            Moments.Add(0, flow);
            Moments.Add(1, flow * arrival);
            Moments.Add(2, flow * (arrival - Centre) * (arrival - Centre));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Next Entry(int state)
    {
        if (state >= next.Length)
        {
            Array.Resize(ref next, Math.Max(Source.StateCount, 2 * state));
        }

        ref var entry = ref next[state];
        if (!entry.IsTouched)
        {
            entry.IsTouched = true;
            touched.Add(state);
        }

        return ref entry;
    }

    /// <summary>A state's mass at the next step, and what its present mass rounds away.</summary>
    private struct Next
    {
        public Sum Mass;
        public double Remainder;
        public bool IsTouched;
    }
}
