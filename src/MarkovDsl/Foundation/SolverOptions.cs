namespace MarkovDsl;

/// <summary>Settings for building a chain or answering a question. Immutable, and safe to share.</summary>
public sealed record SolverOptions
{
    internal static SolverOptions Default { get; } = new();

    /// <summary>
    /// The error allowed: in the 1-norm for a distribution, and relative for a single figure. Above 0 and below 1;
    /// the default is 1e-10. Chains of up to 500 states get about 12 digits in every entry even when it is looser.
    /// </summary>
    public double Tolerance
    {
        get;
        init =>
            field = value is > 0 and < 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "A tolerance lies between 0 and 1.");
    } = 1e-10;

    /// <summary>The method to use. A forced method that cannot reach the tolerance throws.</summary>
    public SolverMethod Method
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Method), value, "There is no such method.");
    }

    /// <summary>The most states that rules may reach before exploration stops. The default is 50 million.</summary>
    public int MaxStates
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxStates));
            field = value;
        }
    } = 50_000_000;

    /// <summary>The most threads to use. The default is the number of processors.</summary>
    public int MaxThreads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxThreads));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Receives reports from long work, on the thread that asked for it.</summary>
    public IProgress<SolverProgress>? Progress { get; init; }

    /// <summary>
    /// How many times as coarse the search for brief pulses in varying rates is. A fit raises it while it climbs, and
    /// checks its result with a finer search.
    /// </summary>
    internal double SurveyThinning { get; init; } = 1;
}
