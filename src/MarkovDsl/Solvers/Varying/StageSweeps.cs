using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Resolvents;

namespace MarkovDsl.Solvers.Varying;

/// <summary>How closely the stages of a step must be found.</summary>
/// <param name="Moving">The mass that can move.</param>
/// <param name="Summed">The error allowed in the 1-norm, as a share of that.</param>
/// <param name="Relative">The relative error allowed in each entry.</param>
/// <param name="Floor">What is added to each entry before that is applied.</param>
internal readonly record struct StageGoal(double Moving, double Summed, double Relative, double Floor);

/// <summary>
/// Solves the stage equations by Gauss-Seidel sweeps over the states, forwards and backwards in turn. Each state's own
/// outflow is implicit, so a fast repair costs nothing: the sweeps needed grow only with how often mass goes round a
/// cycle during the step. Where that is often, Anderson's acceleration takes over.
/// </summary>
/// <param name="system">The states and rates.</param>
/// <param name="count">Is told the operations done.</param>
internal sealed class StageSweeps(StageSystem system, Action<double> count)
{
    private const int MostSweeps = 32;
    private const int MostRefinements = 6;
    private const int MostAccelerated = 150;

    /// <summary>With more firings than this in a step, the rounding of the flows could hide a slow drift.</summary>
    private const double MostFirings = 512;

    /// <summary>Changes up to this are rounding.</summary>
    private const double Settled = 32 * Rounding.Unit;

    private Vector512<double>[] constants = [];
    private Vector512<double>[] bases = [];
    private Radau.Shifted[] inverses = [];
    private Acceleration? acceleration;

    /// <summary>Improves a guess at the stages. False if plain sweeps converge too slowly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(double[] start, Vector512<double>[] stages, StageGoal goal)
    {
        StageSystem.Reserve(ref constants, system.Size);
        StageSystem.Reserve(ref bases, system.Size);
        StageSystem.Reserve(ref inverses, system.Size);
        var exits = system.Exits;
        for (int place = 0; place < exits.Length; place++)
        {
            var (early, late) = (exits[place][0], exits[place][Radau.Stages - 1]);
            inverses[place] = Radau.Near((early + late) / 2);

            // A state that changes little is solved for its change, so that rounding does not make it drift.
            double shift = inverses[place].Shift;
            bases[place] = Vector512.Create(shift <= 2 ? start[place] : 0);
            constants[place] = shift <= 2 ? bases[place] * -shift : Radau.Source * start[place];
        }

        var last = new Change(double.PositiveInfinity, 0, double.PositiveInfinity);
        var lastButOne = last;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            var change = Sweep(stages, isForward: sweep % 2 == 0, goal.Floor);
            double allowed = Math.Max(goal.Summed * goal.Moving, Settled * change.Firings);
            bool isFalling = sweep >= 2 && change.Relative <= lastButOne.Relative / 2;
            bool isEachClose = change.Relative <= 4 * Settled || (isFalling && change.Relative <= goal.Relative);
            if (change.Residual <= allowed && isEachClose)
            {
                return change.Firings <= MostFirings * goal.Moving;
            }

            double ratio = Math.Sqrt(change.Residual / lastButOne.Residual);
            if (sweep >= 8 && change.Residual * Math.Pow(ratio, 2 * (MostSweeps - sweep)) > allowed)
            {
                return false;
            }

            (last, lastButOne) = (change, last);
        }

