using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Embedding;

/// <summary>
/// Looks for the generator Q with the least sum of squares of exp(Q) - P, by projected gradient steps whose length
/// follows the curvature (Birgin, Martínez and Raydan, 2000). The least is local, near the first guess.
/// </summary>
/// <param name="matrix">P.</param>
/// <param name="allowed">For each source and target, whether there may be a rate.</param>
/// <param name="context">The caller's options.</param>
internal sealed class NearestGenerator(Matrix<double> matrix, bool[][] allowed, SolveContext context)
{
    private const int TaylorTerms = 15;

    /// <summary>A step may rise, but not above the worst of so many before it.</summary>
    private const int Memory = 10;

    /// <summary>The search ends after so many steps without a gain.</summary>
    private const int Patience = 50;

    /// <summary>Each trial takes about 80 n^3 operations.</summary>
    private int trialsLeft = (int)Math.Clamp(1e10 / (80 * Math.Pow(matrix.RowCount, 3)), 2, 5000);

    /// <summary>Gives the rates, with 0 on the diagonal. Call it once.</summary>
    /// <param name="guesses">Matrices whose negative rates are taken as 0. The search begins at the best of them.</param>
    public Matrix<double> Find(IEnumerable<Matrix<double>> guesses)
    {
        var current = guesses.Select(guess => Try(Valid(guess))).MinBy(trial => trial.Squares)!;
        var (best, slope, length) = (current, Slope(current), 0.5);
        List<double> history = [current.Squares];
        for (int idle = 0; idle < Patience && trialsLeft > 0; idle++)
        {
            var direction = Valid(current.Rates - (length * slope)) - current.Rates;
            if (Descend(current, direction, Dot(slope, direction), history.TakeLast(Memory).Max()) is not { } next)
            {
                break;
            }

            var (step, nextSlope) = (next.Rates - current.Rates, Slope(next));
            double curvature = Dot(step, nextSlope - slope);
            length = Math.Min(curvature > 0 ? Dot(step, step) / curvature : 10 * length, 1e30);
            (current, slope) = (next, nextSlope);
            history.Add(current.Squares);
            idle = current.Squares < (1 - 1e-10) * best.Squares ? 0 : idle;
            best = current.Squares < best.Squares ? current : best;
        }

        return best.Rates;
    }

    private static double Dot(Matrix<double> a, Matrix<double> b) => a.PointwiseMultiply(b).RowSums().Sum();

    private static Matrix<double> WithDiagonal(Matrix<double> rates) =>
        rates - Matrix<double>.Build.DenseOfDiagonalVector(rates.RowSums());

    /// <summary>
    /// exp(A) and, if a direction is given, its derivative that way, by a series and squaring. The solvers cannot
    /// serve here, since neither a transposed generator nor a direction is a chain.
    /// </summary>
    private static (Matrix<double> Value, Matrix<double> Derivative) Exp(Matrix<double> a, Matrix<double>? direction)
    {
        int halvings = Math.Max(0, Math.ILogB(Math.Max(a.InfinityNorm(), 0.25)) + 2);
        double scale = Math.ScaleB(1, -halvings);
        var identity = Matrix<double>.Build.DenseIdentity(a.RowCount);
        var (value, derivative) = (identity, 0 * identity);
        for (int term = TaylorTerms; term > 0; term--)
        {
            derivative = direction is null ? derivative : ((direction * value) + (a * derivative)) * (scale / term);
            value = identity + (a * value * (scale / term));
        }

        for (; halvings > 0; halvings--)
        {
            derivative = direction is null ? derivative : (value * derivative) + (derivative * value);
            value *= value;
        }

        return (value, derivative);
    }

    /// <summary>The gradient of the sum of squares. Raising a rate also lowers the diagonal of its row.</summary>
    private static Matrix<double> Slope(Trial trial)
    {
        var whole = Exp(WithDiagonal(trial.Rates).Transpose(), 2 * trial.Residual).Derivative;
        return whole.MapIndexed((row, _, entry) => entry - whole[row, row], Zeros.Include);
    }

    private Matrix<double> Valid(Matrix<double> rates) =>
        rates.MapIndexed((from, to, rate) => from != to && allowed[from][to] && rate > 0 ? rate : 0);

    private Trial Try(Matrix<double> rates)
    {
        context.Report("Looking for the nearest generator", 0);
        trialsLeft--;
        var residual = Exp(WithDiagonal(rates), null).Value - matrix;
        return new(rates, residual, Dot(residual, residual));
    }

    /// <summary>The first of ever shorter steps that gains enough, or null. No rate changes by more than 1.</summary>
    private Trial? Descend(Trial from, Matrix<double> direction, double slope, double ceiling)
    {
        double longest = Math.Min(1, 1 / direction.InfinityNorm());
        for (double share = longest; slope < 0 && share > 1e-9 * longest && trialsLeft > 0; share /= 4)
        {
            var trial = Try(Valid(from.Rates + (share * direction)));
            if (trial.Squares <= ceiling + (1e-4 * share * slope))
            {
                return trial;
            }
        }

        return null;
    }

    private sealed record Trial(Matrix<double> Rates, Matrix<double> Residual, double Squares);
}
