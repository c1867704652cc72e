using MarkovDsl.Core;

namespace MarkovDsl.Edges.Files;

/// <summary>A chain as a picture shows it: states with their marks, and one labelled arrow for each pair.</summary>
internal sealed record Diagram(
    (string Name, bool IsStart, bool IsDown)[] States,
    (int From, int To, string[] Lines)[] Arrows
)
{
    private const int LongestText = 200;

    public static Diagram Of<TState>(IChain<TState> chain)
        where TState : notnull =>
        Of((chain ?? throw new ArgumentNullException(nameof(chain))).Untyped.Core, chain.Untyped.Space.NameOf);

    public static Diagram Of(ProcessCore core, Func<int, string> nameOf) =>
        new(
            [
                .. core.Start.Select(
                    (mass, state) => (Caption(nameOf(state)), mass > 0, core.Labels.Down?[state] == true)
                ),
            ],
            [
                .. core.DrawnTransitions.GroupBy(
                    arrow => (arrow.From, arrow.To),
                    (ends, arrows) =>
                        (
                            ends.From,
                            ends.To,
                            arrows
                                .Select(arrow =>
                                    Printable(arrow.Name is null ? arrow.Value : $"{arrow.Name}: {arrow.Value}")
                                )
                                .ToArray()
                        )
                ),
            ]
        );

    /// <summary>A state's name, without the type and braces that a record prints around its fields.</summary>
    public static string Caption(string name) =>
        Printable(
            name.EndsWith(" }", StringComparison.Ordinal)
            && name.IndexOf(" { ", StringComparison.Ordinal) is > 0 and int open
            && name.Contains('=')
            && name[..open].All(char.IsLetterOrDigit)
                ? name[(open + 3)..^2]
                : name
        );

    /// <summary>One line of text that any format can hold.</summary>
    public static string Printable(string text)
    {
        var runes = text.EnumerateRunes().ToList();
        return string.Concat(
                runes
                    .Take(LongestText)
                    .Select(rune =>
                        System.Text.Rune.IsControl(rune) || rune.Value is 0x2028 or 0x2029 or 0xFFFE or 0xFFFF
                            ? " "
                            : rune.ToString()
                    )
            ) + (runes.Count > LongestText ? "..." : "");
    }
}
