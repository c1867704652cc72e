using System.Text;
using MarkovDsl.Edges.Files;

namespace MarkovDsl;

/// <summary>Describes a chain's state diagram to drawing programs. An arrow from a dot marks the start; down states are red.</summary>
public static class ChainDiagram
{
    // Mermaid's maxEdges and maxTextSize. Only the page that hosts a diagram can raise them, not its own text.
    private const int MostMermaidEdges = 500;
    private const int MostMermaidCharacters = 50_000;

    /// <summary>The state diagram in Graphviz's DOT language.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    public static string ToDot<TState>(this IChain<TState> chain)
        where TState : notnull
    {
        var (states, arrows) = Diagram.Of(chain);
        return Lines([
            "digraph {",
            "    rankdir=LR;",
            "    node [shape=box, style=rounded];",
            "    start [shape=point, label=\"\"];",
            .. states.Select(
                (state, i) =>
                    $"    s{i} [label=\"{Text(state.Name)}\""
                    + (
                        state.IsDown
                            ? ", style=\"rounded,filled\", peripheries=2, color=\"#b3261e\", fillcolor=\"#fde7e4\"];"
                            : "];"
                    )
            ),
            .. states.Index().Where(each => each.Item.IsStart).Select(each => $"    start -> s{each.Index};"),
            .. arrows.Select(arrow =>
                $"    s{arrow.From} -> s{arrow.To} [label=\"{string.Join("\\n", arrow.Lines.Select(Text))}\"];"
            ),
            "}",
        ]);

        // Graphviz reads both backslash escapes and entities in a label.
        static string Text(string text) => text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
    }

    /// <summary>The state diagram as a Mermaid flowchart.</summary>
    /// <inheritdoc cref="ToDot"/>
    /// <exception cref="ModelException">The diagram is larger than Mermaid draws: 500 arrows or 50,000 characters.</exception>
    public static string ToMermaid<TState>(this IChain<TState> chain)
        where TState : notnull => ToMermaid(chain, MostMermaidEdges, MostMermaidCharacters);

    /// <summary>The state diagram as a Mermaid flowchart, for a page that has raised Mermaid's limits.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="maxEdges">The page's setting of that name.</param>
    /// <param name="maxTextSize">Likewise.</param>
    /// <exception cref="ModelException">The diagram is over either limit.</exception>
    public static string ToMermaid<TState>(this IChain<TState> chain, int maxEdges, int maxTextSize)
        where TState : notnull
    {
        var (states, arrows) = Diagram.Of(chain);
        int edges = arrows.Length + states.Count(state => state.IsStart);
        RequireDrawable(edges, maxEdges, "arrows");
        string chart = Lines([
            "flowchart LR",
            "    start((\" \"))",
            .. states.Select((state, i) => $"    s{i}(\"{Text(state.Name)}\"){(state.IsDown ? ":::down" : "")}"),
            .. states.Index().Where(each => each.Item.IsStart).Select(each => $"    start --> s{each.Index}"),
            .. arrows.Select(arrow =>
                $"    s{arrow.From} -->|\"{string.Join("<br>", arrow.Lines.Select(Text))}\"| s{arrow.To}"
            ),
            "    style start fill:#333,stroke:#333",
            "    classDef down fill:#fde7e4,stroke:#b3261e,stroke-width:3px",
        ]);
        RequireDrawable(chart.Length, maxTextSize, "characters");
        return chart;

        // Mermaid reads markup, Markdown and keywords even between quotes, so all else is written as a character code.
        static string Text(string text)
        {
            Rune[] runes = [.. text.Replace("direction ", "direction\u00a0").EnumerateRunes()];
            bool IsInNumber(int i) =>
                runes[i].Value is '.' or '-' && i > 0 && i + 1 < runes.Length && Rune.IsDigit(runes[i + 1]);
            return string.IsNullOrWhiteSpace(text)
                ? "#32;"
                : string.Concat(
                    runes.Select(
                        (rune, i) =>
                            Rune.IsLetterOrDigit(rune) || rune.Value == ' ' || IsInNumber(i)
                                ? rune.ToString()
                                : $"#{rune.Value};"
                    )
                );
        }
    }

    private static void RequireDrawable(int count, int most, string what)
    {
        if (count > most)
        {
            throw new ModelException(
                FormattableString.Invariant(
                    $"The diagram has {count:N0} {what}, and Mermaid draws at most {most:N0}. Use ToDot, which has no limit, or pass the higher limits that your page sets."
                )
            );
        }
    }

    private static string Lines(string[] lines) => string.Join('\n', lines) + "\n";
}
