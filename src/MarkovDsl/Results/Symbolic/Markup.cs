using System.Globalization;
using System.Numerics;
using MarkovDsl.Foundation;

namespace MarkovDsl.Results.Symbolic;

/// <summary>A piece of mathematics, in plain text and in LaTeX at once.</summary>
internal readonly record struct Markup(string Text, string Latex)
{
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψω";

    private static readonly string[] GreekNames =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega".Split(
            ' '
        );

    public Markup Bracketed => new($"({Text})", $@"\left({Latex}\right)");

    /// <summary>Signs and digits, which both write alike.</summary>
    public static implicit operator Markup(string both) => new(both, both);

    public static Markup operator +(Markup a, Markup b) => new(a.Text + b.Text, a.Latex + b.Latex);

    public static Markup Whole(BigInteger number) => number.ToString(CultureInfo.InvariantCulture);

    public static Markup Number(double value)
    {
        string text = TextTable.Number(value);
        return text.Split('e') is [var digits, var exponent]
            ? new Markup(text, $@"{digits} \times 10^{{{int.Parse(exponent, CultureInfo.InvariantCulture)}}}")
            : text;
    }

    /// <summary>The user's own words, as they are, on one line. LaTeX gets no command from them.</summary>
    public static Markup Words(string words)
    {
        words = string.Concat(words.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return new(words, $@"\text{{{string.Concat(words.Select(Escaped))}}}");
    }

    /// <summary>A transition's name. One that could be misread in a formula is quoted, and a Greek one is a letter.</summary>
    public static Markup Name(string name)
    {
        int greek =
            name.Length == 1
                ? GreekLetters.IndexOf(name[0], StringComparison.Ordinal)
                : Array.FindIndex(GreekNames, each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (greek >= 0)
        {
            return new(name, $@"{{\{GreekNames[greek]}}}");
        }

        var words = Words(name);
        bool isIdentifier =
            name.Length > 0
            && !char.IsDigit(name[0])
            && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
        return isIdentifier
            ? words
            : words with
            {
                Text = $"\"{words.Text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            };
    }

    public static Markup Join(Markup separator, IEnumerable<Markup> parts)
    {
        Markup[] all = [.. parts];
        return new(
            string.Join(separator.Text, all.Select(part => part.Text)),
            string.Join(separator.Latex, all.Select(part => part.Latex))
        );
    }

    /// <summary>The parts with plus between them, or with their own minus; 0 if there are none.</summary>
    public static Markup Sum(params IEnumerable<Markup> parts)
    {
        Markup[] all = [.. parts];
        var later = all.Skip(1)
            .Select(part => part.Text[0] == '-' ? " - " + new Markup(part.Text[1..], part.Latex[1..]) : " + " + part);
        return all.Length == 0 ? "0" : all[0] + Join("", later);
    }

    /// <summary>The product of the parts, less any 1; 1 if there are none.</summary>
    public static Markup Product(params IEnumerable<Markup> parts) =>
        Join(new(" * ", @" \cdot "), parts.Where(part => part.Text != "1").DefaultIfEmpty("1"));

    public Markup Raised(int power) =>
        power == 1 ? this : this + new Markup("^", "^{") + Whole(power) + new Markup("", "}");

    /// <summary>This letter with a subscript, which plain text puts in brackets.</summary>
    public Markup Of(Markup subscript) => new($"{Text}({subscript.Text})", $"{Latex}_{{{subscript.Latex}}}");

    private static string Escaped(char letter) =>
        letter switch
        {
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '<' or '>' or '|' => $"${letter}$",
            '{' or '}' or '$' or '&' or '#' or '%' or '_' => $@"\{letter}",
            _ when GreekLetters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int greek =>
                $@"$\{GreekNames[greek]}$",
            _ => letter.ToString(),
        };
}
