using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>One run of a relaxation from a start of its own, in cycles of a few rounds and an extrapolation.</summary>
internal sealed class Lane
{
    /// <summary>A figure below this is taken to be 0.</summary>
    public const double LeastFigure = 1e-270;

    private readonly IReadOnlyList<Coded<double>> figures;
    private readonly Extrapolation extrapolation;
    private readonly double slowest;
    private readonly double[] sizes = new double[Extrapolation.Rounds];
    private double size = 2,
        beforeJump = double.PositiveInfinity;
    private int round,
        rest,
        failures,
        support;
    private bool wasMeasured;

    /// <summary>Starts with a random flow through every state, rising with the state's number or falling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lane(Relaxation relaxation, IReadOnlyList<Coded<double>> figures, bool isMirrored)
    {
        (Relaxation, this.figures) = (relaxation, figures);
        var x = Values;
        var exits = relaxation.ExitRates;
        slowest = double.PositiveInfinity;
        foreach (double exit in exits)
        {
            slowest = exit < slowest ? exit : slowest;
        }

        uint seed = isMirrored ? 2u : 1;
        for (int state = 0; state < x.Length; state++)
        {
            seed = (seed * 1664525) + 1013904223;
            x[state] =
                ((seed >> 8) + 4e6)
                * (isMirrored ? (1.2 * x.Length) - state : (0.2 * x.Length) + state)
                * (slowest / exits[state]);
        }

        relaxation.Vector.Normalize();
        Flow = Sum.OfProducts(x, exits);
        extrapolation = new(relaxation.Vector);
        Figures = [.. figures.Select(_ => 1.0)];
        relaxation.Restart(isSlow: false);
    }

    public Relaxation Relaxation { get; }

    public Span<double> Values => Relaxation.Vector.Values;

    /// <summary>The figures when they were last measured.</summary>
    public double[] Figures { get; }

    /// <summary>The sum of the flows through all states when it was last measured.</summary>
    public double Flow { get; private set; }

    /// <summary>How much the last round changed the vector in the 1-norm.</summary>
    public double Change => size;

    /// <summary>How much it changed a figure, relatively; 1 if that is not known.</summary>
    public double FigureChange { get; private set; } = 1;

    /// <summary>The latest ratio of one round's change to that of the round before.</summary>
    public double Ratio { get; private set; } = 1;

    /// <param name="isNear">True once the answer is near, so that figures are measured and next to nothing is neglected.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Round(bool isNear, CancellationToken cancellationToken)
    {
        if (round == Extrapolation.Rounds)
        {
            EndCycle();
        }

        // Far from the answer, only flows near the mean matter. A part that is hard to leave keeps those.
        double floor = Math.Max(1e-26 * Figures.Append(1).Min() * slowest, 1e-306);
        Relaxation.Round(
            isNear ? floor : Math.Max(floor, 1e-3 * Flow / Values.Length * Math.Pow(Math.Min(1, 30 * size), 2)),
            cancellationToken
        );
        size = sizes[round] = extrapolation.Record(round, 1 / Sum.Of(Values), Math.Max(size, 1e-20));
        Ratio = round > 0 && sizes[round - 1] > 0 ? size / sizes[round - 1] : Ratio;
        if (++round == Extrapolation.Rounds || isNear)
        {
            Flow = Sum.OfProducts(Values, Relaxation.ExitRates);
        }

        FigureChange = isNear ? MeasureFigures() : 1;
        wasMeasured = isNear;
    }

    private double MeasureFigures()
    {
        double change = wasMeasured ? 0 : 1;
        for (int i = 0; i < Figures.Length; i++)
        {
            double figure = Sum.OfProducts(Values, figures[i]);
            change = Math.Max(
                change,
                Math.Abs(figure - Figures[i]) / Math.Max(Math.Max(figure, Figures[i]), LeastFigure)
            );
            Figures[i] = figure;
        }

        // A figure of 0 may yet be reached, for as long as mass keeps spreading to new states.
        int before = support;
        support = Figures.Any(figure => figure < LeastFigure) ? Values.Length - Values.Count(0) : 0;
        return support > before ? 1 : change;
    }

    /// <summary>
    /// While mass is still on its way, the changes are no sum of a few fading terms, and a jump would set it back. So
    /// slow changes need a better promise, and after a jump that did not help the next is put off.
    /// </summary>
    private void EndCycle()
    {
        double trend = sizes[^1] / sizes[0];
        (rest, beforeJump) = (size > 0.5 * beforeJump ? 1 << ++failures : rest - 1, double.PositiveInfinity);
        if (rest <= 0 && size is < 0.05 and > 1e-14 && trend < 1 && extrapolation.TryJump(trend < 0.3 ? 0.7 : 0.02))
        {
            (beforeJump, wasMeasured) = (size, false);
        }

        Relaxation.Restart(isSlow: trend > 0.3 && size > 1e-14);
        round = 0;
    }
}
