using System.Numerics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Transient.Spectral;

/// <summary>
/// P(t) = V exp(L t) V^-1, or V (I + L)^t V^-1 in steps. Its terms cancel, so its error is absolute: rounding times the
/// size of the terms, plus what the residual of the decomposition does while the slowest term lasts.
/// </summary>
internal sealed class SpectralForm
{
    private readonly double[] residuals,
        weights;

    public SpectralForm(RateMatrix moves)
    {
        Eigensystem.RequireSmall(moves);
        var generator = Eigensystem.Generator(moves, [.. Enumerable.Range(0, moves.Size)]);
        System = Eigensystem.Of(generator);
        var (values, right, left) = System;
        int closed = Enumerable.Range(0, moves.Components.Count).Count(moves.Components.IsClosed);
        foreach (
            int index in Enumerable
                .Range(0, values.Length)
                .OrderBy(index => values[index].Magnitude)
                .Take(closed)
                .ToList()
        )
        {
            values[index] = 0;
        }

        var residual =
            (generator.ToComplex() * right) - (right * Matrix<Complex>.Build.DiagonalOfDiagonalArray(values));
        residuals =
        [
            .. Enumerable.Range(0, values.Length).Select(k => residual.Column(k).InfinityNorm() * left.Row(k).L1Norm()),
        ];
        weights =
        [
            .. Enumerable.Range(0, values.Length).Select(k => right.Column(k).InfinityNorm() * left.Row(k).L1Norm()),
        ];
        Slowest = values
            .Where(value => value != 0)
            .Select(value => value.Magnitude)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
    }

    public Eigensystem System { get; }

    /// <summary>The least magnitude of an eigenvalue that is not 0.</summary>
    private double Slowest { get; }

    public static Solution[] Solve(TransientProblem problem, double[][] starts, SolveContext context)
    {
        var form = new SpectralForm(problem.Rates);
        return
        [
            .. from horizon in problem.Horizons
            from start in starts
            select form.At(problem with { Start = start }, horizon, context),
        ];
    }

    /// <summary>The error of a row of P(t) in the 1-norm; infinite or not a number if the form does not exist.</summary>
    public double ErrorAt(double time, bool isDiscrete) =>
        Enumerable
            .Range(0, weights.Length)
            .Sum(k =>
            {
                var value = System.Values[k];
                double fading = isDiscrete ? 1 - (1 + value).Magnitude : -value.Real;
                double decay = value == 0 ? Slowest : fading;
                return (4 * Rounding.Unit * weights[k])
                    + (residuals[k] == 0 ? 0 : 2 * residuals[k] * Math.Min(time, 1 / Math.Max(decay, 0)));
            });

    private static Complex Factor(TransientProblem problem, Horizon horizon, Complex value)
    {
        double rate = problem.Accumulate ? problem.DiscountRate : 0;
        if (problem.IsDiscrete && (1 + value).Magnitude < 1e-300)
        {
            return problem.Accumulate ? 1 : 0;
        }

        var exponent = problem.IsDiscrete ? NearZero.Log1p((value - rate) / (1 + rate)) : value - rate;
        if (!problem.Accumulate)
        {
            return Complex.Exp(exponent * horizon.Time);
        }

        var divisor = problem.IsDiscrete ? NearZero.Expm1(exponent) : exponent;
        return exponent == 0 ? horizon.Time : NearZero.Expm1(exponent * horizon.Time) / divisor;
    }

    private Solution At(TransientProblem problem, Horizon horizon, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        if (horizon.Time == 0)
        {
            return new(
                problem.Accumulate ? new double[problem.Start.Length] : problem.Start,
                new(SolverMethod.Spectral, 0, isProven: true, 0)
            );
        }

        var terms =
            MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(problem.Start.Length, state =>
                problem.Start[state]
            ) * System.Right;
        var sums = terms.MapIndexed((k, term) => term * Factor(problem, horizon, System.Values[k])) * System.Left;
        var reachable = Reachability.From(problem.Rates, problem.Start);
        double[] values = [.. sums.Select((sum, state) => reachable[state] ? Math.Max(0, sum.Real) : 0)];
        double error = ErrorAt(horizon.Time, problem.IsDiscrete);
        if (!(error < 1e-3))
        {
            throw new SolverException(
                "The chain has no usable spectral form: its eigenvectors are not independent enough, as with equal stages in a row, "
                    + "or its rates are too far apart. Use SolverMethod.Automatic."
            );
        }

        error *= Sum.Of(values) / Math.Max(problem.LeastFigure(values), double.Epsilon);
        return new(values, new(SolverMethod.Spectral, Math.Min(error, 1), isProven: false, System.Values.Length));
    }
}
