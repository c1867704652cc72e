using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Resolvents;

/// <summary>
/// Solves x (I - h Q) = b, one implicit Euler step, for a chain too large to eliminate. Each entry is found relative to
/// its own typical size, down to a floor. One thread at a time.
/// </summary>
/// <remarks>
/// The iteration is <see cref="AggregationLevel"/>'s, accelerated by <see cref="StepMixer"/>, but only the residual
/// says when it ends. That is kept to 32 digits, since it is the small difference of flows up to h q times as large.
/// The inverse has no negative entry, so a residual within e times the typical sizes leaves an error within about that.
/// So does one within e / J times the flows through the states, where J is the most jumps that lead to any state
/// during h. A chain that nearly splits can therefore make a solve slow, but not wrong.
/// </remarks>
internal sealed class IterativeResolvent
{
    /// <summary>Iterations that may pass without halving the residual.</summary>
    private const int Patience = 60;

    /// <summary>The working values are this many times the true ones, which keeps the least of them from underflow.</summary>
    private static readonly double Magnification = Math.ScaleB(1, 300);

    private readonly RateMatrix moves;
    private readonly Action<double> count;
    private readonly AggregationLevel level;
    private readonly StepMixer mixer;
    private readonly double[] scale;
    private readonly double[] residual;
    private readonly double[] residualLow;
    private readonly double[] swept;
    private readonly double[] step;
    private double shift;
    private double floor;

    /// <summary>J.</summary>
    private double jumps;

    /// <summary>J / h when J was last found, from which an estimate guesses its own.</summary>
    private double jumpRate;

    /// <param name="moves">The chain.</param>
    /// <param name="count">Is told the operations of each iteration, and may throw to stop the work.</param>
    public IterativeResolvent(RateMatrix moves, Action<double> count)
    {
        this.moves = moves;
        this.count = count;
        level = new(moves);
        jumpRate = TensorPrimitives.Max<double>(moves.ExitRates);
        mixer = new(moves.Size, Depth(moves.Size));
        scale = new double[moves.Size];
        residual = new double[moves.Size];
        residualLow = new double[moves.Size];
        swept = new double[moves.Size];
        step = new double[moves.Size];
    }

    /// <summary>The iterations of all solves so far.</summary>
    public long Iterations { get; private set; }

    /// <summary>About the memory that a solver takes.</summary>
    public static double Bytes(int size) => size * (80 + (8.0 * Depth(size)));

    /// <summary>Gets ready for <see cref="Solve"/>. False if the iteration does not converge; a shorter step may.</summary>
    /// <param name="length">h.</param>
    /// <param name="typical">The size of each entry of the solutions, such as an <see cref="Estimate"/>.</param>
    /// <param name="least">The floor, which is added to each size. Positive.</param>
    public bool Prepare(double length, double[] typical, double least)
    {
        Rescale(length, typical, least, Rounding.Unit, isRough: false);
        jumps = 1;
        for (int state = 0; state < scale.Length; state++)
        {
            residual[state] = typical[state] * Magnification * moves.ExitRates[state];
        }

        // With a quarter of the flows unaccounted for, the true counts are at most 4/3 of these.
        var counts = new double[scale.Length];
        bool hasConverged = Iterate(counts, 0.25, int.MaxValue) <= 0.25;
        TensorPrimitives.Divide(counts, scale, counts);
        jumps = 1 + (1.5 * Math.Max(0, TensorPrimitives.Max<double>(counts)));
        jumpRate = hasConverged ? jumps / length : jumpRate;
        return hasConverged;
    }

    /// <summary>Finds x for a b of any signs. Both are given as multiples of the typical sizes plus the floor.</summary>
    /// <returns>The largest error, in those units. It is above the goal if the iteration does not converge.</returns>
    public double Solve(double[] b, double[] x, double goal)
    {
        TensorPrimitives.Multiply(b, scale, residual);
        TensorPrimitives.Multiply(residual, shift, residual);
        Array.Clear(x);
        double error = Iterate(x, goal, int.MaxValue);
        TensorPrimitives.Divide(x, scale, x);
        return error;
    }

    /// <summary>Finds x to a digit or two in each entry above the floor, for a b with no negative entry.</summary>
    /// <param name="length">h.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="x">A guess with no negative entry, such as b, which is replaced.</param>
    /// <param name="least">The floor. Positive.</param>
    public void Estimate(double length, double[] b, double[] x, double least)
    {
        const double Goal = 0.02;
        const int RoughRounds = 4;
        double total = TensorPrimitives.Sum<double>(b);
        var change = new double[x.Length];
        for (int round = 0; round < 20; round++)
        {
            Rescale(length, x, least, 1e-4, isRough: round < RoughRounds);
            jumps = 10 + (length * jumpRate);
            TensorPrimitives.Multiply(b, Magnification * shift, residual);
            Array.Clear(residualLow);
            TensorPrimitives.Multiply(x, Magnification, step);
            Subtract(step, Goal);
            Array.Clear(change);

            // The first rounds serve to find the sizes by which the later ones measure.
            double error = Iterate(change, Goal, 3 + (2 * round));
            bool isSteady = error <= Goal;
            for (int state = 0; state < x.Length; state++)
            {
                double next = x[state] + (change[state] / Magnification);
                double lowest = Math.Max(x[state] / 16, b[state] * (shift / level.Diagonal[state]));
                isSteady &= next > (x[state] / 8) - least;
                x[state] = next > lowest && double.IsFinite(next) ? Math.Min(next, total) : lowest;
            }

            if (isSteady)
            {
                return;
            }
        }
    }

