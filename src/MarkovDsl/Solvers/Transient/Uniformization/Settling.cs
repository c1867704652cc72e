using System.Numerics.Tensors;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.LongRun;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>Where the iterates go from some step on: x(k + j) = Limit + (Present - Limit) (1 - Loss)^j.</summary>
/// <param name="Limit">The distribution that they tend to.</param>
/// <param name="Present">x(k), if the mass that can still move only fades; null if it has reached the limit.</param>
/// <param name="Loss">The share of the moving mass that is absorbed in a step.</param>
/// <param name="Error">How far that may be off, in the 1-norm and relatively in each figure.</param>
internal sealed record Tail(double[] Limit, double[]? Present, double Loss, double Error);

/// <summary>
/// Finds out whether the remaining steps can be skipped. That the iterates have stopped changing only prompts the
/// question; it is answered by the long-run solver. Either they have reached the long run, from which they can never
/// move away, or what has not been absorbed keeps its shape, since the time that it will spend in each state has that
/// same shape.
/// </summary>
internal sealed class Settling(TransientProblem problem, double rate, SolveContext context)
{
    /// <summary>Iterates that change by less than this are likely to settle, and worth a long-run solve.</summary>
    private const double Promising = 1e-5;

    private readonly SolveContext strict = context.With(
        context.Options with
        {
            Tolerance = context.Tolerance / 4,
            Method = SolverMethod.Automatic,
        }
    );
    private double lastDistance;
    private double[]? earlier;
    private Solution? longRun;
    private long nextAttempt;

    /// <summary>How much the shape of the moving mass changed between the last two looks.</summary>
    public double Change { get; private set; } = 2;

    /// <summary>Whether the long run is so near that it pays to look often.</summary>
    public bool IsNear { get; private set; }

    /// <summary>Whether the last look found the long run nearer than the one before; null if it did not measure.</summary>
    public bool? IsApproaching { get; private set; }

    /// <summary>The largest error of a tail that is used. The rest of the tolerance is for the way there.</summary>
    private double Accepted => 0.8 * context.Tolerance;

    /// <param name="current">The present distribution.</param>
    /// <param name="step">A count that grows from look to look.</param>
    /// <param name="fadeSpan">The steps or the time that a tail which fades would have to cover; 0 if it is of no use.</param>
    /// <param name="isEarly">Whether most of the steps are still to come.</param>
    public Tail? Look(ReadOnlySpan<double> current, long step, double fadeSpan, bool isEarly = false)
    {
        if (IsNear && IsStillFar(current))
        {
            return null;
        }

        bool wasNear = IsNear;
        (IsNear, IsApproaching) = (false, null);
        var (shape, moving) = Shape(current);
        if (moving == 0)
        {
            return new([.. current], null, 0, 0);
        }

        Change = earlier is null ? 2 : Distance(shape, earlier, problem.Functionals);
        earlier = shape;
        bool isStill = Change <= strict.Tolerance || moving <= strict.Tolerance;
        bool isPromising = isEarly && Change < Promising && longRun is null && !problem.Rates.ExitRates.Contains(0);
        if (step < nextAttempt || !(isStill || isPromising || wasNear))
        {
            return null;
        }

        try
        {
            double[] present = [.. current];
            bool isLeaking = problem.Rates.ExitRates.Contains(0) && Sum.OfProducts(shape, problem.Absorbed(_ => 1)) > 0;
            bool mayFade = isLeaking && fadeSpan > 0;
            var tail =
                mayFade && Change <= strict.Tolerance ? Fading(present, shape, moving, fadeSpan) : Settled(present);
            nextAttempt = mayFade ? 2 * step : 0;
            (IsNear, lastDistance) = (isPromising, tail?.Error ?? 2);
            return tail?.Error <= Accepted ? tail : null;
        }
        catch (SolverException)
        {
            nextAttempt = long.MaxValue;
            return null;
        }
    }

    /// <summary>How many times the relative error in the rate of fading is magnified in a figure of an answer.</summary>
    /// <param name="values">The answer.</param>
    /// <param name="folds">The moving mass has fallen by e to this power.</param>
    public double FoldsThatCount(double[] values, double folds)
    {
        double least = Math.Max(problem.LeastFigure(values), Rounding.Negligible);
        return Math.Min(folds, 1000) * Math.Min(1, Math.Exp(-folds) / least);
    }

