using MarkovDsl.CompilerServices;
using MarkovDsl.Features.Systems.Components;

namespace MarkovDsl.Systems;

/// <summary>A component that fails (<c>Fail</c>) and is repaired (<c>Repair</c>), both at constant rates.</summary>
/// <param name="Mtbf">The mean time for which it works before a failure.</param>
/// <param name="Mttr">The mean time of a repair.</param>
public sealed record Repairable(double Mtbf, double Mttr)
    : IParametricModel<Repairable, ContinuousChain<Repairable.State>, Repairable.State>
{
    /// <summary>The states of a <see cref="Repairable"/>.</summary>
    public enum State
    {
        /// <summary>It works. It starts so.</summary>
        Up,

        /// <summary>It has failed, and is being repaired.</summary>
        Down,
    }

    /// <inheritdoc/>
    public ContinuousChain<State> Build(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new ContinuousChainBuilder<State>()
            .Name(nameof(Repairable))
            .Parameter(nameof(Mtbf), Mtbf)
            .Parameter(nameof(Mttr), Mttr)
            .Add(State.Up, State.Down, ShippedRates.OfMeanTime(nameof(Repairable), nameof(Mtbf), Mtbf), "Fail")
            .Add(State.Down, State.Up, ShippedRates.OfMeanTime(nameof(Repairable), nameof(Mttr), Mttr), "Repair")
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

    Repairable IParametricModel<Repairable, ContinuousChain<State>>.Rebuild(ParameterVisitor visitor) =>
        new(visitor.Visit(nameof(Mtbf), Mtbf), visitor.Visit(nameof(Mttr), Mttr));
}
