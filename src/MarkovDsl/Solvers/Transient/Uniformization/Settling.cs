using System.Numerics.Tensors;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.LongRun;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>Where the iterates go from some step on: x(k + j) = Limit + Fading (1 - Loss)^j.</summary>
/// <param name="Limit">The distribution that they tend to.</param>
/// <param name="Present">x(k), if the mass that can still move only fades; null if it has reached the limit.</param>
/// <param name="Loss">The share of the moving mass that is absorbed in a step.</param>
/// <param name="Error">How far that may be off, in the 1-norm and relatively in each figure.</param>
internal sealed record Sequel(double[] Limit, double[]? Present, double Loss, double Error);

/// <summary>
/// Finds out whether the remaining steps can be skipped. That the iterates have stopped changing only prompts the
/// question; it is answered by the long-run solver. Either they have reached the long run, from which they can never
/// move away, or what has not been absorbed keeps its shape, since the time that it will spend in each state has that
/// same shape.
/// </summary>
internal sealed class Settling(TransientProblem problem, double rate, SolveContext context)
{
    private readonly SolveContext strict = context.With(
        context.Options with
        {
            Tolerance = context.Tolerance / 4,
            Method = SolverMethod.Automatic,
        }
    );
    private double[]? earlier;
    private Solution? longRun;
    private long nextAttempt;

    /// <summary>How much the shape of the moving mass changed between the last two looks.</summary>
    public double Change { get; private set; } = 2;

    public Sequel? Look(ReadOnlySpan<double> current, long step, bool canFade)
    {
        var (shape, moving) = Shape(current);
        if (moving == 0)
        {
            return new([.. current], null, 0, 0);
        }

        Change = earlier is null ? 2 : Distance(shape, earlier, problem.Figures);
        earlier = shape;
        if (step < nextAttempt || (Change > strict.Tolerance && moving > strict.Tolerance))
        {
            return null;
        }

        try
        {
            double[] present = [.. current];
            bool isLeaking = problem.Moves.ExitRates.Contains(0) && Sum.OfProducts(shape, Absorbed(_ => 1)) > 0;
            var sequel =
                isLeaking && canFade && Change <= strict.Tolerance ? Fading(present, shape, moving) : Settled(present);
            nextAttempt = isLeaking && canFade ? 2 * step : 0;
            return sequel?.Error <= 0.9 * context.Tolerance ? sequel : null;
        }
        catch (SolverException)
        {
            nextAttempt = long.MaxValue;
            return null;
        }
    }

    /// <summary>The distance in the 1-norm or, if larger, in a figure relative to its size.</summary>
    private static double Distance(double[] values, double[] reference, IEnumerable<Coded<double>> figures)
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

    /// <summary>The values in the states that can be left, over their sum, and that sum.</summary>
    private (double[] Shape, double Total) Shape(ReadOnlySpan<double> values)
    {
        double[] shape = [.. values],
            exits = problem.Moves.ExitRates;
        for (int state = 0; state < shape.Length; state++)
        {
            shape[state] = exits[state] > 0 ? shape[state] : 0;
        }

        double total = Sum.Of(shape);
        TensorPrimitives.Divide(shape, total, shape);
        return (shape, total);
    }

    /// <summary>Each state's rate into absorbing states, weighted.</summary>
    private double[] Absorbed(Func<int, double> weight) =>
        problem.Moves.Apply(problem.Moves.ExitRates.Select((exit, state) => exit == 0 ? weight(state) : 0).ToArray());

    private Sequel Settled(double[] present)
    {
        var (limit, accuracy) = longRun ??= LongRunSolver.Solve(problem.Moves, problem.Start, problem.Figures, strict);
        TensorPrimitives.Divide(present, Sum.Of(present), present);

        // Mass far above its limit, however little, could still swell a tiny figure later.
        double excess = present.Zip(limit, (now, last) => Math.Max(0, now - (2 * last))).Sum();
        double least = Math.Max(problem.LeastFigure(limit), Rounding.Negligible);
        return new(
            limit,
            null,
            0,
            Distance(present, limit, problem.Figures) + (2 * accuracy.Error) + (1e-6 * excess / least)
        );
    }

    private Sequel? Fading(double[] present, double[] shape, double moving)
    {
        var fate = new Absorption(problem.Moves, present);
        if (Enumerable.Range(0, shape.Length).Any(state => fate.Recurs(state) && problem.Moves.ExitRates[state] > 0))
        {
            return null;
        }

        Coded<double>[] figures =
        [
            Absorbed(_ => 1),
            .. problem.Figures,
            .. problem.Figures.Select(figure => (Coded<double>)Absorbed(state => figure[state])),
        ];
        var transit = fate.Transit(figures, strict);
        var total = transit.Total;
        double gap = Distance(shape, Array.ConvertAll(transit.Values, time => (double)(time / total)), figures);
        double loss = Math.Min(1, Sum.OfProducts(shape, figures[0]) / rate);
        return moving > 0 ? new(fate.Arrivals(transit), present, loss, (2 * gap) + transit.Accuracy.Error) : null;
    }
}
