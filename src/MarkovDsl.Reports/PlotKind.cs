namespace MarkovDsl.Reports;

/// <summary>What a plot over time shows.</summary>
public enum PlotKind
{
    /// <summary>
    /// The probability of each state, or of the eight likeliest. Structured states have a plot for each field. The axis
    /// is logarithmic if some curves are tiny.
    /// </summary>
    States,

    /// <summary>Availability and reliability or, where those are near 1, their complements on a logarithmic axis.</summary>
    Reliability,

    /// <summary>The unavailability and its mean. For a tested system, these are the saw-tooth and the PFDavg.</summary>
    Unavailability,
}
