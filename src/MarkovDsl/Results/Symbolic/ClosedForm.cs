using MarkovDsl.Foundation;
using MarkovDsl.Results.Symbolic;
using MarkovDsl.Solvers.Algebra;
using MarkovDsl.Solvers.LongRun;

namespace MarkovDsl;

/// <summary>A closed form in the names of a chain's transitions, in lowest terms. Immutable.</summary>
public sealed class ClosedForm
{
    /// <summary>The most terms of a formula as it is printed.</summary>
    private const int MostTerms = 2000;

    private readonly Fraction? fraction;
    private readonly Notation notation;
    private readonly Markup markup;

    /// <param name="fraction">The value in lowest terms; null for infinity.</param>
    /// <param name="notation">The chain's symbols.</param>
    /// <param name="ring">Counts the work.</param>
    internal ClosedForm(Fraction? fraction, Notation notation, PolynomialRing ring)
    {
        (this.fraction, this.notation) = (fraction, notation);
        markup = fraction is { } finite ? Write(finite, ring) : new("infinity", @"\infty");
        Symbols = notation.Legend(Parts);
    }

    /// <summary>The chain's value of each symbol in the formula, by its plain text.</summary>
    public IReadOnlyDictionary<string, double> Symbols { get; }

    internal Polynomial[] Parts => fraction is { } finite ? [finite.Numerator, finite.Denominator] : [];

    /// <summary>The value for the chain's own rates.</summary>
    /// <exception cref="SolverException">The value is finite, but too large for a double.</exception>
    public double Evaluate() => Evaluate([]);

    /// <summary>The value with other numbers for some of the chain's symbols.</summary>
    /// <param name="values">Symbols as plain text writes them, with values that are finite and not negative.</param>
    /// <exception cref="ArgumentException">The chain has no such symbol, or the values lead to a division by 0.</exception>
    /// <exception cref="SolverException">The value is finite, but too large for a double.</exception>
    public double Evaluate(params IEnumerable<(string Symbol, double Value)> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        Dictionary<int, double> changed = [];
        foreach (var (text, value) in values)
        {
            int symbol = notation.Find(text);
            if (symbol < 0)
            {
                string known = Symbols.Count == 0 ? "none" : string.Join(", ", Symbols.Keys);
                throw new ArgumentException(
                    $"The chain has no symbol '{text}'. This formula has: {known}.",
                    nameof(values)
                );
            }

            changed[symbol] =
                value >= 0 && double.IsFinite(value)
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(values),
                        $"{text} must be finite and not negative, but is {Validation.Exact(value)}."
                    );
        }

        if (fraction is not { } finite)
        {
            return double.PositiveInfinity;
        }

        var divisor = finite.Denominator.At(ValueOf);
        return divisor.IsZero
            ? throw new ArgumentException("With these values the formula divides by 0.", nameof(values))
            : Occupancy.Narrow(finite.Numerator.At(ValueOf) / divisor, "The formula's value");

        double ValueOf(int symbol) => changed.GetValueOrDefault(symbol, notation.ValueOf(symbol));
    }

    /// <summary>The formula in plain text, such as <c>Repair / (Fail + Repair)</c>.</summary>
    public override string ToString() => markup.Text;

    /// <summary>The formula for LaTeX's math mode, with the amsmath package.</summary>
    public string ToLatex() => markup.Latex;

    private Markup Write(Fraction finite, PolynomialRing ring)
    {
        if (finite.Numerator.IsZero)
        {
            return "0";
        }

        var (above, below) = (ring.Factor(finite.Numerator), ring.Factor(finite.Denominator));
        int terms = above.Sums.Concat(below.Sums).Sum(factor => factor.Sum.Terms.Length);
        if (terms > MostTerms)
        {
            throw new SolverException(
                FormattableString.Invariant($"The formula has {terms:N0} terms; the limit is {MostTerms:N0}. ")
                    + "Give equal rates one name, make the chain smaller, or ask for the number."
            );
        }

        var (top, bottom) = (Side(above), Side(below));
        if (finite.Denominator.IsOne)
        {
            return top.Bare;
        }

        string dividend = (top.IsSum ? top.Bare.Bracketed : top.Bare).Text;
        string divisor = (bottom.IsSum || bottom.IsProduct ? bottom.Bare.Bracketed : bottom.Bare).Text;
        return new($"{dividend} / {divisor}", $@"\frac{{{top.Bare.Latex}}}{{{bottom.Bare.Latex}}}");
    }

    /// <summary>A numerator or denominator with no brackets around the whole.</summary>
    private (Markup Bare, bool IsSum, bool IsProduct) Side((Term Term, List<(Polynomial Sum, int Power)> Sums) side)
    {
        List<Markup> factors = [.. notation.FactorsOf(side.Term)];
        if (factors.Count == 0 && side.Sums is [(var only, 1)])
        {
            return (notation.Write(only), IsSum: true, IsProduct: false);
        }

        factors.AddRange(side.Sums.Select(factor => notation.Write(factor.Sum).Bracketed.Raised(factor.Power)));
        return (Markup.Product(factors), IsSum: false, IsProduct: factors.Count > 1);
    }
}
