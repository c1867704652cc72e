using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>A list of transitions: which columns hold the source, the target and the rate or probability.</summary>
internal sealed record ListLayout(TableSource Source, TableRow Header, int From, int To, int Value)
    : Layout(Source, Header)
{
    /// <summary>A table of more columns is taken for a list only if it has the usual headings.</summary>
    private const int MostColumns = 40;

    /// <summary>Why the header cannot be read in just one way, or null.</summary>
    public string? Doubt { get; private init; }

    /// <summary>True if the file has no header, so that <see cref="Layout.Header"/> is made up.</summary>
    public bool LacksHeader { get; private init; }

    public override bool IsOwn =>
        Header.Cells is ["from", "to", "rate" or "probability", "name", StateColumns.Initial, ..];

    /// <summary>Whether a file of ours has been given columns that we do not write.</summary>
    public bool HasAddedColumns => Header.Cells.Skip(4).Any(heading => heading is not ['[', ..]);

    public override int Width => Header.Cells.Length;

    /// <summary>Finds a header with from, to and rate, or their usual synonyms.</summary>
    public static ListLayout? WithUsualHeadings(TableSource source, List<TableRow> sample, ReadRequest request)
    {
        foreach (var (index, row) in sample.Index().Where(each => each.Item[0] != CsvMatrix.Corner))
        {
            var from = Best(row, Columns(row), ListHeadings.AsSource, ListHeadings.Usual);
            var to = Best(row, Columns(row), ListHeadings.AsTarget, ListHeadings.Usual);
            bool hasValues = row.Cells.Any(cell =>
                Math.Min(ListHeadings.AsValue(cell, true), ListHeadings.AsValue(cell, false)) <= ListHeadings.Usual
            );
            if (from.Length > 0 && to.Length > 0 && hasValues)
            {
                return With(source, row, DataBelow(sample, index), from, to, request);
            }
        }

        return null;
    }

    /// <summary>Finds a header above two columns that name the same states and a column of numbers.</summary>
    public static ListLayout? WithOtherHeadings(TableSource source, List<TableRow> sample, ReadRequest request)
    {
        int first = sample.FindIndex(row => CouldBeData(row) && !row.HasCommentMark);
        List<TableRow> below = sample.FindAll(row => CouldBeData(row) && !row.HasCommentMark);
        if (HeaderAbove(below, sample.Take(first)) is not { Cells.Length: <= MostColumns } header)
        {
            return null;
        }

        int[] named = [.. Columns(header).Where(column => below.TrueForAll(row => CouldBeState(row[column])))];
        var from = Best(header, named, ListHeadings.AsSource, ListHeadings.None - 1);
        var to = Best(header, named.Except(from), ListHeadings.AsTarget, ListHeadings.None - 1);
        if (from.Length > 0 && to.Length > 0)
        {
            bool isPlain = ListHeadings.AsSource(header[from[0]]) + ListHeadings.AsTarget(header[to[0]]) <= 4;
            return isPlain || AreEnds(from[0], to[0]) ? With(source, header, below, from, to, request) : null;
        }

        // A column that no heading explains is the one that shares its states with the other; the source comes first.
        var pairs =
            from left in @from.Length > 0 ? @from : named
            from right in to.Length > 0 ? to : named
            where left != right && (left < right || @from.Length + to.Length > 0) && AreEnds(left, right)
            select With(source, header, below, [left], [right], request);
        return pairs.FirstOrDefault();

        bool AreEnds(int left, int right)
        {
            var sources = below.Select(row => CellText.Canonical(row[left])).ToHashSet();
            bool areNumbers = sources.All(NumberReader.IsNumber);

            // Columns of whole numbers under names could as well be a matrix of counts.
            bool couldBeMatrix = areNumbers && Math.Abs(below.Count - Columns(header).Count()) <= 1;
            bool hasValues = header.Cells.Any(cell =>
                ListHeadings.AsValue(cell, request.IsDiscrete) < ListHeadings.None
            );
            return sources.Overlaps(below.Select(row => CellText.Canonical(row[right])))
                && (!areNumbers || (hasValues && (!couldBeMatrix || from.Length + to.Length > 0)));
        }
    }

    /// <summary>
    /// Finds bare rows of source, target and probability. That each source's probabilities sum to 1 will show which
    /// column is which; rates offer no such check.
    /// </summary>
    public static ListLayout? WithoutHeadings(TableSource source, List<TableRow> sample, ReadRequest request)
    {
        var rows = sample.FindAll(row => row.First < row.Last && !row.HasCommentMark && !Words.IsFootnote(row));
        bool areTriples = rows.TrueForAll(row =>
            (row.First, row.Last) == (0, 2)
            && CouldBeState(row[0])
            && CouldBeState(row[1])
            && NumberReader.Value(row[2]) is >= 0 and <= 1
        );
        bool couldBeMatrix = rows.Count <= 3 && rows.TrueForAll(row => Words.IsEntry(row[1]));
        bool shareStates = rows.Select(row => row[0]).Intersect(rows.Select(row => row[1])).Any();
        if (!request.IsDiscrete || !areTriples || couldBeMatrix || !shareStates)
        {
            return null;
        }

        TableRow header = new(rows[0].Line - 1, ["from", "to", "probability"]);
        return new(source, header, From: 0, To: 1, Value: 2) { IsNamed = false, LacksHeader = true };
    }

    public override (string[] Names, int[]? Renumbered) Read(
        IEnumerable<TableRow> rows,
        ChainDraft draft,
        NumberReader numbers
    )
    {
        if (Doubt is not null || draft.Request.Transpose)
        {
            throw Source.Fault(Header.Line, Doubt ?? "Transpose is for a matrix, and this is a list.");
        }

        if (LacksHeader)
        {
            draft.Assumptions.Add(Assumed.Headings, "The list has no header, and was read as from, to, probability.");
        }
        else if (!IsNamed || ListHeadings.AsValue(Header[Value], draft.IsDiscrete) > ListHeadings.Usual)
        {
            draft.Assumptions.Add(
                Assumed.Headings,
                $"The list was read as going from {Heading(From)} to {Heading(To)}, with the "
                    + $"{(draft.IsDiscrete ? "probabilities" : "rates")} under {Heading(Value)}."
            );
        }

        return new CsvList(this, draft, numbers).Read(rows);
    }

    public string Heading(int column) => CellText.Quote(Header[column]);

    /// <summary>
    /// The last full row of text above the numbers. A transition whose number is faulty is such a row too, but it
    /// names states, and must not be lost as the header.
    /// </summary>
    private static TableRow? HeaderAbove(List<TableRow> data, IEnumerable<TableRow> above)
    {
        var states = data.SelectMany(row => row.Cells).Where(cell => cell.Length > 0).ToHashSet();
        List<TableRow> full =
        [
            .. above.Where(row =>
                row.Cells.Count(cell => cell.Length > 0) >= 3 && !row.Cells.Any(Words.IsRule) && !CouldBeData(row)
            ),
        ];
        int header = full.FindLastIndex(row =>
            !row.Cells.Any(states.Contains)
            || row.Cells.Any(cell => ListHeadings.AsValue(cell, true) < ListHeadings.None)
        );
        return full.Count == 0 ? null : full[header < 0 ? full.Count - 1 : header];
    }

    private static ListLayout With(
        TableSource source,
        TableRow header,
        List<TableRow> below,
        int[] from,
        int[] to,
        ReadRequest request
    )
    {
        int[] rest = [.. Columns(header).Except(from).Except(to)];
        int[] numeric = [.. rest.Where(column => below.Exists(row => NumberReader.IsNumber(row[column])))];
        int[] values = ValueColumns(header, rest, numeric, request);
        string? doubt = Rivals(header, from, "from") ?? Rivals(header, to, "to");
        if (values.Length != 1)
        {
            string choices = string.Join(
                ", ",
                (values.Length > 1 ? values : numeric).Select(i => CellText.Quote(header[i]))
            );
            doubt ??=
                $"it is not clear which column holds the {(request.IsDiscrete ? "probabilities" : "rates")}."
                + (choices.Length > 0 ? $" Set ValueColumn to one of {choices}." : " None holds numbers.");
        }
        else if (request.ValueColumn is null && ListHeadings.IsOfOtherKind(header[values[0]], request.IsDiscrete))
        {
            doubt ??=
                $"the column {CellText.Quote(header[values[0]])} belongs to a "
                + (request.IsDiscrete ? "continuous chain: use ReadContinuous" : "discrete chain: use ReadDiscrete")
                + ". If its heading misleads, set ValueColumn to it.";
        }

        int worst = Math.Max(ListHeadings.AsSource(header[from[0]]), ListHeadings.AsTarget(header[to[0]]));
        return new(source, header, from[0], to[0], values.FirstOrDefault()) { IsNamed = worst <= 2, Doubt = doubt };
    }

    private static int[] ValueColumns(TableRow header, int[] rest, int[] numeric, ReadRequest request)
    {
        if (request.ValueColumn is { } chosen)
        {
            return [.. rest.Where(column => CellText.AreAlike(header[column], chosen))];
        }

        int Rank(string heading) => ListHeadings.AsValue(heading, request.IsDiscrete);
        int[] usual = Best(header, rest, Rank, ListHeadings.Usual);
        int[] headed = usual.Length > 0 ? usual : Best(header, numeric, Rank, ListHeadings.None - 1);
        return headed.Length > 0
            ? headed
            : [.. numeric.Where(column => ListHeadings.CouldBeValue(header[column], request.IsDiscrete))];
    }

    private static IEnumerable<int> Columns(TableRow header) =>
        Enumerable.Range(0, header.Cells.Length).Where(column => header[column].Length > 0);

    /// <summary>The columns whose headings rank best, if no worse than a limit. Names are preferred to codes.</summary>
    private static int[] Best(TableRow header, IEnumerable<int> columns, Func<string, int> rank, int worst) =>
        [
            .. columns
                .GroupBy(column => (Rank: rank(header[column]), ListHeadings.IsCode(header[column])))
                .Where(group => group.Key.Rank <= worst)
                .MinBy(group => group.Key)
                ?? Enumerable.Empty<int>(),
        ];

    private static string? Rivals(TableRow header, int[] columns, string role) =>
        columns is [int one, int other, ..]
            ? $"both {CellText.Quote(header[one])} and {CellText.Quote(header[other])} could be the column '{role}'."
            : null;

    private static bool CouldBeState(string cell) =>
        NumberReader.Value(cell) is not { } value || double.IsInteger(value);
}
