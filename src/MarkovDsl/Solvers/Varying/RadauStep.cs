using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Tries one step of <see cref="Radau"/>'s method across part of a panel. It is taken whole, and then in two halves,
/// which are kept; the difference measures the error. A step so short that its polynomials hardly bend needs no halves.
/// </summary>
/// <param name="panel">The rates.</param>
/// <param name="solver">Finds the stages.</param>
/// <param name="integrals">The totals that go with the step.</param>
internal sealed class RadauStep(Panel panel, StageSolver solver, StepIntegrals integrals)
{
    private const int LastStage = Radau.Stages - 1;

    private double[] start = [];
    private double[] middle = [];
    private Vector512<double>[] whole = [];
    private Vector512<double>[] half = [];
    private (double Position, double Elapsed, double Length, StageGoal Goal) place;

    public bool IsHalved { get; private set; }

    /// <summary>The mass in the system's states when the step begins.</summary>
    public double Total => Sum.Of(start.AsSpan(0, panel.System.Size));

    /// <summary>The mass at a place when the step ends.</summary>
    public double End(int at) => (IsHalved ? half : whole)[at][LastStage];

    /// <summary>About the mean mass at a place during the step.</summary>
    public double Mean(int at) => Radau.Dot(Vector512.Abs(whole[at]), Radau.Weights);

    /// <summary>Takes the whole step, and gives its polynomials' last coefficients; null if the stages were not found.</summary>
    /// <param name="holdings">Where the mass is.</param>
    /// <param name="position">When the step begins, since the panel's start.</param>
    /// <param name="elapsed">The same since the epoch.</param>
    /// <param name="length">The step's length.</param>
    /// <param name="goal">How closely to find the stages.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepError? TakeWhole(Holdings holdings, double position, double elapsed, double length, StageGoal goal)
    {
        (place, IsHalved) = ((position, elapsed, length, goal), false);
        var states = panel.System.States;
        StageSystem.Reserve(ref start, states.Length);
        StageSystem.Reserve(ref whole, states.Length);
        for (int at = 0; at < states.Length; at++)
        {
            start[at] = holdings[states[at]];
            whole[at] = Vector512.Create(start[at]);
        }

        integrals.Begin();
        if (!Solve(start, whole, 0, 1))
        {
            return null;
        }

        var (summed, relative) = (0.0, 0.0);
        for (int at = 0; at < states.Length; at++)
        {
            double bend = Math.Abs(Radau.Dot(Radau.LastCoefficient, whole[at] - Vector512.Create(start[at])));
            summed += bend;
            relative = Math.Max(relative, bend / (Math.Abs(whole[at][LastStage]) + goal.Floor));
        }

        return new(summed, relative);
    }

    /// <summary>Takes the same step in halves, and gives their distance from the whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepError? TakeHalves()
    {
        int size = panel.System.Size;
        StageSystem.Reserve(ref middle, size);
        StageSystem.Reserve(ref half, size);
        IsHalved = true;
        for (int at = 0; at < size; at++)
        {
            half[at] = StageMatrix.Times(Radau.FirstHalf, whole[at]);
        }

        if (!Solve(start, half, 0, 0.5))
        {
            return null;
        }

        for (int at = 0; at < size; at++)
        {
            middle[at] = half[at][LastStage];
            half[at] = StageMatrix.Times(Radau.SecondHalf, whole[at]);
        }

        if (!Solve(middle, half, 0.5, 0.5))
        {
            return null;
        }

        var (summed, relative) = (0.0, 0.0);
        for (int at = 0; at < size; at++)
        {
            double gap = Math.Abs(half[at][LastStage] - whole[at][LastStage]);
            summed += gap;
            relative = Math.Max(relative, gap / (Math.Abs(half[at][LastStage]) + place.Goal.Floor));
        }

        var totals = integrals.Compare(place.Goal.Floor, place.Elapsed + place.Length, place.Length);
        return totals.Or(new(summed, relative));
    }

    /// <summary>Solves for the stages of a share of the step, which begins after another share.</summary>
    private bool Solve(double[] from, Vector512<double>[] stages, double after, double share)
    {
        var (offset, length) = (after * place.Length, share * place.Length);
        var times = Vector512.Create(place.Position + offset) + (Radau.Nodes * length);
        panel.System.Prepare(panel.Curves, (times / panel.Length * 2) - Vector512<double>.One, length);
        if (!solver.Solve(from, stages, length, place.Goal))
        {
            return false;
        }

        integrals.Add(stages, place.Elapsed + offset, length, IsHalved);
        return true;
    }
}
