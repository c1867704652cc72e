using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// What one step adds to a solver's totals, by Radau's quadrature on its stages. It is worked out over the whole step
/// and over its halves, and the difference takes part in the control of the step.
/// </summary>
/// <param name="solver">Whose totals they are.</param>
/// <param name="panel">The rates.</param>
internal sealed class StepIntegrals(ForwardSolver solver, Panel panel)
{
    private const int MomentCount = 3;

    /// <summary>The moments, then the time in each state, then each term's total.</summary>
    private double[] whole = [];
    private double[] halves = [];
    private double totalTime;

    public bool AreWanted => solver.Accumulates || solver.Target is not null;

    private int FirstTerm => MomentCount + panel.System.Size;

    public void Restart() => totalTime = 0;

    public void Begin()
    {
        int length = solver.Accumulates ? FirstTerm + panel.Terms.Length : MomentCount;
        StageSystem.Reserve(ref whole, length);
        StageSystem.Reserve(ref halves, length);
        whole.AsSpan(0, length).Clear();
        halves.AsSpan(0, length).Clear();
    }

    /// <summary>Adds the integrals over the step for which the system has been prepared.</summary>
    /// <param name="stages">Its stages.</param>
    /// <param name="elapsed">When it begins, since the epoch.</param>
    /// <param name="length">Its length.</param>
    /// <param name="isHalf">False for the whole step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vector512<double>[] stages, double elapsed, double length, bool isHalf)
    {
        var (system, sums) = (panel.System, isHalf ? halves : whole);
        var times = Vector512.Create(elapsed) + (Radau.Nodes * length);
        if (solver.Target is { } target)
        {
            Vector512<double> hits = default;
            for (int place = 0; place < system.Size; place++)
            {
                hits += target(system.States[place]) ? system.FlowInto(place, stages) : default;
            }

            var spread = times - Vector512.Create(solver.Centre);
            sums[0] += Radau.Dot(hits, Radau.Weights);
            sums[1] += Radau.Dot(hits, Radau.Weights * times);
            sums[2] += Radau.Dot(hits, Radau.Weights * spread * spread);
        }

        if (!solver.Accumulates)
        {
            return;
        }

        var weights = Radau.Weights * Discounts(times);
        for (int place = 0; place < system.Size; place++)
        {
            sums[MomentCount + place] += length * Radau.Dot(weights, stages[place]);
        }

        var terms = panel.Terms;
        var courses = system.Courses;
        for (int i = 0, first = FirstTerm; i < terms.Length; i++)
        {
            var (_, factor, curve) = terms[i].Fitted;
            sums[first + i] += Radau.Dot(weights * (courses[curve] * factor), stages[system.PlaceOf(terms[i].State)]);
        }
    }

    /// <summary>How far the whole step is from its halves.</summary>
    /// <param name="floor">The mass below which entries are held absolutely.</param>
    /// <param name="elapsed">When the step ends, since the epoch.</param>
    /// <param name="length">Its length.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepError Compare(double floor, double elapsed, double length)
    {
        double relative = 0;
        for (int k = 0; k < MomentCount && solver.Target is not null; k++)
        {
            // Mass that arrives at once, as under an infinite rate, has moments that are all rounding.
            double rounding = ((1e-5 * Math.Abs(halves[0])) + floor) * Math.Pow(length, k);
            relative = Math.Max(
                relative,
                Gap(k) / (Math.Abs(halves[k]) + Math.Abs(solver.Moments[k]) + rounding + 1e-300)
            );
        }

        if (!solver.Accumulates)
        {
            return new(0, relative);
        }

        var system = panel.System;
        double discount = Math.Exp(-solver.DiscountRate * solver.Origin);
        double leastTime = Math.Max(floor * discount * Math.Min(elapsed, 1 / solver.DiscountRate), 1e-300);
        var (summed, added) = (0.0, 0.0);
        for (int place = 0; place < system.Size; place++)
        {
            double time = Math.Abs(halves[MomentCount + place]);
            (summed, added) = (summed + Gap(MomentCount + place), added + time);
            relative = Math.Max(
                relative,
                Gap(MomentCount + place) / (time + solver.Times[system.States[place]] + leastTime)
            );
        }

        var terms = panel.Terms;
        for (int i = 0, first = FirstTerm; i < terms.Length; i++)
        {
            var (state, (term, factor, _)) = terms[i];
            if (term.Counter != Term.Uncounted)
            {
                double time = (1e-3 * Math.Abs(halves[MomentCount + system.PlaceOf(state)])) + leastTime;
                double size = Math.Abs(halves[first + i]) + Math.Abs(solver.Counters[term.Counter]);
                relative = Math.Max(relative, Gap(first + i) / (size + (Math.Abs(factor) * time) + 1e-300));
            }
        }

        return new(summed / Math.Max(totalTime + added, Rounding.Negligible), relative);
    }

    /// <summary>Adds the halves to the solver's totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit()
    {
        for (int k = 0; k < MomentCount && solver.Target is not null; k++)
        {
            solver.Moments.Add(k, halves[k]);
        }

        if (!solver.Accumulates)
        {
            return;
        }

        var states = panel.System.States;
        for (int place = 0; place < states.Length; place++)
        {
            solver.Times.Add(states[place], halves[MomentCount + place]);
            totalTime += halves[MomentCount + place];
        }

        var terms = panel.Terms;
        for (int i = 0, first = FirstTerm; i < terms.Length; i++)
        {
            if (terms[i].Fitted.Term.Counter != Term.Uncounted)
            {
                solver.Counters.Add(terms[i].Fitted.Term.Counter, halves[first + i]);
            }
        }
    }

    private double Gap(int index) => Math.Abs(whole[index] - halves[index]);

    private Vector512<double> Discounts(Vector512<double> elapsed)
    {
        var discounts = Vector512<double>.One;
        for (int stage = 0; stage < Radau.Stages && solver.DiscountRate > 0; stage++)
        {
            discounts = discounts.WithElement(stage, Math.Exp(-solver.DiscountRate * (solver.Epoch + elapsed[stage])));
        }

        return discounts;
    }
}
