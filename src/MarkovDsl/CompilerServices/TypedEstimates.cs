using System.ComponentModel;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of generated <c>SimulatedValues</c>.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The estimates.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedEstimates<TState>(SimulatedValues<TState> untyped)
    where TState : notnull
{
    /// <inheritdoc cref="TypedDistribution{TState}.Untyped"/>
    public SimulatedValues<TState> Untyped => untyped;

    /// <inheritdoc cref="SimulatedValues{TState}.this"/>
    public Estimate this[TState state] => untyped[state];

    /// <inheritdoc cref="SimulatedValues{TState}.Expect(Func{TState, double})"/>
    public Estimate Expect(Func<TState, double> reward) => untyped.Expect(reward);

    /// <inheritdoc cref="SimulatedValues{TState}.Expect(Func{TState, bool})"/>
    public Estimate Expect(Func<TState, bool> condition) => untyped.Expect(condition);

    /// <inheritdoc cref="SimulatedValues{TState}.ToString"/>
    public override string ToString() => untyped.ToString();
}
