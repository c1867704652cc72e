using System.Numerics;
using System.Runtime.InteropServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Algebra;

/// <summary>A whole number times a product of symbols.</summary>
internal readonly record struct Term(BigInteger Coefficient, Monomial Monomial)
{
    public static Term operator *(Term a, Term b) => new(a.Coefficient * b.Coefficient, a.Monomial * b.Monomial);

    public static Term operator -(Term a) => a with { Coefficient = -a.Coefficient };
}

/// <summary>A polynomial in numbered symbols with whole coefficients. Immutable.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private Polynomial(Term[] descending) => Terms = descending;

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = Of(new Term(1, default));

    /// <summary>The terms, from the greatest monomial down. None is 0, and no two are alike.</summary>
    public Term[] Terms { get; }

    public bool IsZero => Terms.Length == 0;

    public bool IsOne => Equals(One);

    /// <summary>The symbols that occur, in order.</summary>
    public int[] Symbols => field ??= [.. Terms.SelectMany(term => term.Monomial.Symbols.ToArray()).Distinct().Order()];

    /// <summary>The sum of the terms, with like ones gathered.</summary>
    public static Polynomial Of(params IEnumerable<Term> terms)
    {
        Dictionary<Monomial, BigInteger> sums = [];
        foreach (var (coefficient, monomial) in terms)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sums, monomial, out _) += coefficient;
            if (sums.Count > PolynomialRing.MostWorkingTerms)
            {
                throw PolynomialRing.TooLong();
            }
        }

        Term[] gathered = [.. sums.Where(sum => !sum.Value.IsZero).Select(sum => new Term(sum.Value, sum.Key))];
        Array.Sort(gathered, (a, b) => b.Monomial.CompareTo(a.Monomial));
        return new(gathered);
    }

    public static Polynomial Sum(params IEnumerable<Polynomial> parts) => Of(parts.SelectMany(part => part.Terms));

    public static Polynomial operator -(Polynomial a) => new(Array.ConvertAll(a.Terms, term => -term));

    public int DegreeIn(int symbol) => IsZero ? 0 : Terms.Max(term => term.Monomial.PowerOf(symbol));

    /// <summary>The polynomials in the other symbols that multiply each power of this one, from the highest down.</summary>
    public IEnumerable<Polynomial> CoefficientsOf(int symbol) =>
        from term in Terms
        group term by term.Monomial.PowerOf(symbol) into alike
        orderby alike.Key descending
        let power = Monomial.Of(symbol, alike.Key)
        select new Polynomial([.. alike.Select(term => term with { Monomial = term.Monomial.Less(power) })]);

    public Polynomial Derivative(int symbol) =>
        Of(
            Terms.Select(term => new Term(
                term.Coefficient * term.Monomial.PowerOf(symbol),
                term.Monomial.Less(Monomial.Of(symbol))
            ))
        );

    /// <summary>The value, summed exactly and rounded once, so that terms of both signs cost no digits.</summary>
    /// <returns>The size of the value, which is not negative for anything that a chain gives.</returns>
    public ExtendedRange At(Func<int, double> valueOf)
    {
        var exact = Symbols.ToDictionary(symbol => symbol, symbol => Exactly(valueOf(symbol)));
        List<(BigInteger Whole, int Exponent)> values = [];
        foreach (var (coefficient, monomial) in Terms)
        {
            (BigInteger Whole, int Exponent) value = (coefficient, 0);
            foreach (var (symbol, power) in monomial.Powers)
            {
                value.Whole *= BigInteger.Pow(exact[symbol].Whole, power);
                value.Exponent += exact[symbol].Exponent * power;
            }

            values.Add(value);
        }

        int least = values.Select(value => value.Exponent).DefaultIfEmpty().Min();
        var sum = BigInteger.Abs(
            values.Aggregate(BigInteger.Zero, (total, value) => total + (value.Whole << (value.Exponent - least)))
        );
        int dropped = (int)Math.Max(0, sum.GetBitLength() - 62);
        return new((long)(sum >> dropped), least + dropped);
    }

    public bool Equals(Polynomial? other) => other is not null && Terms.AsSpan().SequenceEqual(other.Terms);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => HashCode.Combine(Terms.Length, Terms.FirstOrDefault());

    /// <summary>A double as a whole number times a power of two.</summary>
    private static (BigInteger Whole, int Exponent) Exactly(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        return (new(Math.ScaleB(value, -exponent)), exponent);
    }
}
