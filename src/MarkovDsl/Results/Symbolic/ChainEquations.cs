using MarkovDsl.Core;
using MarkovDsl.Results.Symbolic;
using MarkovDsl.Solvers.Algebra;

namespace MarkovDsl;

/// <summary>The forward and the balance equations of a chain, in the names of its transitions. Immutable.</summary>
public sealed class ChainEquations
{
    /// <summary>The most states and transitions together. Each is one term of the forward equations.</summary>
    private const int MostTerms = 10_000;

    private readonly ChainCore core;
    private readonly Notation notation;
    private readonly Equation[] values;

    internal ChainEquations(ChainCore core, Func<int, string> nameOf)
    {
        long terms = (long)core.Size + core.Rates.EntryCount;
        if (terms > MostTerms)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"The equations would have {terms:N0} terms, one for each state and transition; the limit is {MostTerms:N0}. "
                ) + "Show those of a smaller instance of the model, or Save the chain."
            );
        }

        (this.core, notation) = (core, new(core, nameOf));
        int[] states = [.. Enumerable.Range(0, core.Size)];
        var inflows = (
            from source in states
            from entry in notation.Rates[source]
            where entry.Key != source
            select (Target: entry.Key, Source: source, Rate: entry.Value)
        ).ToLookup(entry => entry.Target, entry => (entry.Source, entry.Rate));

        Forward = [.. states.Select(state => ForwardOf(state, inflows[state]))];
        Start = [.. states.Select(state => new Equation(Chance(state, "0"), Markup.Number(core.Start[state])))];
        Balance =
        [
            .. from state in states
            where inflows.Contains(state) || !Exit(state).IsZero
            select BalanceOf(state, inflows[state]),
            new(Markup.Sum(states.Select(Share)), "1"),
        ];

        Polynomial[] rates = [.. notation.Rates.SelectMany(row => row.Values)];
        Symbols = notation.Legend(rates);
        values = [.. notation.UsedIn(rates).Select(symbol => new Equation(symbol.Name, Markup.Number(symbol.Value)))];
    }

    /// <summary>For each state in order, how its probability changes with time or from one step to the next.</summary>
    public IReadOnlyList<Equation> Forward { get; }

    /// <summary>For each state in order, its probability at time 0.</summary>
    public IReadOnlyList<Equation> Start { get; }

    /// <summary>
    /// For each state with a transition, that the long-run flow out equals the flow in; last, that the shares sum to 1.
    /// With several closed classes they have many solutions, and the start decides.
    /// </summary>
    public IReadOnlyList<Equation> Balance { get; }

    /// <summary>The value of each symbol, by its plain text.</summary>
    public IReadOnlyDictionary<string, double> Symbols { get; }

    private IEnumerable<(string Heading, IReadOnlyList<Equation> Equations)> Sections =>
        new (string Heading, IReadOnlyList<Equation> Equations)[]
        {
            ("Forward equations", Forward),
            ("Start", Start),
            ("Balance equations", Balance),
            ("Values", values),
        }.Where(section => section.Equations.Count > 0);

    /// <summary>All of the equations in plain text, and the value of each symbol.</summary>
    public override string ToString() =>
        string.Join(
            Environment.NewLine + Environment.NewLine,
            Sections.Select(section =>
                section.Heading + string.Concat(section.Equations.Select(each => $"{Environment.NewLine}  {each}"))
            )
        );

    /// <summary>The same as one <c>aligned</c> block, for LaTeX's math mode with the amsmath package.</summary>
    public string ToLatex()
    {
        var rows = Sections.SelectMany(section =>
            section.Equations.Select(each => each.AlignedLatex).Prepend($@"&\textbf{{{section.Heading}}}")
        );
        string body = string.Join(@" \\" + Environment.NewLine, rows);
        return string.Join(Environment.NewLine, @"\begin{aligned}", body, @"\end{aligned}");
    }

    private Markup Chance(int state, string time) =>
        new($"P({notation.States[state].Text}, {time})", $"P_{{{notation.States[state].Latex}}}({time})");

    private Markup Share(int state) => new Markup("pi", @"\pi").Of(notation.States[state]);

    private Polynomial Exit(int state) =>
        Polynomial.Sum(notation.Rates[state].Where(entry => entry.Key != state).Select(entry => entry.Value));

    private Markup Times(Polynomial rate, Markup unknown) =>
        Markup.Product(rate.Terms.Length > 1 ? notation.Write(rate).Bracketed : notation.Write(rate), unknown);

    private Equation ForwardOf(int state, IEnumerable<(int Source, Polynomial Rate)> inflows)
    {
        var arriving = inflows.Select(entry => Times(entry.Rate, Chance(entry.Source, core.IsDiscrete ? "k" : "t")));
        if (core.IsDiscrete)
        {
            return new(
                Chance(state, "k + 1"),
                Markup.Sum(core.Stay![state] > 0 ? arriving.Prepend(Staying(state)) : arriving)
            );
        }

        var (now, exit) = (Chance(state, "t"), Exit(state));
        return new(
            new($"d{now.Text}/dt", $@"\frac{{d{now.Latex}}}{{dt}}"),
            Markup.Sum(exit.IsZero ? arriving : arriving.Prepend("-" + Times(exit, now)))
        );
    }

    /// <summary>What stays put in a step: by the written self-loop if that is all of it, else as what does not leave.</summary>
    private Markup Staying(int state)
    {
        var (now, exit) = (Chance(state, "k"), Exit(state));
        if (exit.IsZero)
        {
            return now;
        }

        bool isWritten =
            notation.Rates[state].TryGetValue(state, out var loop)
            && core.UnwrittenStay(state) <= 1e-12 * core.Stay![state];
        return isWritten
            ? Times(loop!, now)
            : Markup.Product(Markup.Sum(exit.Terms.Select(term => notation.Write(-term)).Prepend("1")).Bracketed, now);
    }

    private Equation BalanceOf(int state, IEnumerable<(int Source, Polynomial Rate)> inflows) =>
        new(
            Exit(state) is { IsZero: false } exit ? Times(exit, Share(state)) : "0",
            Markup.Sum(inflows.Select(entry => Times(entry.Rate, Share(entry.Source))))
        );
}
