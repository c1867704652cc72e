using System.Collections.ObjectModel;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Algebra;

namespace MarkovDsl.Results.Symbolic;

/// <summary>
/// The symbols that stand for a chain's rates and start, and the chain in terms of them. Immutable.
/// </summary>
/// <remarks>
/// A name with one value is one symbol. Values that are consecutive multiples of one, as for 3, 2 and 1 working units,
/// are written as those multiples. Any other name has a numbered symbol for each value.
/// </remarks>
internal sealed class Notation
{
    /// <summary>Values this close, relatively, differ only by rounding.</summary>
    private const double Slack = 8 * Rounding.Unit;

    private const int LargestFirstMultiple = 1000;

    private readonly List<(Markup Name, double Value)> symbols = [];
    private readonly HashSet<string> texts = [];
    private readonly HashSet<string> latexes = [];

    public Notation(ChainCore core, Func<int, string> nameOf)
    {
        States = [.. Enumerable.Range(0, core.Size).Select(state => Markup.Words(Shortened(nameOf(state))))];

        // In continuous time a self-loop changes nothing.
        var entries = (
            from state in Enumerable.Range(0, core.Size)
            from entry in core.Table.Row(state)
            where entry.To != state || core.IsDiscrete
            select (From: state, entry.To, entry.Rate, entry.Flow)
        ).ToLookup(entry => entry.Flow);

        List<(int From, int To, Term Term)> terms = [];
        foreach (var (flow, name) in core.FlowNames.Index())
        {
            var termOf = AddNamed(Markup.Name(name), entries[flow].Select(entry => entry.Rate));
            terms.AddRange(entries[flow].Select(entry => (entry.From, entry.To, termOf[entry.Rate])));
        }

        Markup letter = core.IsDiscrete ? "p" : "q";
        foreach (var pair in entries[NamedMatrix.Unnamed].GroupBy(entry => (entry.From, entry.To)))
        {
            var (from, to) = pair.Key;
            terms.Add((from, to, Add(letter.Of(States[from] + ", " + States[to]), pair.Sum(entry => entry.Rate))));
        }

        Rates = Array.ConvertAll(States, _ => new SortedDictionary<int, Polynomial>());
        foreach (var pair in terms.GroupBy(each => (each.From, each.To), each => each.Term))
        {
            Rates[pair.Key.From][pair.Key.To] = Polynomial.Of(pair);
        }

        bool isCertain = core.Start.Count(chance => chance > 0) == 1;
        Start = [.. core.Start.Select(StartIn)];

        Polynomial StartIn(double chance, int state) =>
            chance == 0 ? Polynomial.Zero
            : isCertain ? Polynomial.One
            : Polynomial.Of(Add(new Markup("start", @"\mathrm{start}").Of(States[state]), chance));
    }

    public Markup[] States { get; }

    /// <summary>For each state, its rate to each target. In steps, written self-loops are among them.</summary>
    public SortedDictionary<int, Polynomial>[] Rates { get; }

    /// <summary>The chance of starting in each state.</summary>
    public Polynomial[] Start { get; }

    public double ValueOf(int symbol) => symbols[symbol].Value;

    /// <summary>The number of the symbol that plain text writes so, or -1.</summary>
    public int Find(string text) => symbols.FindIndex(symbol => symbol.Name.Text == text);

    /// <summary>The symbols that the polynomials hold, each with its value.</summary>
    public IEnumerable<(Markup Name, double Value)> UsedIn(params IEnumerable<Polynomial> polynomials) =>
        polynomials.SelectMany(polynomial => polynomial.Symbols).Distinct().Order().Select(symbol => symbols[symbol]);

    /// <summary>The same as <see cref="UsedIn"/>, by the plain text of each symbol.</summary>
    public IReadOnlyDictionary<string, double> Legend(params IEnumerable<Polynomial> polynomials) =>
        new ReadOnlyDictionary<string, double>(
            new OrderedDictionary<string, double>(
                UsedIn(polynomials).Select(symbol => KeyValuePair.Create(symbol.Name.Text, symbol.Value))
            )
        );

    public Markup Write(Polynomial polynomial) => Markup.Sum(polynomial.Terms.Select(Write));

    public Markup Write(Term term) => term.Coefficient.Sign < 0 ? "-" + Write(-term) : Markup.Product(FactorsOf(term));

    /// <summary>The coefficient, unless it is 1, and the power of each symbol.</summary>
    public IEnumerable<Markup> FactorsOf(Term term)
    {
        var powers = term.Monomial.Powers.Select(each => symbols[each.Symbol].Name.Raised(each.Power));
        return term.Coefficient.IsOne ? powers : powers.Prepend(Markup.Whole(term.Coefficient));
    }

    /// <summary>A record's fields without its type, which every state would repeat: "Broken = 2".</summary>
    private static string Shortened(string state) =>
        state.IndexOf(" { ", StringComparison.Ordinal) is > 0 and int open
        && state.EndsWith(" }", StringComparison.Ordinal)
        && state.AsSpan(open).Contains('=')
        && !state.AsSpan(0, open).Contains(' ')
            ? state[(open + 3)..^2]
            : state;

    private static bool AreAlike(double a, double b) => Math.Abs(a - b) <= Slack * b;

    /// <summary>k, if the values are k, k + 1 and so on times one number.</summary>
    private static int? FirstMultiple(List<double> ascending)
    {
        double least = ascending[0];
        double first = ascending.Count == 1 ? 1 : Math.Round(least / (ascending[^1] - least) * (ascending.Count - 1));
        bool areMultiples =
            first is >= 1 and <= LargestFirstMultiple
            && ascending.Index().All(each => AreAlike(least / first * (first + each.Index), each.Item));
        return areMultiples ? (int)first : null;
    }

    /// <summary>Adds the symbols of one name, and gives the term for each of its values.</summary>
    private Dictionary<double, Term> AddNamed(Markup name, IEnumerable<double> values)
    {
        List<double> distinct = [];
        Dictionary<double, int> places = [];
        foreach (double value in values.Distinct().Order())
        {
            if (distinct.Count == 0 || !AreAlike(value, distinct[^1]))
            {
                distinct.Add(value);
            }

            places[value] = distinct.Count - 1;
        }

        if (distinct.Count > 0 && FirstMultiple(distinct) is int first)
        {
            var unit = Add(name, distinct[0] / first);
            return places.ToDictionary(place => place.Key, place => unit with { Coefficient = first + place.Value });
        }

        Term[] numbered = [.. distinct.Select((value, place) => Add(Numbered(name, place + 1), value))];
        return places.ToDictionary(place => place.Key, place => numbered[place.Value]);

        static Markup Numbered(Markup name, int number) =>
            name + new Markup("_", "_{") + Markup.Whole(number) + new Markup("", "}");
    }

    /// <summary>Adds a symbol. One that would look like an earlier one gets a prime.</summary>
    private Term Add(Markup name, double value)
    {
        while (!texts.Add(name.Text))
        {
            name = name with { Text = name.Text + "'" };
        }

        while (!latexes.Add(name.Latex))
        {
            name = name with { Latex = $"{{{name.Latex}'}}" };
        }

        symbols.Add((name, value));
        return new(1, Monomial.Of(symbols.Count - 1));
    }
}
