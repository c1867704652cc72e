using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovDsl.Generators.Tests;

/// <summary>The generated members are public API, which these snapshots guard.</summary>
public class SnapshotTests
{
    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    [Theory]
    [InlineData("PowerPlant")]
    [InlineData("Cohort")]
    [InlineData("MachineShop")]
    [InlineData("WearOut")]
    [InlineData("Pareto")]
    [InlineData("BrownianMotion")]
    public Task Emitted(string sample) =>
        Verify(Harness.Driver.RunGenerators(Sample(sample).Compilation))
            .UseDirectory("Snapshots")
            .UseFileName(sample)
            .DisableDiff();

    [Fact]
    public void Hovering_shows_the_matrix_and_the_users_own_words()
    {
        var model = new Harness(
            """
            using MarkovDsl;
            [MarkovModel(Unit = TimeUnit.Days)]
            public partial record M(double Mtbf)
            {
                public enum S
                {
                    /// <summary>All is well &amp; quiet.</summary>
                    [State(Initial = true)] Up,
                    [State(Down = true), Transition(Up, MeanTime = 4)] Off,
                }

                [Transition(S.Up, S.Off)] double Fail => 2 / Mtbf;
            }
            """
        ).Build().Output.GetTypeByMetadataName("M");
        Assert.Matches(
            @"(?s)Up \(start\), Off \(down\).*per day.*Up +\. +Fail \(2 / Mtbf\).*Off +1 / 4 +\.",
            model.GetMembers("Build")[0].GetDocumentationCommentXml()
        );
        Assert.Matches(
            "All is well &amp; quiet.*in days",
            model.GetTypeMembers("Totals")[0].GetMembers("Up")[0].GetDocumentationCommentXml()
        );
    }

    [Fact]
    public void Only_an_edit_to_the_model_regenerates()
    {
        var compilation = Sample("PowerPlant").Compilation;
        var (driver, tree) = (Harness.Driver.RunGenerators(compilation), compilation.SyntaxTrees[0]);
        Assert.Equal(
            [IncrementalStepRunReason.Cached],
            Reasons(compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Other;", Harness.Parsing)))
        );
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(Edited("namespace", "// Moved down.\n\nnamespace")));
        Assert.Equal([IncrementalStepRunReason.Modified], Reasons(Edited("OneUp", "Half")));

        Compilation Edited(string old, string replacement) =>
            compilation.ReplaceSyntaxTree(
                tree,
                CSharpSyntaxTree.ParseText($"{tree}".Replace(old, replacement), Harness.Parsing, tree.FilePath)
            );

        IEnumerable<IncrementalStepRunReason> Reasons(Compilation next) =>
            driver
                .RunGenerators(next)
                .GetRunResult()
                .Results[0]
                .TrackedSteps["Definitions"]
                .SelectMany(step => step.Outputs)
                .Select(output =>
                    output.Reason is IncrementalStepRunReason.Unchanged
                        ? IncrementalStepRunReason.Cached
                        : output.Reason
                );
    }

    private static Harness Sample(string name) => new(Harness.Sample(name), "global using System;");
}
