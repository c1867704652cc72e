using MarkovDsl.CompilerServices;
using MarkovDsl.Features.Systems.Components;

namespace MarkovDsl.Systems;

/// <summary>A component that fails (<c>Fail</c>) at a constant rate, and stays down.</summary>
/// <param name="Mtbf">The mean time for which it works.</param>
public sealed record NonRepairable(double Mtbf)
    : IParametricModel<NonRepairable, ContinuousChain<NonRepairable.State>, NonRepairable.State>
{
    /// <summary>The states of a <see cref="NonRepairable"/>.</summary>
    public enum State
    {
        /// <summary>It works. It starts so.</summary>
        Up,

        /// <summary>It has failed.</summary>
        Down,
    }

    /// <inheritdoc/>
    public ContinuousChain<State> Build(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new ContinuousChainBuilder<State>()
            .Name(nameof(NonRepairable))
            .Parameter(nameof(Mtbf), Mtbf)
            .Add(State.Up, State.Down, ShippedRates.OfMeanTime(nameof(NonRepairable), nameof(Mtbf), Mtbf), "Fail")
            .Initial(State.Up)
            .Down(State.Down)
            .Build(options, cancellationToken);

    /// <summary>A simulator of the component by itself.</summary>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    public Simulator<State> Simulator(long seed) => Build().Simulator(seed);

    /// <inheritdoc cref="SensitivityAnalysis.Of"/>
    public Effects Sensitivity(
        Func<ContinuousChain<State>, double> figure,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SensitivityAnalysis.Of(this, figure, options, cancellationToken);

    NonRepairable IParametricModel<NonRepairable, ContinuousChain<State>>.Rebuild(ParameterVisitor visitor) =>
        new(visitor.Visit(nameof(Mtbf), Mtbf));
}
