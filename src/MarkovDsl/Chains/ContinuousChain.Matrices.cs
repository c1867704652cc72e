using MarkovDsl.Modelling;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl;

/// <summary>Makes continuous-time chains from matrices.</summary>
public static class ContinuousChain
{
    /// <summary>The chain of a matrix, with states numbered from 0. It starts in state 0.</summary>
    /// <param name="matrix">The rates, by source row. A diagonal entry is minus the sum of its row, or 0.</param>
    /// <exception cref="ModelException">An entry is out of range, or a row has the wrong sum.</exception>
    public static ContinuousChain<int> FromGenerator(Matrix<double> matrix) =>
        FromGenerator(matrix, MatrixModel.Numbers(matrix));

    /// <inheritdoc cref="FromGenerator(Matrix{double})"/>
    public static ContinuousChain<int> FromGenerator(double[,] matrix) => FromGenerator(MatrixModel.Dense(matrix));

    /// <summary>The chain of a matrix, with the given states. It starts in the first.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="matrix">The rates, by source row. A diagonal entry is minus the sum of its row, or 0.</param>
    /// <param name="states">The state of each row and column.</param>
    /// <exception cref="ModelException">An entry is out of range, or a row has the wrong sum.</exception>
    public static ContinuousChain<TState> FromGenerator<TState>(Matrix<double> matrix, IReadOnlyList<TState> states)
        where TState : notnull => new(MatrixModel.Build(matrix, states, isDiscrete: false));

    /// <inheritdoc cref="FromGenerator{TState}(Matrix{double}, IReadOnlyList{TState})"/>
    public static ContinuousChain<TState> FromGenerator<TState>(double[,] matrix, IReadOnlyList<TState> states)
        where TState : notnull => FromGenerator(MatrixModel.Dense(matrix), states);
}
