using System.ComponentModel;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of generated <c>SimulatedValues</c> and <c>SimulatedTotals</c>.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TResult">The type of the untyped estimates.</typeparam>
/// <param name="untyped">The estimates.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedEstimates<TState, TResult>(TResult untyped)
    where TState : notnull
    where TResult : SimulatedResult<TState>
{
    /// <inheritdoc cref="TypedDistribution{TState}.Untyped"/>
    public TResult Untyped => untyped;

    /// <inheritdoc cref="SimulatedResult{TState}.this"/>
    public Estimate this[TState state] => untyped[state];

    /// <inheritdoc cref="SimulatedResult{TState}.Expect(Func{TState, double})"/>
    public Estimate Expect(Func<TState, double> reward) => untyped.Expect(reward);

    /// <inheritdoc cref="SimulatedResult{TState}.Expect(Func{TState, bool})"/>
    public Estimate Expect(Func<TState, bool> condition) => untyped.Expect(condition);

    /// <inheritdoc cref="SimulatedResult{TState}.ToString"/>
    public override string ToString() => untyped.ToString();
}
