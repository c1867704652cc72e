using MarkovDsl.Modelling;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl;

/// <summary>Makes discrete-time chains from matrices, or from observed sequences.</summary>
public static partial class DiscreteChain
{
    /// <summary>The chain of a matrix, with states numbered from 0. It starts in state 0.</summary>
    /// <param name="matrix">The probabilities, by source row. Each row sums to 1.</param>
    /// <exception cref="ModelException">An entry is out of range, or a row has the wrong sum.</exception>
    public static DiscreteChain<int> FromMatrix(Matrix<double> matrix) =>
        FromMatrix(matrix, MatrixModel.Numbers(matrix));

    /// <inheritdoc cref="FromMatrix(Matrix{double})"/>
    public static DiscreteChain<int> FromMatrix(double[,] matrix) => FromMatrix(MatrixModel.Dense(matrix));

    /// <summary>The chain of a matrix, with the given states. It starts in the first.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="matrix">The probabilities, by source row. Each row sums to 1.</param>
    /// <param name="states">The state of each row and column.</param>
    /// <exception cref="ModelException">An entry is out of range, or a row has the wrong sum.</exception>
    public static DiscreteChain<TState> FromMatrix<TState>(Matrix<double> matrix, IReadOnlyList<TState> states)
        where TState : notnull => new(MatrixModel.Build(matrix, states, isDiscrete: true));

    /// <inheritdoc cref="FromMatrix{TState}(Matrix{double}, IReadOnlyList{TState})"/>
    public static DiscreteChain<TState> FromMatrix<TState>(double[,] matrix, IReadOnlyList<TState> states)
        where TState : notnull => FromMatrix(MatrixModel.Dense(matrix), states);
}
