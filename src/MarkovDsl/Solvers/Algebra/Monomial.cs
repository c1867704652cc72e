using System.Runtime.InteropServices;

namespace MarkovDsl.Solvers.Algebra;

/// <summary>
/// A product of numbered symbols, each listed as often as its power: x0^2 x3 is 0, 0, 3. The default is 1. Monomials
/// are ordered by degree, and then as in a dictionary, with x0 the greatest symbol.
/// </summary>
internal readonly struct Monomial(int[]? ascending) : IEquatable<Monomial>, IComparable<Monomial>
{
    public ReadOnlySpan<int> Symbols => ascending;

    public int Degree => Symbols.Length;

    public IEnumerable<(int Symbol, int Power)> Powers =>
        (ascending ?? []).CountBy(symbol => symbol).Select(pair => (pair.Key, pair.Value));

    public static Monomial Of(int symbol, int power = 1) => new([.. Enumerable.Repeat(symbol, power)]);

    public static Monomial operator *(Monomial a, Monomial b)
    {
        var product = new int[a.Degree + b.Degree];
        for (int i = 0, j = 0; i + j < product.Length;)
        {
            bool takesFirst = j == b.Degree || (i < a.Degree && a.Symbols[i] <= b.Symbols[j]);
            product[i + j] = takesFirst ? a.Symbols[i++] : b.Symbols[j++];
        }

        return new(product);
    }

    /// <summary>The greatest common divisor.</summary>
    public static Monomial Common(Monomial a, Monomial b) => a.Less(a.Less(b));

    public int PowerOf(int symbol) => Symbols.Count(symbol);

    /// <summary>This monomial with each power lowered by the other's, but not below 0.</summary>
    public Monomial Less(Monomial other)
    {
        List<int> rest = new(Degree);
        int next = 0;
        foreach (int symbol in Symbols)
        {
            while (next < other.Degree && other.Symbols[next] < symbol)
            {
                next++;
            }

            if (next < other.Degree && other.Symbols[next] == symbol)
            {
                next++;
            }
            else
            {
                rest.Add(symbol);
            }
        }

        return new([.. rest]);
    }

    public int CompareTo(Monomial other) =>
        Degree != other.Degree ? Degree.CompareTo(other.Degree) : other.Symbols.SequenceCompareTo(Symbols);

    public bool Equals(Monomial other) => Symbols.SequenceEqual(other.Symbols);

    public override bool Equals(object? obj) => obj is Monomial other && Equals(other);

    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(Symbols));
        return hash.ToHashCode();
    }
}
