namespace MarkovDsl.Solvers;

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

    /// <summary>Divides positive weights by their sum; null if that leaves the range.</summary>
    static abstract StationaryVector? Normalize(ReadOnlySpan<T> weights, Accuracy accuracy);
}
