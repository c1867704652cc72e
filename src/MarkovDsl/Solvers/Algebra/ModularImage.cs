using System.Numerics;

namespace MarkovDsl.Solvers.Algebra;

/// <summary>
/// Tells cheaply that two polynomials share no factor in a symbol. The other symbols are given fixed values modulo a
/// prime. A common factor would survive that, as long as a leading coefficient does (Brown, 1971).
/// </summary>
internal static class ModularImage
{
    private const long Prime = int.MaxValue;

    /// <summary>False only if no common factor holds the symbol. True is nearly always right too.</summary>
    public static bool MayShareFactor(Polynomial a, Polynomial b, int symbol)
    {
        var (first, second) = (Of(a, symbol), Of(b, symbol));
        if (first[^1] == 0 || second[^1] == 0)
        {
            return true;
        }

        while (second.Length > 0)
        {
            (first, second) = (second, Remainder(first, second));
        }

        return first.Length > 1;
    }

    /// <summary>The coefficients of the symbol's powers, from the constant up.</summary>
    private static long[] Of(Polynomial polynomial, int symbol)
    {
        var image = new long[polynomial.DegreeIn(symbol) + 1];
        foreach (var (coefficient, monomial) in polynomial.Terms)
        {
            long value = (long)(coefficient % Prime) + Prime;
            foreach (int other in monomial.Symbols)
            {
                value = other == symbol ? value : value * ValueOf(other) % Prime;
            }

            ref long sum = ref image[monomial.PowerOf(symbol)];
            sum = (sum + value) % Prime;
        }

        return image;
    }

    /// <summary>Scrambles the symbol's number, so that the values obey no simple equation.</summary>
    private static long ValueOf(int symbol)
    {
        ulong mixed = (ulong)(symbol + 1) * 0x9E3779B97F4A7C15;
        return (long)((mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9 % Prime);
    }

    private static long[] Remainder(long[] dividend, long[] divisor)
    {
        long[] rest = [.. dividend];
        long inverse = (long)BigInteger.ModPow(divisor[^1], Prime - 2, Prime);
        for (int shift = rest.Length - divisor.Length; shift >= 0; shift--)
        {
            long factor = Prime - (rest[shift + divisor.Length - 1] * inverse % Prime);
            for (int i = 0; i < divisor.Length; i++)
            {
                rest[shift + i] = (rest[shift + i] + (factor * divisor[i])) % Prime;
            }
        }

        return rest[..(rest.AsSpan().LastIndexOfAnyExcept(0) + 1)];
    }
}
