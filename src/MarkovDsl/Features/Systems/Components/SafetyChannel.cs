using MarkovDsl.CompilerServices;
using MarkovDsl.Features.Systems.Components;

namespace MarkovDsl.Systems;

/// <summary>A channel of a safety function. A failure that it does not detect stays hidden until a test finds it.</summary>
/// <param name="Undetected">The rate of dangerous undetected failures (<c>FailUndetected</c>).</param>
/// <param name="Detected">The rate of dangerous detected failures (<c>FailDetected</c>).</param>
/// <param name="Mttr">The mean time of a repair (<c>Repair</c>).</param>
public sealed record SafetyChannel(double Undetected, double Detected, double Mttr)
    : IParametricModel<SafetyChannel, ContinuousChain<SafetyChannel.State>, SafetyChannel.State>
{
    /// <summary>The states of a <see cref="SafetyChannel"/>.</summary>
    public enum State
    {
        /// <summary>It works. It starts so.</summary>
        Ok,

        /// <summary>It is down, and nobody knows. Only a test leads out of this state.</summary>
        Hidden,

        /// <summary>It is down, and is being repaired.</summary>
        InRepair,
    }

    /// <inheritdoc/>
    public ContinuousChain<State> Build(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new ContinuousChainBuilder<State>()
            .Name(nameof(SafetyChannel))
            .Parameter(nameof(Undetected), Undetected)
            .Parameter(nameof(Detected), Detected)
            .Parameter(nameof(Mttr), Mttr)
            .Add(
                State.Ok,
                State.Hidden,
                ShippedRates.OfRate(nameof(SafetyChannel), nameof(Undetected), Undetected),
                "FailUndetected"
            )
            .Add(
                State.Ok,
                State.InRepair,
                ShippedRates.OfRate(nameof(SafetyChannel), nameof(Detected), Detected),
                "FailDetected"
            )
            .Add(State.InRepair, State.Ok, ShippedRates.OfMeanTime(nameof(SafetyChannel), nameof(Mttr), Mttr), "Repair")
            .Initial(State.Ok)
            .Down(State.Hidden, State.InRepair)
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

    SafetyChannel IParametricModel<SafetyChannel, ContinuousChain<State>>.Rebuild(ParameterVisitor visitor) =>
        new(
            visitor.Visit(nameof(Undetected), Undetected),
            visitor.Visit(nameof(Detected), Detected),
            visitor.Visit(nameof(Mttr), Mttr)
        );
}
