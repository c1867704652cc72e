using System.Globalization;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>
/// Many small programs, each in a namespace and file of its own, compiled together once. In a program,
/// <c>{|MKV023:text|}</c> marks where a diagnostic is expected.
/// </summary>
internal sealed partial class CaseBook(IReadOnlyDictionary<string, string> cases)
{
    private const string Usings =
        "using System; using System.Linq; using System.Collections.Generic; using MarkovDsl; using MathNet.Numerics.Distributions;";

    private readonly List<string> names = [.. cases.Keys];
    private readonly Lazy<List<Diagnostic>> found = new(() =>
        new Harness([.. cases.Values.Select((source, index) => Plain(source, index))]).Build().Diagnostics
    );

    public TheoryData<string> Names => [.. names];

    public static string Plain(string marked, int index = 0) =>
        $"{Usings} namespace Case{index};\n{Mark().Replace(marked, "${text}")}";

    /// <summary>Asserts that a program gets the diagnostics that it marks and no other, and gives their messages.</summary>
    public string Check(string name)
    {
        var ours = found.Value.FindAll(each => each.Location.SourceTree?.FilePath == $"{names.IndexOf(name)}.cs");
        Assert.DoesNotContain(found.Value, each => each.Location.SourceTree is null || Harness.IsGenerated(each));
        var expected = Mark().Matches(cases[name]).Select(mark => $"{mark.Groups["id"]} on {mark.Groups["text"]}");
        var actual = ours.Select(each =>
            $"{each.Id} on {each.Location.SourceTree.GetText().ToString(each.Location.SourceSpan)}"
        );
        string messages = string.Join('\n', ours.Select(each => each.GetMessage(CultureInfo.InvariantCulture)));
        Assert.True(expected.Order().SequenceEqual(actual.Order()), $"{string.Join('\n', actual)}\n{messages}");
        return messages;
    }

    [System.Text.RegularExpressions.GeneratedRegex(@"\{\|(?<id>\w+):(?<text>.*?)\|\}")]
    private static partial System.Text.RegularExpressions.Regex Mark();
}
