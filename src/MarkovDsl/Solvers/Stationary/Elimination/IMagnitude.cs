namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>A non-negative number as elimination needs it. There is no subtraction. The default is zero.</summary>
internal interface IMagnitude<T>
    where T : unmanaged, IMagnitude<T>
{
    /// <summary>The largest relative error of one operation whose result is in range.</summary>
    static abstract double Roundoff { get; }

    bool IsZero { get; }

    /// <summary>False if underflow or overflow may have spoilt this number, which ought to be positive.</summary>
    bool IsInRange { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T From(double value);

    /// <summary>Follows the smallest positive number of a series, in a type whose range can run out.</summary>
    static abstract T Least(T least, T next);

    /// <summary>Adds <paramref name="factor"/> times the source to the start of the target.</summary>
    static abstract void AddMultiple(Span<T> target, ReadOnlySpan<T> source, T factor);

    /// <summary>
    /// In a square matrix, adds a(i,k) a(k,j) to a(i,j) for all i and j below <paramref name="kept"/> and the
    /// <paramref name="width"/> values of k from there on. The products are rounded to doubles' precision.
    /// </summary>
    static abstract void AddPanel(Span<T> rates, int size, int kept, int width);

    /// <summary>Divides positive weights by their sum; null if that leaves the range.</summary>
    static abstract StationaryVector? Normalize(ReadOnlySpan<T> weights, Accuracy accuracy);

    Extended ToExtended();
}
