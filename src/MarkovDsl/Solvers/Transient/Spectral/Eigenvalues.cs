using System.Numerics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Transient.Spectral;

/// <summary>
/// The eigenvalues of a generator, each with an estimate of its error. They are those of its classes, each scaled so
/// that a reversible one is symmetric. A decomposition finds only the large ones relatively, so the slow ones are
/// taken from the resolvents s (s - Q)^-1, computed without subtraction, for ever smaller s.
/// </summary>
internal static class Eigenvalues
{
    private const double Band = 1e-4;

    public static List<(Complex Value, double Error)> Of(RateMatrix moves, SolveContext context)
    {
        Eigensystem.RequireSmall(moves);
        return
        [
            .. Enumerable.Range(0, moves.Components.Count).SelectMany(component => OfClass(moves, component, context)),
        ];
    }

    private static bool IsRough((Complex Value, double Error) found, double shift) =>
        found.Value.Magnitude < 100 * shift && found.Error > 1e-12 * found.Value.Magnitude;

    private static (Complex Value, double Error)[] OfClass(RateMatrix moves, int component, SolveContext context)
    {
        int[] states = [.. moves.Components.Members(component)];
        int size = states.Length,
            zeros = moves.Components.IsClosed(component) ? 1 : 0;
        if (size == 1)
        {
            return [(0 - moves.ExitRates[states[0]], 0)];
        }

        var generator = Eigensystem.Generator(moves, states);
        var inner = RateMatrixBuilder.OffDiagonal(generator.ToRowArrays());
        var shares = StationarySolver.Solve(inner, [], context.With(SolverOptions.Default));
        double fastest = states.Max(state => moves.ExitRates[state]);
        var found = Ascending(generator, fastest, (value, error) => (value, error));

        int[] from = inner.Sources();
        double[] leaks =
        [
            .. states.Select(state =>
                Enumerable
                    .Range(moves.RowStart[state], moves.Targets(state).Length)
                    .Sum(k => moves.Components.Of(moves.Columns[k]) == component ? 0 : moves.Rates[k])
            ),
        ];
        Resolvent<double>? resolvent = null;
        for (
            double shift = fastest * Band;
            shift > Rounding.Negligible && found.Skip(zeros).Any(each => IsRough(each, shift));
            shift *= Band
        )
        {
            context.Report("Finding slow eigenvalues", size);
            resolvent ??= new(size, from, inner.Columns);
            resolvent.Factor(inner.Rates.Values, leaks.Select(leak => leak + shift).ToArray());
            var rows = Matrix<double>.Build.DenseDiagonal(size, shift).ToRowArrays();
            Array.ForEach(rows, row => resolvent.Solve(row));
            var slow = Ascending(Matrix<double>.Build.DenseOfRowArrays(rows), 1, (value, error) =>
                value.Magnitude > error
                    ? (shift - (shift / value), shift * error / Math.Pow(value.Magnitude, 2))
                    : (double.NegativeInfinity, double.PositiveInfinity)
            );
            found = [.. found.Zip(slow, (old, fresh) => fresh.Error < old.Error ? fresh : old)];
        }

        found.AsSpan(0, zeros).Clear();
        return found;

        (Complex Value, double Error)[] Ascending(
            Matrix<double> matrix,
            double norm,
            Func<Complex, double, (Complex Value, double Error)> convert
        )
        {
            var system = Eigensystem.Of(
                matrix.MapIndexed(
                    (i, j, entry) =>
                        i == j || entry <= 0 ? entry : Math.Sqrt((double)(shares[i] / shares[j] * entry * entry))
                )
            );
            return
            [
                .. system
                    .Values.Select(
                        (value, k) =>
                            convert(
                                value,
                                8 * Rounding.Unit * Math.Sqrt(size) * norm * Math.Min(system.Condition(k), 1e9)
                            )
                    )
                    .OrderBy(each => each.Value.Magnitude)
                    .ThenBy(each => each.Value.Imaginary),
            ];
        }
    }
}
