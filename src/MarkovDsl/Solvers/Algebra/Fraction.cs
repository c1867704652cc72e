namespace MarkovDsl.Solvers.Algebra;

/// <summary>A ratio of two polynomials.</summary>
internal readonly record struct Fraction(Polynomial Numerator, Polynomial Denominator)
{
    public static Fraction Zero => new(Polynomial.Zero, Polynomial.One);

    public static Fraction One => new(Polynomial.One, Polynomial.One);

    /// <summary>The same ratio in lowest terms.</summary>
    public Fraction Cancelled(PolynomialRing ring)
    {
        if (Numerator.IsZero)
        {
            return Zero;
        }

        var common = ring.Gcd(Numerator, Denominator);
        return new(ring.Divide(Numerator, common), ring.Divide(Denominator, common));
    }

    /// <summary>The product, in lowest terms.</summary>
    public Fraction Times(Fraction other, PolynomialRing ring) =>
        new Fraction(
            ring.Multiply(Numerator, other.Numerator),
            ring.Multiply(Denominator, other.Denominator)
        ).Cancelled(ring);

    /// <summary>The sum, in lowest terms.</summary>
    public Fraction Plus(Fraction other, PolynomialRing ring)
    {
        var (mine, theirs) = new Fraction(Denominator, other.Denominator).Cancelled(ring);
        return new Fraction(
            ring.SumOfProducts([(Numerator, theirs), (other.Numerator, mine)]),
            ring.Multiply(Denominator, theirs)
        ).Cancelled(ring);
    }
}
