using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Features.Fitting;

/// <summary>One sighting of a subject. Rows sort by subject, then by time, then as they came.</summary>
/// <param name="Subject">The number of the subject's name.</param>
/// <param name="Time">The time or, where the file has dates, the days since the first of them.</param>
/// <param name="Place">Its place among the rows as they came, where its covariates are found.</param>
/// <param name="State">The number of the state's name.</param>
/// <param name="Line">Its line.</param>
internal readonly record struct VisitRow(int Subject, double Time, int Place, int State, long Line)
    : IComparable<VisitRow>
{
    public int CompareTo(VisitRow other) => (Subject, Time, Place).CompareTo((other.Subject, other.Time, other.Place));
}

/// <summary>Visits as they were read, before a model gives their states and columns a meaning.</summary>
internal sealed class VisitTable
{
    public VisitTable(VisitRow[] rows, TextColumn subjects, TextColumn states)
    {
        Array.Sort(rows);
        (Rows, Subjects, States) = (rows, subjects, states);
    }

    public VisitRow[] Rows { get; }

    public TextColumn Subjects { get; }

    public TextColumn States { get; }

    /// <summary>The file; null for visits from memory.</summary>
    public TableSource? Source { get; init; }

    public IReadOnlyList<TextColumn> OtherColumns { get; init; } = [];

    public bool HasDates { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A line as the start of a message.</summary>
    public string Locate(long line) => FormattableString.Invariant($"{Source?.Path ?? "The visits"}, line {line}");

    /// <summary>A fault of the data, whose cause begins in lower case.</summary>
    public MarkovException Fault(long line, string cause) =>
        Source is null ? new ModelException($"{Locate(line)}: {cause}") : Source.Fault(line, cause);

    public string SubjectOf(VisitRow row) => $"subject {CellText.Quote(Subjects.Texts[row.Subject])}";
}
