namespace MarkovDsl.Chains;

/// <summary>The questions that every kind of chain answers in its own time, and that typed chains forward.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TTime"><see cref="double"/> for time, or <see cref="long"/> for steps.</typeparam>
/// <typeparam name="TSelf">The chain's own type.</typeparam>
internal interface ICommonQuestions<TState, TTime, TSelf>
    where TState : notnull
{
    Distribution<TState> At(TTime t, SolverOptions? options, CancellationToken cancellationToken);

    IReadOnlyList<Distribution<TState>> At(
        IEnumerable<TTime> times,
        SolverOptions? options,
        CancellationToken cancellationToken
    );

    IReadOnlyList<Distribution<TState>> At(
        IEnumerable<int> times,
        SolverOptions? options,
        CancellationToken cancellationToken
    );

    Distribution<TState> MeanOver(TTime t, SolverOptions? options, CancellationToken cancellationToken);

    TSelf Without(TState state);

    TSelf StartingIn(TState state, SolverOptions? options, CancellationToken cancellationToken);

    TSelf StartingWith(params IEnumerable<(TState State, double Probability)> start);

    TSelf StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options,
        CancellationToken cancellationToken
    );
}

/// <summary>The full matrices of a chain with constant rates or probabilities.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TTime"><see cref="double"/> for time, or <see cref="long"/> for steps.</typeparam>
internal interface IMatrixQuestions<TState, TTime>
    where TState : notnull
{
    StateMatrix<TState> TransitionMatrix(TTime t, SolverOptions? options, CancellationToken cancellationToken);

    StateMatrix<TState> OccupancyMatrix(TTime t, SolverOptions? options, CancellationToken cancellationToken);
}
