using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>One run of a relaxation from a start of its own, in cycles of a few rounds with jumps between them.</summary>
internal sealed class IterationRun
{
    public const int RoundsPerCycle = 6;

    /// <summary>A figure below this is taken to be 0.</summary>
    public const double LeastFigure = 1e-270;

    /// <summary>A cycle is slow if its last change is more than this share of its first.</summary>
    private const double SlowTrend = 0.6;

    private readonly IReadOnlyList<PaletteVector<double>> figures;
    private readonly AndersonMixing mixing;
    private readonly double[] sizes = new double[RoundsPerCycle];

    /// <summary>The sum of the vector, and of the flows through its states, when they were last measured.</summary>
    private double mass;
    private double flow;

    /// <summary>How much the last round changed the vector in the 1-norm, relatively.</summary>
    private double size = 2;

    /// <summary>How much the change shrank in the last cycle without jumps.</summary>
    private double plainTrend = 1;
    private bool isMixing;

    /// <summary>How much the last round changed a figure, relatively; 1 if that is not known.</summary>
    private double figureChange = 1;

    /// <summary>The ratio of one round's change to that of the round before, at its slowest of late.</summary>
    private double slowestRatio;
    private int round;
    private int cyclesToRest;
    private int failedJumps;
    private int support;
    private bool wasMeasured;

    /// <param name="relaxation">The relaxation, whose vector holds the start.</param>
    /// <param name="mixing">The acceleration. Runs that take turns may share it.</param>
    /// <param name="figures">The weights whose sums must be relatively accurate.</param>
    public IterationRun(Relaxation relaxation, AndersonMixing mixing, IReadOnlyList<PaletteVector<double>> figures)
    {
        (Relaxation, this.mixing, this.figures) = (relaxation, mixing, figures);
        Vector = new(relaxation);
        WeightedSums = new double[figures.Count];
        Array.Fill(WeightedSums, 1);
        Resume();
    }

    public Relaxation Relaxation { get; }

    public TiledVector Vector { get; }

    /// <summary>The figures when they were last measured.</summary>
    public double[] WeightedSums { get; }

    /// <summary>True if the last round was near the answer, so that it measured the figures and neglected next to nothing.</summary>
    public bool IsNear { get; private set; }

    public bool IsAtEndOfCycle => round == RoundsPerCycle;

    /// <summary>How much the last round changed the vector or, near the answer, a figure.</summary>
    public double Change => IsNear ? Math.Max(size, figureChange) : size;

    /// <summary>The changes still to come, if they fade as they have of late. A part that is very slow to mix adds none.</summary>
    public double Remainder => Change * (1 + (2 * slowestRatio / (1 - slowestRatio)));

    /// <summary>Begins a new cycle, since another run may have used the mixing.</summary>
    public void Resume()
    {
        mixing.Forget();
        mass = Vector.Mass();
        BeginCycle(isSlow: false);
    }

    /// <param name="nearChange">The change below which the answer is near.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Round(double nearChange, CancellationToken cancellationToken)
    {
        if (IsAtEndOfCycle)
        {
            EndCycle();
        }

        if (isMixing && size > 1e-15)
        {
            mixing.TryJump(Relaxation.Vector, share: plainTrend < SlowTrend ? 0.95 : 0.5);
        }

        IsNear = size < nearChange;
        var change = mixing.Begin(Math.Max(size, 1e-20) * mass);
        Relaxation.Round(Floor(), change, cancellationToken);
        mass = Vector.Mass();
        size = sizes[round++] = mixing.End(cyclesToRest <= 1) / mass;
        isMixing = cyclesToRest <= 0 && (isMixing || size < 0.2);

        // Rounding leaves a change of its own, whose ratios say nothing.
        if (IsAtEndOfCycle && size > 1e-13)
        {
            slowestRatio = Math.Max(
                0.9 * slowestRatio,
                Math.Min(Math.Pow(size / sizes[0], 1.0 / (RoundsPerCycle - 1)), 0.99)
            );
        }

        figureChange = IsNear ? MeasureFigures() : 1;
        wasMeasured = IsNear;
    }

    /// <summary>Far from the answer, only flows near the mean matter. A part that is hard to leave keeps those.</summary>
    private double Floor()
    {
        double least = 1;
        foreach (double figure in WeightedSums)
        {
            least = Math.Min(least, figure);
        }

        double negligible = Math.Max(1e-26 * least * mass * Relaxation.Exits.Slowest, 1e-306);
        double meanFlow = flow / Relaxation.Tiles.Size;
        return IsNear ? negligible : Math.Max(negligible, 1e-3 * meanFlow * Math.Pow(Math.Min(1, 30 * size), 2));
    }

    private double MeasureFigures()
    {
        double change = wasMeasured ? 0 : 1;
        bool isAnyZero = false;
        for (int i = 0; i < WeightedSums.Length; i++)
        {
            double figure = Vector.Weigh(figures[i]) / mass;
            change = Math.Max(change, RelativeGap(figure, WeightedSums[i]));
            isAnyZero |= figure < LeastFigure;
            WeightedSums[i] = figure;
        }

        // A figure of 0 may yet be reached, for as long as mass keeps spreading to new states.
        int before = support;
        support = isAnyZero ? Vector.Support() : 0;
        return support > before ? 1 : change;
    }

    public static double RelativeGap(double a, double b) => Math.Abs(a - b) / Math.Max(Math.Max(a, b), LeastFigure);

    /// <summary>
    /// While mass is still on its way, the changes are no sum of a few fading terms, and a jump would set it back. So
    /// slow changes need a better promise, and after a cycle whose jumps did not help the next are put off.
    /// </summary>
    private void EndCycle()
    {
        double trend = sizes[^1] / sizes[0];
        if (!isMixing)
        {
            plainTrend = Math.Min(trend, 1);
            cyclesToRest--;
        }
        else if (trend > Math.Min(SlowTrend, plainTrend) && size > 1e-14)
        {
            cyclesToRest = 1 << failedJumps++;
            isMixing = false;
        }

        BeginCycle(isSlow: trend > SlowTrend && size > 1e-14);
    }

    private void BeginCycle(bool isSlow)
    {
        bool isOutOfScale = mass is < 0.25 or > 4;
        if (isOutOfScale)
        {
            Vector.Scale(1 / mass);
            mass = 1;
        }

        (flow, round) = (Vector.Flow(), 0);
        if (!Relaxation.Restart(isSlow) || isOutOfScale)
        {
            mixing.Forget();
        }
    }
}
