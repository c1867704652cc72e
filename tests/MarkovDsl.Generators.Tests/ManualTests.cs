using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Tests;

/// <summary>
/// Compiles and runs the code of the manual. The blocks of a page form one program, in which a line that ends in a
/// comment beginning with a number must give that number. A block marked with a diagnostic's id must raise just that.
/// </summary>
public partial class ManualTests
{
    private const string Prelude = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using MarkovDsl;
        internal static class Shown
        {
            public static readonly List<(double Value, string Text)> Values = [];
            public static void Is(double value, string text) => Values.Add((value, text));
        }
        """;

    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory
                .GetFiles(Path.Combine(Harness.Root, "docs"), "*.md")
                .Select(path => "docs/" + Path.GetFileName(path)),
        ];

    public static List<(string Id, string Code)> Blocks(string page) =>
        [
            .. Block()
                .Matches(File.ReadAllText(Path.Combine(Harness.Root, page)))
                .Select(match => (match.Groups[1].Value, match.Groups[2].Value)),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_code_of_a_page_does_what_it_says(string page)
    {
        var blocks = Blocks(page);
        Assert.All(blocks.Where(block => block.Id != ""), block =>
            Assert.Equal([block.Id], new Harness(block.Code, Prelude).Build().Diagnostics.Select(each => each.Id))
        );

        var parts = blocks
            .Where(block => block.Id == "")
            .Select(block =>
                Microsoft.CodeAnalysis.CSharp.SyntaxFactory.ParseCompilationUnit(
                    Claim()
                        .Replace(block.Code, match =>
                            $"Shown.Is({match.Groups["value"].Value}, \"{match.Groups["text"].Value}\");"
                        )
                )
            )
            .ToList();
        var members = parts
            .SelectMany(part => part.Members)
            .OrderBy(member => member is not Microsoft.CodeAnalysis.CSharp.Syntax.GlobalStatementSyntax);
        string program =
            string.Concat(parts.SelectMany(part => part.Usings).Select(line => $"{line}\n").Distinct())
            + "Shown.Is(0, \"0\");\n"
            + string.Concat(members.Select(member => member.ToFullString()));
        var assembly = new Harness(program, Prelude) { Kind = OutputKind.ConsoleApplication }.Load();
        var began = DateTime.UtcNow;
        assembly.EntryPoint.Invoke(null, [Array.Empty<string>()]);
        Assert.All(
            (List<(double Value, string Text)>)assembly.GetType("Shown").GetField("Values").GetValue(null),
            shown =>
            {
                string[] halves = shown.Text.Split('e');
                double unit = Math.Pow(
                    10,
                    (halves.Length > 1 ? Number(halves[1]) : 0)
                        - (halves[0].Split('.').ElementAtOrDefault(1)?.Length ?? 0)
                );
                Assert.Equal(Number(shown.Text), shown.Value, 0.5001 * unit);
            }
        );
        AssertPicturesAreCurrent(page, began);
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_of_a_page_lead_somewhere(string page)
    {
        string path = Path.Combine(Harness.Root, page);
        Assert.All(Link().Matches(File.ReadAllText(path)), link =>
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path), link.Groups[1].Value)), link.Value)
        );
    }

    /// <summary>The pictures of the manual are what its code saves. Their words are compared, since a last digit may move a line.</summary>
    private static void AssertPicturesAreCurrent(string page, DateTime began)
    {
        foreach (var link in Picture().Matches(File.ReadAllText(Path.Combine(Harness.Root, page))).ToList())
        {
            string name = link.Groups[1].Value;
            Assert.True(
                File.GetLastWriteTimeUtc(name) >= began.AddSeconds(-2),
                $"The code of {page} does not save {name}."
            );
            Assert.True(
                XDocument.Load(name).Root.Value
                    == XDocument.Load(Path.Combine(Harness.Root, "docs", "pictures", name)).Root.Value,
                $"Copy {Path.GetFullPath(name)} to docs/pictures."
            );
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"```csharp ?(\w*)\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(
        @"^Console\.WriteLine\((?<value>.*)\); +// (?<text>-?\d[\d.]*(e-?\d+)?).*$",
        RegexOptions.Multiline
    )]
    private static partial Regex Claim();

    [GeneratedRegex(@"\]\(([\w./-]+)[^):]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"pictures/([\w-]+\.svg)")]
    private static partial Regex Picture();
}
