using MarkovDsl.Solvers.Transient.Spectral;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Embedding;

/// <summary>
/// Real logarithms of a transition matrix P, by inverse scaling and squaring (Higham, Functions of Matrices, 2008,
/// chapter 11). Square roots bring P = I + A near I; there log(I + A) is the integral of A (I + x A)^-1 from 0 to 1.
/// A is carried beside P, so that a small probability is never added to 1 and taken off again.
/// </summary>
internal static class MatrixLogarithm
{
    /// <summary>Up to this norm of A, the quadrature is exact to rounding.</summary>
    private const double NearIdentity = 0.5;

    private const int Nodes = 12;
    private const int MostIterations = 100;

    /// <summary>Other branches are tried for up to so many states, and so many of them.</summary>
    private const int MostStatesForBranches = 50;
    private const int MostBranches = 1000;

    /// <summary>The principal logarithm, or null if an eigenvalue of P is 0 or negative.</summary>
    /// <param name="matrix">P.</param>
    /// <param name="change">P - I.</param>
    /// <param name="context">The caller's options.</param>
    public static Matrix<double>? Principal(Matrix<double> matrix, Matrix<double> change, SolveContext context)
    {
        var identity = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        int roots = 0;
        for (; !(change.InfinityNorm() <= NearIdentity); roots++)
        {
            if (roots == MostIterations || SquareRoot(matrix, context) is not { } root)
            {
                return null;
            }

            (matrix, change) = (root, (identity + root).Solve(change));
        }

        var rule = new GaussLegendreRule(0, 1, Nodes);
        var sum = 0 * identity;
        foreach (var (node, weight) in rule.Abscissas.Zip(rule.Weights))
        {
            context.Report("Taking the logarithm", roots);
            sum += weight * (identity + (node * change)).Solve(change);
        }

        return Math.ScaleB(1, roots) * sum;
    }

    /// <summary>
    /// Other logarithms, whose complex eigenvalues have turned by whole circles: a cycle may be run through more than
    /// half way in one step. No generator has |Im| above |Re| cot(pi / n) (Runnenberg, 1962), which bounds the turns.
    /// </summary>
    public static IEnumerable<Matrix<double>> OtherBranches(Matrix<double> principal)
    {
        int size = principal.RowCount;
        if (size is < 3 or > MostStatesForBranches)
        {
            return [];
        }

        var (values, right, left) = Eigensystem.Of(principal);
        IEnumerable<Matrix<double>> branches = [principal];
        foreach (var (index, value) in values.Index().Where(each => each.Item.Imaginary > 0))
        {
            double widest = (1 + 1e-6) * Math.Abs(value.Real) / Math.Tan(Math.PI / size);
            int[] turns =
            [
                .. Enumerable
                    .Range(-10, 21)
                    .Where(count => count == 0 || Math.Abs(value.Imaginary + (Math.Tau * count)) <= widest)
                    .OrderBy(count => Math.Abs(count)),
            ];

            // With E the projection on the eigenvector, a turn adds 2 pi i E and its conjugate.
            var turn = right.Column(index).OuterProduct(left.Row(index)).Map(entry => -2 * Math.Tau * entry.Imaginary);
            branches = branches.SelectMany(
                _ => turns,
                (branch, count) => count == 0 ? branch : branch + (count * turn)
            );
        }

        return branches.Skip(1).Take(MostBranches);
    }

    /// <summary>By the iteration of Denman and Beavers (1976), which does not settle if there is no principal root.</summary>
    private static Matrix<double>? SquareRoot(Matrix<double> matrix, SolveContext context)
    {
        var (root, inverse) = (matrix, Matrix<double>.Build.DenseIdentity(matrix.RowCount));
        double before = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            context.Report("Taking a square root", iteration);
            var next = (inverse + root.Inverse()) / 2;
            root = (root + inverse.Inverse()) / 2;
            double change = (next - inverse).InfinityNorm() / next.InfinityNorm();
            if (!double.IsFinite(change))
            {
                return null;
            }

            // The digits double with each step, until rounding stops them.
            if (before <= 1e-8 || (before <= 1e-4 && change >= before))
            {
                return root;
            }

            (inverse, before) = (next, change);
        }

        return null;
    }
}
