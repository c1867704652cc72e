using System.Numerics;

namespace MarkovDsl.Solvers.Algebra;

/// <summary>
/// Greatest common divisors of polynomials, and the factors that they reveal. A polynomial is read as one in a single
/// symbol, whose coefficients hold the others; its content is the divisor that those share. The divisor of the rest
/// comes from Euclid's algorithm on primitive pseudo-remainders (Knuth, Seminumerical Algorithms, 4.6.1).
/// </summary>
internal static class CommonFactors
{
    /// <summary>The greatest common divisor of polynomials that are not 0. Its leading coefficient is positive.</summary>
    public static Polynomial Gcd(this PolynomialRing ring, params IEnumerable<Polynomial> polynomials)
    {
        Polynomial[] all = [.. polynomials.OrderBy(each => each.Terms.Length)];
        var common = all[0];
        for (int i = 1; i < all.Length && !common.IsOne; i++)
        {
            common = GcdOfTwo(ring, common, all[i]);
        }

        return common.Terms[0].Coefficient.Sign < 0 ? -common : common;
    }

    /// <summary>
    /// A polynomial that is not 0 as a term times powers of sums. Repeated factors are found, and those that lack one
    /// of the symbols; a product such as (a + b)(a + 2 b) stays multiplied out.
    /// </summary>
    public static (Term Term, List<(Polynomial Sum, int Power)> Sums) Factor(
        this PolynomialRing ring,
        Polynomial polynomial
    )
    {
        var term = CommonTerm(ring, polynomial);
        List<Polynomial> sums = [];
        Stack<Polynomial> pending = new([ring.Divide(polynomial, term)]);
        while (pending.TryPop(out var next))
        {
            if (ProperFactor(ring, next) is { } factor)
            {
                pending.Push(factor);
                pending.Push(ring.Divide(next, factor));
            }
            else if (!next.IsOne)
            {
                sums.Add(next);
            }
        }

        var powers = sums.CountBy(sum => sum).OrderBy(each => (each.Key.Terms.Length, each.Key.Symbols[0]));
        return (term.Terms[0], [.. powers.Select(each => (each.Key, each.Value))]);
    }

    private static Polynomial? ProperFactor(PolynomialRing ring, Polynomial polynomial)
    {
        var contents = polynomial.Symbols.Select(symbol => Content(ring, polynomial, symbol));
        var repeats = polynomial.Symbols.Take(1).Select(symbol => ring.Gcd(polynomial, polynomial.Derivative(symbol)));
        return contents.Concat(repeats).FirstOrDefault(factor => !factor.IsOne);
    }

    private static Polynomial Content(PolynomialRing ring, Polynomial polynomial, int symbol)
    {
        ring.Count(polynomial);
        return ring.Gcd(polynomial.CoefficientsOf(symbol));
    }

    /// <summary>The greatest term that divides every term, with the sign of the first.</summary>
    private static Polynomial CommonTerm(PolynomialRing ring, params Polynomial[] polynomials)
    {
        Array.ForEach(polynomials, polynomial => ring.Count(polynomial));
        var first = polynomials[0].Terms[0];
        var (coefficient, monomial) = first;
        foreach (var term in polynomials.SelectMany(polynomial => polynomial.Terms))
        {
            coefficient = BigInteger.GreatestCommonDivisor(coefficient, term.Coefficient);
            monomial = monomial.Degree == 0 ? monomial : Monomial.Common(monomial, term.Monomial);
        }

        return Polynomial.Of(new Term(first.Coefficient.Sign * coefficient, monomial));
    }

    /// <summary>The greatest common divisor, of either sign.</summary>
    private static Polynomial GcdOfTwo(PolynomialRing ring, Polynomial a, Polynomial b)
    {
        var term = CommonTerm(ring, a, b);
        if (a.Terms.Length == 1 || b.Terms.Length == 1)
        {
            return term;
        }

        (a, b) = (ring.Divide(a, CommonTerm(ring, a)), ring.Divide(b, CommonTerm(ring, b)));
        return ring.Multiply(term, GcdOfSums(ring, a, b));
    }

    private static Polynomial GcdOfSums(PolynomialRing ring, Polynomial a, Polynomial b)
    {
        foreach (int symbol in a.Symbols.Union(b.Symbols))
        {
            ring.Count(a);
            ring.Count(b);
            if (!ModularImage.MayShareFactor(a, b, symbol))
            {
                return ring.Gcd([.. a.CoefficientsOf(symbol), .. b.CoefficientsOf(symbol)]);
            }
        }

        if (ring.TryDivide(b, a) is not null)
        {
            return a;
        }

        int main = a.Symbols.MinBy(symbol => Math.Max(a.DegreeIn(symbol), b.DegreeIn(symbol)));
        var (contentOfA, contentOfB) = (Content(ring, a, main), Content(ring, b, main));
        (a, b) = (ring.Divide(a, contentOfA), ring.Divide(b, contentOfB));
        while (PseudoRemainder(ring, a, b, main) is { IsZero: false } rest)
        {
            (a, b) = (b, ring.Divide(rest, Content(ring, rest, main)));
        }

        return ring.Multiply(ring.Gcd(contentOfA, contentOfB), b);
    }

    /// <summary>What is left of a multiple of the dividend, once its degree in the symbol is below the divisor's.</summary>
    private static Polynomial PseudoRemainder(PolynomialRing ring, Polynomial rest, Polynomial divisor, int symbol)
    {
        var leading = divisor.CoefficientsOf(symbol).First();
        while (!rest.IsZero && rest.DegreeIn(symbol) - divisor.DegreeIn(symbol) is >= 0 and int excess)
        {
            var shift = Polynomial.Of(new Term(-1, Monomial.Of(symbol, excess)));
            var cancelling = ring.Multiply(shift, rest.CoefficientsOf(symbol).First());
            rest = ring.SumOfProducts([(leading, rest), (cancelling, divisor)]);
        }

        return rest;
    }
}
