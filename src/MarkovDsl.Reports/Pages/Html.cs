using System.Net;
using System.Xml.Linq;
using MarkovDsl.Edges.Files;

namespace MarkovDsl.Reports.Pages;

/// <summary>Pieces of the page. Every text that goes in is encoded here, so that a name stays a name.</summary>
internal static class Html
{
    private const string Style = """
        body { font: 15px/1.45 Arial, Helvetica, sans-serif; color: #222; max-width: 880px; margin: 2em auto; padding: 0 1em; }
        h1 { margin-bottom: 0; overflow-wrap: anywhere; }
        h2 { margin: 1.6em 0 .5em; border-bottom: 1px solid #bbb; font-size: 1.2em; break-after: avoid; }
        table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums; }
        th, td { padding: .25em 1.1em .25em 0; border-bottom: 1px solid #e2e2e2; text-align: left; vertical-align: top; }
        th, td { max-width: 34em; overflow-wrap: break-word; }
        th { border-color: #888; }
        p { color: #555; margin: .4em 0; }
        h2 + p { break-after: avoid; }
        .warning { color: #222; border-left: 4px solid #b3261e; padding: .3em .8em; background: #fde7e4; }
        pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: .9em; }
        figure { margin: 1em 0; }
        figure, tr { break-inside: avoid; }
        svg { max-width: 100%; height: auto; }
        @media print { body { margin: 0; font-size: 10pt; } svg { max-height: 22cm; } }
        """;

    public static string Page(string title, IEnumerable<string> parts) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            {string.Join('\n', parts)}
            </body>
            </html>

            """;

    public static string Heading(string text) => $"<h2>{Text(text)}</h2>";

    public static string Note(string text) => $"<p>{WebUtility.HtmlEncode(text)}</p>";

    public static string Warning(string text) => $"<p class=\"warning\">{WebUtility.HtmlEncode(text)}</p>";

    /// <summary>Text whose lines and spaces are kept.</summary>
    public static string Lines(IEnumerable<string> lines) =>
        $"<pre>{string.Join('\n', lines.Select(WebUtility.HtmlEncode))}</pre>";

    public static string Figure(XElement svg) => $"<figure>{svg}</figure>";

    public static string Table(string[] header, IEnumerable<string[]> rows) =>
        $"<table>\n<thead>{Row("th", header)}</thead>\n{string.Join('\n', rows.Select(row => Row("td", row)))}\n</table>";

    private static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>";

    private static string Text(string text) => WebUtility.HtmlEncode(Diagram.Printable(text));
}
