using System.ComponentModel;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of the generated <c>Distribution</c> of a model with down states.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The result.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedOutageDistribution<TState>(Distribution<TState> untyped) : TypedDistribution<TState>(untyped)
    where TState : notnull
{
    /// <inheritdoc cref="Distribution{TState}.Availability"/>
    public double Availability => Untyped.Availability;

    /// <inheritdoc cref="Distribution{TState}.Unavailability"/>
    public double Unavailability => Untyped.Unavailability;

    /// <inheritdoc cref="Distribution{TState}.FailureFrequency"/>
    public double FailureFrequency => Untyped.FailureFrequency;
}

/// <summary>The base of the generated <c>Totals</c> of a model with down states.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The result.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedOutageTotals<TState>(Totals<TState> untyped) : TypedTotals<TState>(untyped)
    where TState : notnull
{
    /// <inheritdoc cref="Totals{TState}.UpTime"/>
    public double UpTime => Untyped.UpTime;

    /// <inheritdoc cref="Totals{TState}.DownTime"/>
    public double DownTime => Untyped.DownTime;

    /// <inheritdoc cref="Totals{TState}.Failures"/>
    public double Failures => Untyped.Failures;
}

/// <summary>The base of the generated <c>SimulatedValues</c> of a model with down states.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The result.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedOutageSimulatedValues<TState>(SimulatedValues<TState> untyped)
    : TypedEstimates<TState, SimulatedValues<TState>>(untyped)
    where TState : notnull
{
    /// <inheritdoc cref="SimulatedValues{TState}.Availability"/>
    public Estimate Availability => Untyped.Availability;

    /// <inheritdoc cref="SimulatedValues{TState}.Unavailability"/>
    public Estimate Unavailability => Untyped.Unavailability;

    /// <inheritdoc cref="SimulatedValues{TState}.FailureFrequency"/>
    public Estimate FailureFrequency => Untyped.FailureFrequency;
}

/// <summary>The base of the generated <c>SimulatedTotals</c> of a model with down states.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The result.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedOutageSimulatedTotals<TState>(SimulatedTotals<TState> untyped)
    : TypedEstimates<TState, SimulatedTotals<TState>>(untyped)
    where TState : notnull
{
    /// <inheritdoc cref="SimulatedTotals{TState}.UpTime"/>
    public Estimate UpTime => Untyped.UpTime;

    /// <inheritdoc cref="SimulatedTotals{TState}.DownTime"/>
    public Estimate DownTime => Untyped.DownTime;

    /// <inheritdoc cref="SimulatedTotals{TState}.Failures"/>
    public Estimate Failures => Untyped.Failures;
}
