using System.Text.RegularExpressions;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>
/// Watches the columns that are no part of the chain, since one of them may decide what the numbers mean: it may give
/// each row its own unit, or part the rows into scenarios.
/// </summary>
internal sealed partial class OtherColumns(TableRow header, int[] columns, ChainDraft draft)
{
    private static readonly string[] Remarks = ListHeadings.Split(
        "note notes comment comments remark remarks description reference references ref citation source"
    );

    /// <summary>Headings under which two rows for one pair of states are two ways to make that move.</summary>
    private static readonly string[] Causes = ListHeadings.Split("cause mode event mechanism reason label");

    /// <summary>Headings under which different values cannot belong to one chain.</summary>
    private static readonly string[] Alternatives = ListHeadings.Split(
        "scenario strategy arm variant alternative enabled active include included"
    );

    /// <summary>Headings that part a table into chains if a pair of states is repeated.</summary>
    private static readonly string[] Strata = ListHeadings.Split(
        "year age sex gender cycle period time step date group cohort treatment model case version region country"
    );

    private static readonly string[] Units = ListHeadings.Split("unit units uom per basis timescale");

    private readonly Dictionary<int, Dictionary<string, long>> values = columns.ToDictionary(
        column => column,
        _ => new Dictionary<string, long>(StringComparer.OrdinalIgnoreCase)
    );

    private readonly Dictionary<(int From, int To, int Flow), (long Line, int Section, string[] Cells)> pairs = [];
    private readonly Dictionary<int, (long First, long Second)> parting = [];
    private readonly string[] above = new string[columns.Length];
    private long rowCount;

    /// <summary>Whether the rows so far have a column that says that their numbers are percentages.</summary>
    public bool SaysPercent =>
        Array.Exists(above, cell => cell is "%" || "percent".Equals(cell, StringComparison.OrdinalIgnoreCase));

    public static bool IsRemark(string heading) => Words.Of(heading) is [var word] && Remarks.Contains(word);

    public void Read(TableRow row)
    {
        rowCount++;
        foreach (var (i, column) in columns.Index())
        {
            above[i] = Words.IsDitto(row[column]) ? above[i] ?? "" : row[column];
            if (above[i].Length > 0)
            {
                values[column].TryAdd(above[i], row.Line);
            }
        }
    }

    /// <summary>Notes the transition of the row just read.</summary>
    /// <param name="line">The row's line.</param>
    /// <param name="transition">Its source, target and name.</param>
    /// <param name="section">The number of comments and subheadings above it.</param>
    public void Add(long line, (int From, int To, int Flow) transition, int section)
    {
        if (pairs.TryAdd(transition, (line, section, columns.Length == 0 ? [] : [.. above])))
        {
            return;
        }

        var first = pairs[transition];
        int[] differing =
        [
            .. Enumerable.Range(0, columns.Length).Where(i => !CellText.AreAlike(first.Cells[i], above[i])),
        ];
        if (first.Section != section && differing.Length == 0)
        {
            throw draft.Fault(
                line,
                $"the transition of line {first.Line} is given again below a comment or heading, as if in a second "
                    + "table. Keep one table; or, if both rows are meant, tell them apart in a column 'name'."
            );
        }

        Array.ForEach(differing, i => parting.TryAdd(columns[i], (first.Line, line)));
        draft.Assumptions.Add(
            Assumed.AddedUp,
            $"Lines {first.Line} and {line} join the same states and were added up."
        );
    }

