namespace MarkovDsl.Foundation;

/// <summary>Refuses, before anything is allocated, work that an argument has made too large for the memory.</summary>
internal static class MemoryBudget
{
    /// <summary>The share of the memory that one piece of work may plan on. The rest is left to the collector.</summary>
    private const double UsableShare = 0.8;

    /// <summary>Asking the runtime takes microseconds, which a sweep over small chains would notice.</summary>
    private const double AlwaysFits = 1 << 20;

    /// <summary>The bytes that one piece of work may plan on.</summary>
    public static double Bytes => UsableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static bool Fits(double bytes) => bytes <= AlwaysFits || bytes <= Bytes;

    /// <summary>The refusal of work that does not fit.</summary>
    /// <param name="what">The work in the user's terms, such as "Keeping 2,000 distributions of 200,001 states".</param>
    /// <param name="bytes">What it would take.</param>
    /// <param name="advice">What to try instead.</param>
    public static SolverException Exceeded(FormattableString what, double bytes, string advice) =>
        new(
            FormattableString.Invariant(what)
                + FormattableString.Invariant(
                    $" would take about {bytes / 1e6:N0} MB of memory, and only {Bytes / 1e6:N0} MB can be used. {advice}"
                )
        );
}
