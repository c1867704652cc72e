using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>A matrix: which row names its columns and which column names its rows, where there are such.</summary>
/// <param name="Source">The table.</param>
/// <param name="Header">The names of the columns, each above its own; without cells if there are none.</param>
/// <param name="Labels">The column of the rows' names, or -1.</param>
/// <param name="Columns">The columns of numbers.</param>
internal sealed record MatrixLayout(TableSource Source, TableRow Header, int Labels, int[] Columns)
    : Layout(Source, Header)
{
    /// <summary>The rows' names may come after a row number, a scenario and the like.</summary>
    private const int MostLeadingColumns = 4;

    public override bool IsOwn => Header[0] == CsvMatrix.Corner && Header.Cells.Contains(StateColumns.Initial);

    public override int Width => Columns.Length;

    /// <summary>The first column that may hold an entry. The rows' names stand before the entries, or after them all.</summary>
    public int FirstEntry => Columns is [.., int last] && last < Labels ? 0 : Labels + 1;

    /// <summary>Finds the header that names most of the rows below it.</summary>
    public static MatrixLayout? WithMatchingNames(TableSource source, List<TableRow> sample)
    {
        foreach (var (index, row) in sample.Index())
        {
            var data = DataBelow(sample, index);
            if (data.Count == 0)
            {
                break;
            }

            // A title may name a state too, but the header is then still to come.
            bool isTitle = IsHeaderLike(sample.Skip(index + 1).First(other => other.First < other.Last));
            int left = data.Min(other => other.First);
            for (int labels = left; !isTitle && labels < left + MostLeadingColumns; labels++)
            {
                if (Matching(source, row, data, labels) is { } layout)
                {
                    return layout;
                }
            }

            if (!isTitle && WithNamesLast(source, row, data) is { } mirrored)
            {
                return mirrored;
            }

            // Below the first full row of numbers there is no header to find.
            string[] numbers = Array.FindAll(row.Cells, NumberReader.IsNumber);
            if (numbers.Length > 1 && !row.HasCommentMark && row.Last >= data[0].Last && !Words.CountUp(numbers))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Finds a block of numbers, and takes as names whatever stands above it and before it.</summary>
    public static MatrixLayout? ByShape(TableSource source, List<TableRow> sample)
    {
        var rows = sample.FindAll(row => row.First < row.Last && !row.HasCommentMark && !row.Cells.Any(Words.IsRule));
        int first = rows.FindIndex(IsBody);
        if (first < 0)
        {
            return null;
        }

        List<TableRow> body = [.. rows.Skip(first).TakeWhile(IsBody)];
        TableRow header = new(body[0].Line - 1, []);
        if (NumbersColumns(body, isComplete: sample.Count < SampleSize))
        {
            header = body[0];
            body.RemoveAt(0);
        }
        else if (first > 0 && Spans(rows[first - 1], body[0]))
        {
            header = rows[first - 1];
        }

        int left = body.Min(row => row.First);
        int right = body.Max(row => row.Last);
        int firstNumber = Array.FindIndex(body[0].Cells, body[0].First + 1, NumberReader.IsNumber);
        int labels = Array.FindLastIndex(body[0].Cells, firstNumber, cell => !Words.IsEntry(cell));
        bool hasHeader = header.Cells.Length > 0;
        if (hasHeader && header.Last == right - 1 && header.First == left)
        {
            header = Shifted(header);
        }

        bool isIndexed = Words.CountUp(body.Select(row => row[left])) && body.Count <= right - left;
        if (labels < 0 && (isIndexed || (hasHeader && header[left].Length == 0)))
        {
            labels = left;
        }

        int[] columns = NumberColumns(header, body, Math.Max(left, labels + 1), Math.Max(right, header.Last));
        return columns.Length < 2 ? null : new(source, header, labels, columns) { IsNamed = false };
    }

    public override (string[] Names, int[]? Renumbered) Read(
        IEnumerable<TableRow> rows,
        ChainDraft draft,
        NumberReader numbers
    ) =>
        draft.Request.ValueColumn is null
            ? (new CsvMatrix(this, draft, numbers).Read(rows), null)
            : throw Source.Fault(Header.Line, "ValueColumn is for a list, and this is a matrix.");

    private static MatrixLayout? Matching(TableSource source, TableRow header, List<TableRow> data, int labels)
    {
        var names = data.ConvertAll(row => NameMatching.Key(row[labels]));
        var headings = header.Cells.Where(cell => cell.Length > 0).Select(NameMatching.Key).ToHashSet();
        bool hasOurCorner = header[0] == CsvMatrix.Corner;
        bool namesRows = 2 * names.Count(headings.Contains) >= Math.Min(names.Count, headings.Count);

        // In a list the next cell names a state as well.
        bool isList =
            2 * data.Count(row => !Words.IsEntry(row[labels + 1]) && IsState(NameMatching.Key(row[labels + 1])))
            >= data.Count;
        if (!hasOurCorner && (!namesRows || isList))
        {
            return null;
        }

        if (LacksCorner(header, data, labels, names))
        {
            header = Shifted(header);
        }
        else if (
            (NumberReader.IsNumber(header[labels]) || CellText.IsFailedFormula(header[labels]))
            && !NamesInOrder(header, labels, names)
        )
        {
            // A number in the corner is more likely an entry of a matrix without names.
            return null;
        }

        int[] columns = NumberColumns(header, data, labels + 1, header.Last);
        bool namesNumbers = hasOurCorner || columns.Any(column => names.Contains(NameMatching.Key(header[column])));
        return namesNumbers ? new(source, header, labels, columns) { IsNamed = true } : null;

        bool IsState(string key) => headings.Contains(key) || names.Contains(key);
    }

    private static MatrixLayout? WithNamesLast(TableSource source, TableRow header, List<TableRow> data)
    {
        int labels = data[0].Last;
        int[] columns = NumberColumns(header, data, 0, labels - 1);
        var headings = columns.Select(column => NameMatching.Key(header[column])).ToHashSet();
        bool namesRows = data.TrueForAll(row =>
            !Words.IsEntry(row[labels])
            && (headings.Contains(NameMatching.Key(row[labels])) || Words.IsTotal(row[labels]))
        );
        return namesRows && columns.Length > 1 ? new(source, header, labels, columns) { IsNamed = true } : null;
    }

    /// <summary>Some programs write no corner, so that the header is one cell short.</summary>
    private static bool LacksCorner(TableRow header, List<TableRow> data, int labels, List<string> names)
    {
        string corner = NameMatching.Key(header[labels]);
        if (header[labels].Length == 0 || !names.Contains(corner))
        {
            return false;
        }

        bool hasOwnColumn = header.Cells.Skip(labels + 1).Any(cell => NameMatching.Key(cell) == corner);
        bool isShort = data.Max(row => row.Last) > header.Last;
        return !hasOwnColumn && (isShort || (corner == names[0] && !header.Cells.Any(NumberReader.IsNumber)));
    }

    private static bool NamesInOrder(TableRow header, int labels, List<string> names) =>
        names.Count > 1
        && names.Distinct().Count() == names.Count
        && header.Cells.Skip(labels + 1).Take(names.Count).Select(NameMatching.Key).SequenceEqual(names);

    private static bool IsHeaderLike(TableRow row) =>
        !CouldBeData(row)
        && !row.HasCommentMark
        && row.Cells.Count(cell => !Words.IsEntry(cell) && !Words.IsRule(cell)) > 1;

    /// <summary>Whether a row has a cell for each number of another, but for a row number.</summary>
    private static bool Spans(TableRow header, TableRow row) =>
        header.Cells.Count(cell => cell.Length > 0) >= row.Cells.Count(NumberReader.IsNumber) - 1;

    private static TableRow Shifted(TableRow header) => header with { Cells = ["", .. header.Cells] };

    /// <summary>The columns in a range but for those of text and, if there is a header, those without a heading.</summary>
    private static int[] NumberColumns(TableRow header, List<TableRow> rows, int first, int last)
    {
        bool HoldsNumbers(int column) =>
            rows.Exists(row => NumberReader.IsNumber(row[column]))
            || rows.TrueForAll(row => Words.IsEntry(row[column]));

        return
        [
            .. Enumerable
                .Range(first, Math.Max(0, last - first + 1))
                .Where(column => header[column].Length > 0 || header.Cells.Length == 0)
                .Where(column => header[column] is ['[', ..] || HoldsNumbers(column)),
        ];
    }

    /// <summary>Whether a row is mostly numbers. A word and one number, as "Year, 2019", is a title.</summary>
    private static bool IsBody(TableRow row)
    {
        int numbers = row.Cells.Skip(row.First + 1).Count(NumberReader.IsNumber);
        int texts = row.Cells.Count(cell => !Words.IsEntry(cell));
        bool isTitle = texts > 0 && row.Cells.Length - row.First <= 2;
        return numbers > 0 && texts <= Math.Min(numbers, MostLeadingColumns) && !isTitle && !Words.IsFootnote(row);
    }

    /// <summary>Whether the first row of numbers only numbers the columns.</summary>
    private static bool NumbersColumns(List<TableRow> body, bool isComplete)
    {
        string[] top = [.. body[0].Cells.Where(NumberReader.IsNumber)];
        return body.Count > 1
            && Words.CountUp(top)
            && (!isComplete || body.Count > top.Length || body[0].First > body[1].First);
    }
}
