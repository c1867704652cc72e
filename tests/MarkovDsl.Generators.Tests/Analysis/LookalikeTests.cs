using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>Whole programs that are correct, and whose names or shapes come near those of a slip.</summary>
public class LookalikeTests
{
    private const string Usings =
        "global using System; global using System.Collections.Generic; global using System.Linq;";

    private static readonly string Folder = Path.Combine(
        Harness.Root,
        "tests",
        "MarkovDsl.Generators.Tests",
        "Analysis",
        "Lookalikes"
    );

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_gets_no_warning(string program) =>
        Assert.Empty(
            new Harness(File.ReadAllText(Path.Combine(Folder, program)), Usings)
            {
                Kind = OutputKind.ConsoleApplication,
            }
                .Build()
                .Diagnostics
        );
}
