using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Turns the MATLAB statements that PRISM can export into the lines of its plain form.</summary>
internal static partial class MatlabLines
{
    /// <summary>The plain lines for a file of either form. What is not understood is passed on, to be refused there.</summary>
    public static IEnumerable<(long Number, string Text)> Plain(IEnumerable<(long Number, string Text)> lines)
    {
        var (number, first) = lines.FirstOrDefault(line => line.Text[0] is not ('#' or '%'), (0, ""));
        if (first == "states=[")
        {
            var states = lines.Where(line => line.Number > number && line.Text != "];");
            return states.Select((line, state) => (line.Number, $"{state}:({line.Text})")).Prepend((number, "()"));
        }

        var declared = Declaration().Match(first);
        if (!declared.Success)
        {
            return lines;
        }

        var statements = lines.Where(line => line.Text[0] is not ('#' or '%'));
        string name = declared.Groups["name"].Value;
        return name.StartsWith("l_", StringComparison.Ordinal)
            ? Labels(statements)
            : Numbers(statements, name, declared.Groups["size"].Value);
    }

    private static IEnumerable<(long, string)> Numbers(
        IEnumerable<(long Number, string Text)> lines,
        string name,
        string size
    )
    {
        long start = lines.First().Number;
        if (name is "P" or "R")
        {
            yield return (start, $"# Transitions ({(name == "P" ? "DTMC" : "CTMC")})");
        }

        yield return (start, $"{size} {lines.LongCount() - 1}");
        foreach (var (number, text) in lines.Skip(1))
        {
            var entry = Assignment().Match(text);
            yield return (number, entry.Success ? $"{States(entry)} {entry.Groups["value"].Value}" : text);
        }
    }

    private static IEnumerable<(long, string)> Labels(IEnumerable<(long Number, string Text)> lines)
    {
        var names = lines
            .Select(line => Declaration().Match(line.Text))
            .TakeWhile(match => match.Success)
            .Select(match => match.Groups["name"].Value)
            .ToList();
        yield return (
            lines.First().Number,
            string.Join(' ', names.Select(name => $"{name}=\"{(name.Length > 2 ? name[2..] : name)}\""))
        );
        foreach (var (number, text) in lines.Skip(names.Count))
        {
            var entry = Assignment().Match(text);
            yield return (number, entry.Success ? $"{States(entry)}: {entry.Groups["name"].Value}" : text);
        }
    }

    /// <summary>MATLAB counts from 1.</summary>
    private static string States(Match entry) =>
        string.Join(
            ' ',
            entry.Groups["state"].Captures.Select(state => long.Parse(state.Value, CultureInfo.InvariantCulture) - 1)
        );

    [GeneratedRegex(@"^(?<name>\w+) ?= ?sparse\((?<size>[0-9]+),[0-9]+\);$")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^(?<name>\w+)\((?<state>[0-9]{1,10})(,(?<state>[0-9]{1,10}))?\)=(?<value>[^;]+);$")]
    private static partial Regex Assignment();
}