    private static int Depth(int size) => size > 300_000 ? 6 : 12;

    private void Rescale(double length, double[] typical, double least, double finestGoal, bool isRough)
    {
        shift = 1 / length;
        floor = least * Magnification;
        TensorPrimitives.Multiply(typical, Magnification, scale);
        level.Prepare(shift, scale, finestGoal * shift * floor, isRough);
        TensorPrimitives.Add(scale, floor, scale);
    }

    /// <summary>Adds to x the solution for the residual, and gives the bound on its error that was reached.</summary>
    private double Iterate(double[] x, double goal, int mostIterations)
    {
        Array.Clear(residualLow);
        mixer.Restart();
        double lastChange = Math.Min(1, Measure(residual));
        double best = double.PositiveInfinity;
        for (int iteration = 1, bestAt = 0; ; iteration++)
        {
            Iterations++;
            residual.CopyTo(swept, 0);
            Array.Clear(step);
            level.Sweep(swept, step, Math.Max(1e-3 * lastChange, 0.1 * goal) * shift * floor);
            double error = Measure(swept);
            if (error <= goal)
            {
                error += SweepRounding();
            }

            if (error < best / 2)
            {
                (best, bestAt) = (error, iteration);
            }

            count(level.TakeOperations() + mixer.Operations + (4.0 * x.Length));
            if (!(error > goal) || iteration == mostIterations || iteration > bestAt + Patience)
            {
                TensorPrimitives.Add(x, step, x);
                return double.IsNaN(error) ? double.PositiveInfinity : error;
            }

            level.Correct(swept, step);
            lastChange = Math.Min(1, mixer.Mix(step, scale));
            TensorPrimitives.Add(x, step, x);
            Subtract(step, goal);
        }
    }

    /// <summary>The residual in a state that stands for an error of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Allowance(double size, double exit, double perJump) =>
        (shift * size) + ((size - floor) * exit * perJump);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Measure(double[] values)
    {
        double[] exits = moves.ExitRates;
        double perJump = 1 / jumps;
        double worst = 0;
        for (int state = 0; state < values.Length; state++)
        {
            double allowance = Allowance(scale[state], exits[state], perJump);
            if (!(Math.Abs(values[state]) <= worst * allowance))
            {
                worst = Math.Max(worst, Math.Abs(values[state]) / allowance);
            }
        }

        return worst;
    }

    /// <summary>What the plain arithmetic of the last sweeps may hide. It uses up their residual.</summary>
    private double SweepRounding()
    {
        TensorPrimitives.Multiply(step, level.Diagonal, swept);
        return 4 * Rounding.Unit * (Measure(swept) + Measure(residual));
    }

    /// <summary>Takes what a change of x accounts for off the residual: exactly, wherever rounding could be felt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(double[] change, double goal)
    {
        double[] exits = moves.ExitRates;
        double[] diagonal = level.Diagonal;
        double perJump = 1 / jumps;
        double harmless = goal / (256 * Rounding.Unit);
        long operations = 0;
        for (int state = 0; state < change.Length; state++)
        {
            double amount = change[state];
            if (amount == 0)
            {
                continue;
            }

            double outflow = amount * diagonal[state];
            if (Math.Abs(outflow) < harmless * Allowance(scale[state], exits[state], perJump))
            {
                residualLow[state] -= outflow;
                operations += level.Push(state, amount, residualLow);
            }
            else
            {
                operations += 3 * PushExactly(state, amount);
            }
        }

        for (int state = 0; state < change.Length; state++)
        {
            double low = residualLow[state];
            residualLow[state] = 0;
            AddExactly(ref residual[state], ref residualLow[state], low);
        }

        count(operations);
    }

    /// <summary>Each flow is rounded once, as if its rate were, and the same number leaves one state and enters another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PushExactly(int state, double amount)
    {
        var rates = moves.Rates;
        int first = moves.RowStart[state];
        var targets = moves.Targets(state);
        double outflow = amount * shift;
        double outflowLow = 0;
        for (int k = 0; k < targets.Length; k++)
        {
            double flow = amount * rates[first + k];
            AddExactly(ref residual[targets[k]], ref residualLow[targets[k]], flow);
            AddExactly(ref outflow, ref outflowLow, flow);
        }

        AddExactly(ref residual[state], ref residualLow[state], -outflow);
        residualLow[state] -= outflowLow;
        return targets.Length;
    }

    /// <summary>Knuth's two-sum, on a number whose parts lie in two arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddExactly(ref double high, ref double low, double value)
    {
        double total = high + value;
        double part = total - high;
        low += (high - (total - part)) + (value - part);
        high = total;
    }
}
