using System.Numerics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Transient.Spectral;

/// <summary>A real matrix as V diag(values) V^-1, with what is needed to judge how far that can be trusted.</summary>
/// <param name="Values">The eigenvalues.</param>
/// <param name="Right">V.</param>
/// <param name="Left">V^-1, which is not finite where there is no basis of eigenvectors.</param>
internal sealed record Eigensystem(Complex[] Values, Matrix<Complex> Right, Matrix<Complex> Left)
{
    /// <summary>MathNet's decomposition cannot be cancelled, and at this size takes seconds.</summary>
    public const int MostStates = 500;

    public static Eigensystem Of(Matrix<double> matrix)
    {
        int size = matrix.RowCount;
        double scale = Math.ScaleB(1, Math.ILogB(Math.Max(matrix.InfinityNorm(), double.Epsilon)));
        bool isSymmetric = (matrix - matrix.Transpose()).InfinityNorm() <= 64 * Rounding.Unit * scale;
        try
        {
            var found = (isSymmetric ? (matrix + matrix.Transpose()) / 2 : matrix)
                .Map(entry => entry / scale)
                .Evd(isSymmetric ? Symmetricity.Symmetric : Symmetricity.Asymmetric);
            var (values, real) = (found.EigenValues, found.EigenVectors);

            // A conjugate pair's vectors come as the real and the imaginary part, in two columns.
            var right = Matrix<Complex>.Build.Dense(size, size, (row, column) => values[column].Imaginary switch
                {
                    > 0 => new Complex(real[row, column], real[row, column + 1]),
                    < 0 => new Complex(real[row, column - 1], -real[row, column]),
                    _ => real[row, column],
                });
            return new(
                [.. values.Select(value => value * scale)],
                right,
                isSymmetric ? right.Transpose() : right.Inverse()
            );
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            throw new SolverException(
                "The search for the eigenvalues did not converge. Use SolverMethod.Automatic, which needs none."
            );
        }
    }

    public static void RequireSmall(RateMatrix moves)
    {
        if (moves.Size > MostStates)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"Eigenvalues are found for up to {MostStates} states, and the chain has {moves.Size:N0}. Use At or SteadyState with the default method."
                )
            );
        }
    }

    /// <summary>The generator, or P - I, among some states.</summary>
    public static Matrix<double> Generator(RateMatrix moves, int[] states) =>
        Matrix<double>.Build.Dense(states.Length, states.Length, (i, j) =>
            i == j ? -moves.ExitRates[states[i]] : moves[states[i], states[j]]
        );

    /// <summary>How many times an eigenvalue magnifies an error in the matrix.</summary>
    public double Condition(int index)
    {
        double product = Right.Column(index).L2Norm() * Left.Row(index).L2Norm();
        return double.IsFinite(product) ? product : double.PositiveInfinity;
    }
}
