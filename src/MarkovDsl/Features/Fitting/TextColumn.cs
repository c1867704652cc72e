using System.Collections.Frozen;

namespace MarkovDsl.Features.Fitting;

/// <summary>A column of a table, in which each distinct text is kept once and has a number.</summary>
/// <param name="heading">The column's heading.</param>
internal sealed class TextColumn(string heading)
{
    public const int Missing = -1;

    private static readonly FrozenSet<string> MissingMarks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "NaT", "NULL", ".", "-", "?"]
    );

    private readonly Dictionary<string, int> codes = [];

    public string Heading => heading;

    /// <summary>The distinct texts, in the order of their numbers.</summary>
    public List<string> Texts { get; } = [];

    /// <summary>The line on which each text is first met.</summary>
    public List<long> FirstLines { get; } = [];

    /// <summary>For a possible covariate: the number of each row's text, or <see cref="Missing"/>.</summary>
    public List<int> Cells { get; } = [];

    /// <summary>Whether a cell is one of the ways in which spreadsheets and statistics programs write "no value".</summary>
    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    public int Code(string text, long line)
    {
        if (!codes.TryGetValue(text, out int code))
        {
            code = Texts.Count;
            codes[text] = code;
            Texts.Add(text);
            FirstLines.Add(line);
        }

        return code;
    }
}
