using System.Collections;
using System.Collections.Concurrent;
using MarkovDsl.Modelling;
using MarkovDsl.Results.Symbolic;

namespace MarkovDsl;

/// <summary>A formula for each state of a chain, worked out when it is first read. Safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class StateFormulas<TState> : IEnumerable<KeyValuePair<TState, ClosedForm>>
    where TState : notnull
{
    private readonly StateSpace<TState> space;
    private readonly FormulaSolver forms;
    private readonly ConcurrentDictionary<int, ClosedForm> known = [];

    internal StateFormulas(StateSpace<TState> space, FormulaSolver forms) => (this.space, this.forms) = (space, forms);

    /// <summary>The formula for a state; 0 for a state that a model's rules never reach.</summary>
    /// <param name="state">The state.</param>
    /// <exception cref="ArgumentException">The chain's states are listed, and this is not one of them.</exception>
    /// <exception cref="SolverException">The formula is too long.</exception>
    public ClosedForm this[TState state] => At(space.Find(state, nameof(state)));

    internal IEnumerable<(string Name, Func<ClosedForm> Formula)> Rows =>
        forms.Notation.States.Select((name, state) => ($"pi({name.Text})", (Func<ClosedForm>)(() => At(state))));

    /// <summary>Each state with its formula.</summary>
    public IEnumerator<KeyValuePair<TState, ClosedForm>> GetEnumerator() =>
        space.Select((state, index) => KeyValuePair.Create(state, At(index))).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A line for each state, and the value of each symbol.</summary>
    public override string ToString() => Print(Rows);

    /// <summary>A line for each formula, then the symbols. One that is refused does not take the rest with it.</summary>
    internal string Print(IEnumerable<(string Name, Func<ClosedForm> Formula)> rows)
    {
        List<string> lines = [];
        List<ClosedForm> shown = [];
        foreach (var (name, formula) in rows)
        {
            try
            {
                shown.Add(formula());
                lines.Add($"{name} = {shown[^1]}");
            }
            catch (SolverException)
            {
                lines.Add($"{name} is too long to show");
            }
        }

        string[] values =
        [
            .. forms
                .Notation.UsedIn(shown.SelectMany(formula => formula.Parts))
                .Select(symbol => $"{symbol.Name.Text} = {Markup.Number(symbol.Value).Text}"),
        ];
        return string.Join(Environment.NewLine, values.Length == 0 ? lines : [.. lines, "", .. values]);
    }

    private ClosedForm At(int index) => known.GetOrAdd(index, wanted => forms.Share(state => state == wanted));
}