    /// <summary>The distance in the 1-norm or, if larger, in a figure relative to its size.</summary>
    private static double Distance(
        ReadOnlySpan<double> values,
        double[] reference,
        IEnumerable<PaletteVector<double>> figures
    )
    {
        var gaps = new double[values.Length];
        TensorPrimitives.Subtract(values, reference, gaps);
        TensorPrimitives.Abs(gaps, gaps);
        double norm = TensorPrimitives.Sum<double>(gaps);
        return norm > 1e-6
            ? norm
            : figures
                .Select(figure =>
                    Sum.OfProducts(gaps, figure) / Math.Max(Sum.OfProducts(reference, figure), Rounding.Negligible)
                )
                .Append(norm)
                .Max();
    }

    /// <summary>Follows the approach to a long run that is known, and stops following one that stalls.</summary>
    private bool IsStillFar(ReadOnlySpan<double> current)
    {
        var (limit, accuracy) = longRun!.Value;
        double distance = Distance(current, limit, problem.Functionals) + (2 * accuracy.Error);
        // These looks are only a few percent of the steps apart.
        IsApproaching = distance < 0.99 * lastDistance;
        lastDistance = distance;
        return distance > Accepted && IsApproaching.Value;
    }

    /// <summary>The values in the states that can be left, over their sum, and that sum.</summary>
    private (double[] Shape, double Total) Shape(ReadOnlySpan<double> values)
    {
        double[] shape = [.. values],
            exits = problem.Rates.ExitRates;
        for (int state = 0; state < shape.Length; state++)
        {
            shape[state] = exits[state] > 0 ? shape[state] : 0;
        }

        double total = Sum.Of(shape);
        TensorPrimitives.Divide(shape, total, shape);
        return (shape, total);
    }

    private Tail Settled(double[] present)
    {
        longRun ??= LongRunSolver.Solve(problem.Rates, problem.Start, problem.Functionals, strict);
        var (limit, accuracy) = longRun.Value;
        TensorPrimitives.Divide(present, Sum.Of(present), present);
        double distance = Distance(present, limit, problem.Functionals);

        // Mass far above its limit, however little, could still swell a tiny figure later.
        TensorPrimitives.MultiplyAdd(limit, -2, present, present);
        TensorPrimitives.Max(present, 0, present);
        double excess = Sum.Of(present);
        double least = Math.Max(problem.LeastFigure(limit), Rounding.Negligible);
        return new(limit, null, 0, distance + (2 * accuracy.Error) + (1e-6 * excess / least));
    }

    private Tail? Fading(double[] present, double[] shape, double moving, double span)
    {
        var fate = new Absorption(problem.Rates, present);
        if (Enumerable.Range(0, shape.Length).Any(state => fate.Recurs(state) && problem.Rates.ExitRates[state] > 0))
        {
            return null;
        }

        PaletteVector<double>[] figures =
        [
            problem.Absorbed(_ => 1),
            .. problem.Functionals,
            .. problem.Functionals.Select(figure => (PaletteVector<double>)problem.Absorbed(state => figure[state])),
        ];
        var transit = fate.Transit(figures, strict);
        var total = transit.Total;
        double[] future = Array.ConvertAll(transit.Values, time => (double)(time / total));
        double gap = Distance(shape, future, figures);
        double loss = Sum.OfProducts(shape, figures[0]) / rate;
        loss = problem.IsDiscrete ? Math.Min(1, loss) : loss;
        double[] limit = fate.Arrivals(transit);
        double error = (2 * gap) + transit.Accuracy.Error;
        if (loss * span > 1)
        {
            // States that will have more than their present share fade more slowly, and may be all that is left.
            double lingering = moving * future.Where((share, state) => share > 1.001 * shape[state]).Sum();
            var last = new double[limit.Length];
            TensorPrimitives.MultiplyAdd(present, Math.Exp(-loss * span), limit, last);
            double least = Math.Max(problem.LeastFigure(last), Rounding.Negligible);
            error +=
                lingering
                * (problem.Accumulate ? loss * span / Math.Max(problem.LeastFigure(present), least) : 1 / least);
        }

        return new(limit, present, loss, error);
    }
}
