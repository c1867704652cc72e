using System.Text.RegularExpressions;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Matches the names above a matrix to those before its rows, from the strictest way to the loosest.</summary>
internal static partial class NameMatching
{
    /// <summary>A name with all removed that may differ between a row and its column.</summary>
    public static string Key(string name)
    {
        string loose = Words.Loose(WithoutDirection(CellText.Unguard(name)));
        return loose.Length == 0 || NumberReader.IsNumber(name) ? CellText.Canonical(name) : loose;
    }

    /// <summary>The name without a "From" or "To" before or after it.</summary>
    public static string WithoutDirection(string name) => name.Length > 200 ? name : Direction().Replace(name, "");

    /// <summary>Whether every name has the word, "from" or "to", before or after it.</summary>
    public static bool AllSay(string word, IEnumerable<string> names) =>
        names.All(name =>
            name.Length <= 200
            && Direction().Match(name).Groups["word"].Value.Equals(word, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>For each column, the row of the same state or -1.</summary>
    public static int[] Match(string[] rows, string[] columns, ChainDraft draft)
    {
        int[] rowOf = [.. columns.Select(_ => -1)];
        Pair(rows, columns, rowOf);
        if (draft.IsOwn)
        {
            return rowOf;
        }

        PairBy(name => name.ToUpperInvariant());
        int[] plain = [.. rowOf];
        PairBy(name => CellText.Canonical(WithoutDirection(name)).ToUpperInvariant());
        for (int i = 0; i < Math.Min(rows.Length, columns.Length) && rows.Length == columns.Length; i++)
        {
            // R makes AA+ and AA- into AA. and AA..1, which only their places tell apart.
            if (
                rowOf[i] < 0
                && columns[i].Contains('.')
                && Repeat().Replace(columns[i], ".") == Dotted(rows[i])
                && !rowOf.Contains(i)
            )
            {
                rowOf[i] = i;
            }
        }

        // A sign or a comparison sets states apart, as in AA+ and AA, so names must not lose one on just one side.
        PairBy(name => Key(name) + (name.TrimEnd() is [.., '+' or '-' or '*' or '\''] ? "+" : ""));
        if (Array.TrueForAll(rowOf, row => row < 0))
        {
            Pair(WithoutSharedWords(rows), WithoutSharedWords(columns), rowOf);
        }

        foreach (int column in Enumerable.Range(0, columns.Length).Where(column => rowOf[column] != plain[column]))
        {
            draft.Assumptions.Add(
                Assumed.StateNames,
                $"The column {CellText.Quote(columns[column])} was matched to the row {CellText.Quote(rows[rowOf[column]])}."
            );
        }

        return rowOf;

        void PairBy(Func<string, string> key) => Pair([.. rows.Select(key)], [.. columns.Select(key)], rowOf);
    }

    /// <summary>Whether two names are so alike that one is probably the other mistyped or cut short.</summary>
    public static bool AreClose(string one, string other)
    {
        var (left, right) = (Key(one), Key(other));
        int shortest = Math.Min(left.Length, right.Length);
        int start = left.AsSpan().CommonPrefixLength(right);
        int end = left.Reverse().Zip(right.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
        bool differInNumber = string.Concat(left.Where(char.IsDigit)) != string.Concat(right.Where(char.IsDigit));
        return shortest >= 3
            && !differInNumber
            && (start == shortest || start + end >= Math.Max(left.Length, right.Length) - 2);
    }

    /// <summary>Pairs each column that has no row yet with the one free row of its key, if it is the only such column.</summary>
    private static void Pair(string[] rowKeys, string[] columnKeys, int[] rowOf)
    {
        var freeRows = Enumerable.Range(0, rowKeys.Length).Except(rowOf).ToLookup(row => rowKeys[row]);
        var freeColumns = Enumerable
            .Range(0, rowOf.Length)
            .Where(column => rowOf[column] < 0)
            .ToLookup(column => columnKeys[column]);
        foreach (var columns in freeColumns.Where(group => group.Count() == 1 && freeRows[group.Key].Count() == 1))
        {
            rowOf[columns.Single()] = freeRows[columns.Key].Single();
        }
    }

    /// <summary>The names without the words that all of them begin or end with, as in "next_A" and "next_B".</summary>
    private static string[] WithoutSharedWords(string[] names)
    {
        string[][] words = [.. names.Select(Words.Of)];
        int fewest = words.Min(each => each.Length);
        int before = Enumerable
            .Range(0, Math.Max(0, fewest - 1))
            .TakeWhile(i => words.All(each => each[i] == words[0][i]))
            .Count();
        int after = Enumerable
            .Range(1, Math.Max(0, fewest - 1 - before))
            .TakeWhile(i => words.All(each => each[^i] == words[0][^i]))
            .Count();
        string[] cores = [.. words.Select(each => string.Concat(each[before..^after]))];

        // V1, V2 and the like number the columns; they say nothing of a row that is named 1.
        return before > 0 && words[0][0] == "v" && Words.CountUp(cores) ? names : cores;
    }

    private static string Dotted(string name) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '.'));

    [GeneratedRegex(
        @"^(?<word>from|to)[\s_.:-]+(?=.)|(?<=.)[\s_.(-]+(?<word>from|to)\)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Direction();

    [GeneratedRegex(@"\.\.[0-9]+$")]
    private static partial Regex Repeat();
}