        return false;
    }

    /// <summary>
    /// Goes on where <see cref="Solve"/> has given up. Slow sweeps magnify their own rounding, so they are used only
    /// to find corrections, from a residual in which each flow is rounded once and none is lost.
    /// </summary>
    public bool Accelerate(double[] start, Vector512<double>[] stages, StageGoal goal)
    {
        if (acceleration?.Size != system.Size)
        {
            acceleration = new(system.Size);
        }

        Array.Clear(bases);
        for (int refinement = 0; refinement < MostRefinements; refinement++)
        {
            FindResidual(start, stages, acceleration.Swept);
            for (int place = 0; place < system.Size; place++)
            {
                double size = Math.Max(start[place], Radau.Magnitude(stages[place]));
                acceleration.Scale.AsSpan(place * Radau.Stages, Radau.Stages).Fill(size + goal.Floor);
            }

            double reduction = Correct(acceleration, goal);
            if (!(reduction < 1e-4))
            {
                return false;
            }

            // The next correction would be smaller than this one by the reduction, magnified as this one was.
            var (summed, relative) = (0.0, 0.0);
            for (int place = 0; place < system.Size; place++)
            {
                stages[place] += acceleration.Correction[place];
                double change = Radau.Magnitude(acceleration.Correction[place]);
                summed += change;
                relative = Math.Max(relative, change / acceleration.Scale[place * Radau.Stages]);
            }

            double share = refinement == 0 && reduction > 0 ? 1 : Math.Min(1, 1e3 * reduction);
            if (share * summed <= Math.Max(goal.Summed, Settled) && share * relative <= goal.Relative)
            {
                return true;
            }
        }

        return false;
    }

    private static Span<double> Flat(Vector512<double>[] vectors) =>
        MemoryMarshal.Cast<Vector512<double>, double>(vectors.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddExactly(ref Vector512<double> high, ref Vector512<double> low, Vector512<double> value)
    {
        var total = high + value;
        var part = total - high;
        low += (high - (total - part)) + (value - part);
        high = total;
    }

    /// <summary>
    /// Solves for the correction that the residual calls for, until its own has fallen by seven digits, and gives that
    /// reduction. It is 0 if the last sweep has shown the stages to be close enough already.
    /// </summary>
    private double Correct(Acceleration work, StageGoal goal)
    {
        Array.Clear(work.Correction);
        work.Mixer.Restart();
        double allowed = Math.Max(goal.Summed, Settled) * goal.Moving;
        var (first, reduction) = (0.0, 1.0);
        for (int iteration = 0; iteration < MostAccelerated && reduction > 1e-7; iteration++)
        {
            work.Correction.CopyTo(work.Swept, 0);
            Sweep(work.Swept, isForward: true, floor: 1);
            var change = Sweep(work.Swept, isForward: false, floor: 1);
            TensorPrimitives.Subtract(Flat(work.Swept), Flat(work.Correction), work.Step);
            double size = work.Mixer.Mix(work.Step, work.Scale);
            count(work.Mixer.Operations);
            if (Math.Max(change.Residual, Settled * change.Firings) <= allowed && size <= goal.Relative / 8)
            {
                work.Swept.CopyTo(work.Correction, 0);
                return 0;
            }

            TensorPrimitives.Add(Flat(work.Correction), work.Step, Flat(work.Correction));
            first = iteration == 0 ? size : first;
            reduction = first == 0 ? 0 : size / first;
        }

        return reduction;
    }

    /// <summary>Makes the constants of the sweeps inflow - outflow - W (Y - y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindResidual(double[] start, Vector512<double>[] stages, Vector512<double>[] low)
    {
        Array.Clear(low);
        for (int place = 0; place < system.Size; place++)
        {
            constants[place] = StageMatrix.Times(Radau.Derivative, Vector512.Create(start[place]) - stages[place]);
        }

        var courses = system.Courses;
        for (int place = 0; place < system.Size; place++)
        {
            foreach (var (from, curve, factor) in system.Into(place))
            {
                var flow = courses[curve] * factor * stages[from];
                AddExactly(ref constants[place], ref low[place], flow);
                AddExactly(ref constants[from], ref low[from], -flow);
            }
        }

        for (int place = 0; place < system.Size; place++)
        {
            constants[place] += low[place];
        }

        count(4 * system.PassOperations);
    }

    /// <summary>With s near a state's exit e: (W + s) Y = W y + inflow + (s - e) Y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Change Sweep(Vector512<double>[] stages, bool isForward, double floor)
    {
        var exits = system.Exits;
        var (residual, firings, relative) = (0.0, 0.0, 0.0);
        for (int turn = 0; turn < exits.Length; turn++)
        {
            int place = isForward ? turn : exits.Length - 1 - turn;
            var shifted = inverses[place];
            var old = stages[place];
            var known = constants[place] + system.FlowInto(place, stages);
            known += (Vector512.Create(shifted.Shift) - exits[place]) * old;
            var next = bases[place] + StageMatrix.Times(shifted.Inverse, known);
            stages[place] = next;
            double change = Radau.Magnitude(next - old);
            double size = Radau.Magnitude(next);
            double exit = Math.Abs(exits[place][Radau.Stages - 1]) + shifted.Shift;
            residual += change * exit;
            firings += size * exit;
            if (change > relative * (size + floor))
            {
                relative = change / (size + floor);
            }
        }

        count(system.PassOperations);
        return new(residual / 2, firings / 2, relative);
    }

    /// <summary>What one sweep has changed.</summary>
    /// <param name="Residual">The change of all outflows, which bounds the error that is left.</param>
    /// <param name="Firings">All outflows.</param>
    /// <param name="Relative">The largest relative change of a state.</param>
    private readonly record struct Change(double Residual, double Firings, double Relative);

    /// <summary>The memory of the accelerated iteration.</summary>
    private sealed class Acceleration(int size)
    {
        public int Size => size;

        public StepMixer Mixer { get; } = new(size * Radau.Stages, depth: size > 50_000 ? 16 : 32);

        public Vector512<double>[] Correction { get; } = new Vector512<double>[size];

        public Vector512<double>[] Swept { get; } = new Vector512<double>[size];

        public double[] Step { get; } = new double[size * Radau.Stages];

        public double[] Scale { get; } = new double[size * Radau.Stages];
    }
}
