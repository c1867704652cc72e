using System.Numerics;

namespace MarkovDsl.Solvers.Algebra;

/// <summary>Multiplies and divides polynomials, and refuses once the counted work shows that no short answer is near.</summary>
internal sealed class PolynomialRing(CancellationToken cancellationToken)
{
    /// <summary>The most terms of a polynomial on the way to an answer, which bounds the memory.</summary>
    public const int MostWorkingTerms = 100_000;

    /// <summary>The most products of two terms, a few seconds' worth.</summary>
    private const long MostWork = 10_000_000;

    /// <summary>A term takes one unit of work more for each so many symbols in it.</summary>
    private const int SymbolsPerUnit = 32;

    private long work;

    public static SolverException TooLong() =>
        new(
            FormattableString.Invariant(
                $"The closed form is too long to work out: it needs over {MostWorkingTerms:N0} terms or {MostWork:N0} products on the way. "
            ) + "Give equal rates one name, make the chain smaller, or ask for the number."
        );

    /// <summary>Counts so many passes over the terms of a polynomial.</summary>
    public void Count(Polynomial polynomial, long passes = 1)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int degree = polynomial.IsZero ? 0 : polynomial.Terms[0].Monomial.Degree;
        work += passes * polynomial.Terms.Length * (1 + (degree / SymbolsPerUnit));
        if (work > MostWork)
        {
            throw TooLong();
        }
    }

    public Polynomial Multiply(Polynomial a, Polynomial b) => SumOfProducts([(a, b)]);

    public Polynomial SumOfProducts(IEnumerable<(Polynomial A, Polynomial B)> pairs)
    {
        return Polynomial.Of(Products());

        IEnumerable<Term> Products()
        {
            foreach (var (a, b) in pairs)
            {
                foreach (var left in a.Terms)
                {
                    Count(b);
                    foreach (var right in b.Terms)
                    {
                        yield return left * right;
                    }
                }
            }
        }
    }

    /// <summary>The quotient of a division that is known to leave nothing over.</summary>
    public Polynomial Divide(Polynomial dividend, Polynomial divisor) =>
        TryDivide(dividend, divisor) ?? throw new InvalidOperationException("An exact division left a remainder.");

    /// <summary>The quotient by long division, or null if something is left over.</summary>
    public Polynomial? TryDivide(Polynomial dividend, Polynomial divisor)
    {
        if (divisor.IsOne)
        {
            return dividend;
        }

        Count(dividend);
        var rest = dividend.Terms.ToDictionary(term => term.Monomial, term => term.Coefficient);
        var greatestFirst = new PriorityQueue<Monomial, Monomial>(
            rest.Keys.Select(monomial => (monomial, monomial)),
            Comparer<Monomial>.Create((a, b) => b.CompareTo(a))
        );
        var leading = divisor.Terms[0];
        List<Term> quotient = [];
        while (greatestFirst.TryDequeue(out var monomial, out _))
        {
            rest.Remove(monomial, out var coefficient);
            if (coefficient.IsZero)
            {
                continue;
            }

            var (whole, remainder) = BigInteger.DivRem(coefficient, leading.Coefficient);
            var next = new Term(whole, monomial.Less(leading.Monomial));
            if (!remainder.IsZero || next.Monomial.Degree + leading.Monomial.Degree != monomial.Degree)
            {
                return null;
            }

            Count(divisor);
            quotient.Add(next);
            foreach (var term in divisor.Terms.AsSpan(1))
            {
                var product = next * term;
                if (!rest.TryGetValue(product.Monomial, out var before))
                {
                    greatestFirst.Enqueue(product.Monomial, product.Monomial);
                }

                rest[product.Monomial] = before - product.Coefficient;
            }

            if (rest.Count + quotient.Count > 2 * MostWorkingTerms)
            {
                throw TooLong();
            }
        }

        return Polynomial.Of(quotient);
    }
}
