using System.ComponentModel;

namespace MarkovDsl;

/// <summary>A first passage of a generated chain, whose totals have the model's accessors.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TTotals">The type of the totals.</typeparam>
public sealed class Passage<TState, TTotals> : Passage<TState>
    where TState : notnull
{
    private readonly Func<Totals<TState>, TTotals> typed;

    /// <summary>For generated code: types a passage.</summary>
    /// <param name="passage">The passage.</param>
    /// <param name="typed">Types its totals.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Passage(Passage<TState> passage, Func<Totals<TState>, TTotals> typed)
        : base(passage) => this.typed = typed;

    /// <inheritdoc cref="Passage{TState}.Totals"/>
    public new TTotals Totals => typed(base.Totals);
}
