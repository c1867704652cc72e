using System.ComponentModel;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of generated <c>SimulatedRuns</c>.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TValues">The generated estimates at a time or over a span.</typeparam>
/// <typeparam name="TTotals">The generated estimates of totals.</typeparam>
/// <param name="untyped">The estimates.</param>
/// <param name="typedValues">Gives estimates the model's accessors.</param>
/// <param name="typedTotals">Gives estimated totals the model's accessors.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedRuns<TState, TValues, TTotals>(
    SimulatedRuns<TState> untyped,
    Func<SimulatedValues<TState>, TValues> typedValues,
    Func<SimulatedTotals<TState>, TTotals> typedTotals
)
    where TState : notnull
{
    /// <summary>The estimates without their generated accessors.</summary>
    public SimulatedRuns<TState> Untyped => untyped;

    /// <inheritdoc cref="SimulatedRuns{TState}.At"/>
    public TValues At => typedValues(untyped.At);

    /// <inheritdoc cref="SimulatedRuns{TState}.MeanOver"/>
    public TValues MeanOver => typedValues(untyped.MeanOver);

    /// <inheritdoc cref="SimulatedRuns{TState}.TotalOver"/>
    public TTotals TotalOver => typedTotals(untyped.TotalOver);

    /// <inheritdoc cref="SimulatedRuns{TState}.Runs"/>
    public int Runs => untyped.Runs;

    /// <inheritdoc cref="SimulatedRuns{TState}.ToString"/>
    public override string ToString() => untyped.ToString();
}