    /// <summary>Refuses the table if a column decides its meaning, and otherwise notes those that were ignored.</summary>
    public void Finish()
    {
        foreach (int column in columns)
        {
            RequireOneUnit(column);
        }

        int[] deciding =
        [
            .. columns
                .Where(PartsChains)
                .OrderBy(column => !IsNamedAsStratum(column))
                .ThenBy(column => values[column].Count),
        ];
        if (deciding is [int worst, ..])
        {
            var (one, line) = values[worst].First();
            string shown = string.Join(", ", values[worst].Keys.Take(5).Select(CellText.Quote));
            throw draft.Fault(
                parting.TryGetValue(worst, out var lines) ? lines.Second : line,
                $"the column {CellText.Quote(header[worst])} parts the rows into several chains ({shown}). Choose one with "
                    + $"Where = {{ [\"{header[worst]}\"] = \"{one}\" }}; or, if all rows belong to one chain, head the column 'name' or delete it."
            );
        }

        foreach (int column in columns.Where(column => values[column].Count > 0 && !IsRemark(header[column])))
        {
            if (!draft.Request.Where.Any(filter => CellText.AreAlike(filter.Key, header[column])))
            {
                draft.Assumptions.Add(
                    Assumed.IgnoredColumn,
                    $"The column {CellText.Quote(header[column])} was ignored."
                );
            }
        }
    }

    /// <summary>One spelling for the unit that a cell consists of, or null if it is anything else.</summary>
    private static string? UnitOf(string cell)
    {
        var match = Unit().Match(cell.Length < 60 ? cell.ToLowerInvariant() : "");
        if (!match.Success)
        {
            return null;
        }

        string word = match.Groups["word"].Value;
        string scale = match.Groups["scale"].Value.Trim();
        string plain = word switch
        {
            ['a', 'n', ..] or "a" => "y",
            ['m', _, ..] => word[..2],
            ['p', 'e', ..] => "%",
            _ => word[..1],
        };
        return (scale == "1" ? "" : scale) + plain;
    }

    [GeneratedRegex(
        @"^(\w+ (?=per )|1 ?(?=/))?(per[ _-]?|(pro|par|por) |/ ?)?(?<scale>([0-9][0-9.,e^]*|million|thousand) ?)?((person|patient)[ -])?"
            + @"(?<word>years?|yrs?|y|a|annum|annual(ly)?|yearly|quarters?|quarterly|months?|mo|monthly|weeks?|wk|weekly|days?|d|daily"
            + @"|jahr|monat|woche|tag|stunde|an|mois|semaine|jour|heure|año|mes|semana|día|hora|mean time"
            + @"|hours?|hrs?|h|hourly|minutes?|min|seconds?|sec|s|cycles?|fits?|fpmh|%|percent|rate|probability)(\^?-1)?$"
    )]
    private static partial Regex Unit();

    private void RequireOneUnit(int column)
    {
        var cells = values[column].Keys;
        string[] heading = Words.Of(header[column]);
        bool isHeaded = heading.Any(Units.Contains) || heading is ["cycle", "length", ..];

        // Under any other heading a lone letter is a grade or a class, not a unit.
        string[] units = [.. cells.Where(cell => (isHeaded || cell.Length > 1) && UnitOf(cell) is not null)];
        bool allAreUnits = isHeaded && (units.Length > 0 || heading is ["per"] or ["cycle", ..]);
        string[] different = [.. (allAreUnits ? [.. cells] : units).DistinctBy(cell => UnitOf(cell) ?? cell).Take(2)];
        if (different is [var one, var other])
        {
            throw draft.Fault(
                values[column][other],
                $"the column {CellText.Quote(header[column])} gives more than one unit: {CellText.Quote(one)} and "
                    + $"{CellText.Quote(other)}. Convert the numbers to one unit; or, if they are alternatives, choose one with Where."
            );
        }
    }

    private bool IsNamedAsStratum(int column) =>
        Words.Has(header[column], Alternatives) || Words.Has(header[column], Strata);

    private bool PartsChains(int column)
    {
        int distinct = values[column].Count;
        if (!parting.ContainsKey(column))
        {
            return distinct > 1 && Words.Of(header[column]) is [var word] && Alternatives.Contains(word);
        }

        if (IsNamedAsStratum(column))
        {
            return true;
        }

        // Notes and causes differ between parallel transitions; they part chains only if they repeat the whole list.
        bool isProse = IsRemark(header[column]) || Words.Has(header[column], Causes);
        return isProse
            ? pairs.Count > 1 && rowCount >= 2 * pairs.Count && distinct * pairs.Count <= rowCount
            : distinct < rowCount;
    }
}
