using System.Globalization;
using System.Text;

namespace MarkovDsl.Foundation.Tables;

/// <summary>Users' text on its way into a cell, out of one, and into a message.</summary>
internal static class CellText
{
    private const int LongestQuotation = 60;

    /// <summary>The text as a message quotes it.</summary>
    public static string Quote(string text)
    {
        var shown = text.Take(LongestQuotation).Select(letter => char.IsControl(letter) ? ' ' : letter);
        return $"'{string.Concat(shown)}{(text.Length > LongestQuotation ? "..." : "")}'";
    }

    /// <summary>
    /// A name as a cell. An apostrophe, which spreadsheets take to mean text, goes before one that could be read as a
    /// formula or a heading of ours; another closes it if its end would be trimmed away.
    /// </summary>
    public static string Guard(string name)
    {
        if (name.Length == 0 || char.IsWhiteSpace(name[^1]))
        {
            return $"'{name}'";
        }

        bool needsGuard = name[0] is '=' or '+' or '-' or '@' or '[' or '\'' or '\uFEFF' || char.IsWhiteSpace(name[0]);
        return needsGuard ? $"'{name}{(name[^1] == '\'' ? "'" : "")}" : name;
    }

    /// <summary>Undoes <see cref="Guard"/>, and leaves any other text as it is.</summary>
    public static string Unguard(string cell)
    {
        if (cell is not ['\'', .. var rest])
        {
            return cell;
        }

        if (rest is [.. var closed, '\''] && Guard(closed) == cell)
        {
            return closed;
        }

        return Guard(rest) == cell ? rest : cell;
    }

    /// <summary>
    /// One spelling for names that mean the same: accents composed, invisible characters dropped, any space a plain
    /// one, and a whole number without its <c>.0</c>.
    /// </summary>
    public static string Canonical(string name)
    {
        if (!Ascii.IsValid(name) || name.AsSpan().ContainsAnyInRange('\0', '\u001F'))
        {
            var visible = name.EnumerateRunes()
                .Select(rune => Rune.IsWhiteSpace(rune) ? new Rune(' ') : rune)
                .Where(IsVisible);
            name = string.Concat(visible).Normalize().Trim();
        }

        int mark = name.AsSpan().IndexOfAny('.', ',');
        bool isWhole =
            mark > 0
            && name.AsSpan(0, mark).TrimStart('-') is { Length: > 0 } digits
            && !digits.ContainsAnyExceptInRange('0', '9')
            && name.AsSpan(mark + 1) is "0" or "00" or "000000";
        return isWhole ? name[..mark] : name;
    }

    /// <summary>Whether two headings or cells say the same, in any letter case.</summary>
    public static bool AreAlike(string one, string other) =>
        Canonical(one).Equals(Canonical(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a cell holds what a spreadsheet shows for a formula that failed, such as <c>#DIV/0!</c>.</summary>
    public static bool IsFailedFormula(string cell) =>
        cell is "#N/A" or "#NAME?"
        || (cell is ['#', >= 'A' and <= 'Z', .. var rest, '!'] && !rest.Any(char.IsLower) && !rest.Contains(' '));

    private static bool IsVisible(Rune rune) =>
        Rune.GetUnicodeCategory(rune)
            is not (UnicodeCategory.Format or UnicodeCategory.Control or UnicodeCategory.OtherNotAssigned)
        && rune.Value is not (>= 0xFE00 and <= 0xFE0F);
}
