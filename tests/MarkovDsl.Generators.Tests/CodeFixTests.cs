using MarkovDsl.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators.Tests;

public class CodeFixTests
{
    [Theory]
    [InlineData(
        "sealed partial class M",
        "[MarkovModel] public sealed class M { public enum S { [State(Initial = true, Absorbing = true)] A } }"
    )]
    [InlineData(
        "[State] public enum S",
        "[MarkovModel] public partial class M { [State] enum S { [State(Initial = true, Absorbing = true)] A } }"
    )]
    [InlineData(
        "{ public enum S",
        "[MarkovModel] public partial class M { internal enum S { [State(Initial = true, Absorbing = true)] A } }"
    )]
    [InlineData(
        "[State(Down = true, Initial = true)] A",
        "[MarkovModel] partial class M { public enum S { [State(Down = true)] A } }"
    )]
    [InlineData(
        "[Initial] S Start => default;",
        "[MarkovModel] partial class M { [State] public record struct S(int N); }"
    )]
    [InlineData(
        "[State(Down = true)] B",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1)] A, [State(Initial = true, Down = true)] B } }"
    )]
    [InlineData(
        "Transition(B, Rate = 1)",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B)] A, [State(Down = true)] B } }"
    )]
    [InlineData("1.0/2000", "+[Transition(S.A, S.B)] double X => 1/2000;")]
    [InlineData(
        "[State(Absorbing = true)] B",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1)] A, B } }"
    )]
    [InlineData(
        "(B, Name = \"X\", Probability = 0.5)",
        "[MarkovModel(TimeDomain.Discrete)] partial class M { public enum S { [State(Initial = true), Transition(B, 0.5, Name = \"X\")] A, [State(Down = true)] B } }"
    )]
    [InlineData(
        "(B, Rate = 0.5)",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, Probability = 0.5)] A, [State(Down = true)] B } }"
    )]
    [InlineData("X(long t)", "~[Transition(S.B, S.A)] double X(double t) => 0.1;")]
    [InlineData("[MarkovModel(Unit = TimeUnit.Hours)]", "+[Transition(S.A, S.B)] TimeSpan X => TimeSpan.FromHours(1);")]
    [InlineData(
        "[MarkovModel]\npublic partial class M",
        "public class M { public enum S { [State(Initial = true, Down = true)] A } }"
    )]
    [InlineData("s.N / 4.0", "*[Transition] (S, double) X(S s) => (new(1 - s.N), 1 + s.N / 4);")]
    [InlineData("(double)s.N / K", "*const int K = 4; [Transition] (S, double) X(S s) => (new(1 - s.N), 1 + s.N / K);")]
    [InlineData(
        "private double fail => 1 / Mtbf;",
        "[MarkovModel] partial record M(double Mtbf) { public enum S { [State(Initial = true)] A, [State(Down = true)] B } [Transition(S.A, S.B)] private readonly double fail = 1 / Mtbf; }"
    )]
    [InlineData(
        "double X => 1 / Mtbf;",
        "[MarkovModel] partial record M(double Mtbf) { public enum S { [State(Initial = true)] A, [State(Down = true)] B } [Transition(S.A, S.B)] double X { get; } = 1 / Mtbf; }"
    )]
    public async Task A_fix_leaves_a_sound_model(string expected, string source)
    {
        var (_, _, action) = await Offer(source);
        Assert.Contains(expected, await Apply(action));
    }

    [Fact]
    public async Task Fix_all_mends_every_case()
    {
        var (document, diagnostics, first) = await Offer(
            "+[Transition(S.A, S.B)] double X => 1 / 2; [Transition(S.B, S.A)] double Y => 1 / 3 + 1 / 4;"
        );
        var provider = new ModelCodeFixProvider();
        var all = await provider
            .GetFixAllProvider()
            .GetFixAsync(
                new(
                    document,
                    provider,
                    FixAllScope.Solution,
                    first.EquivalenceKey,
                    ["MKV006"],
                    new Found(diagnostics),
                    default
                )
            );
        Assert.Matches(@"1\.0 / 2;.*1\.0 / 3 \+ 1\.0 / 4;", await Apply(all));
    }

    private static async Task<(Document Document, List<Diagnostic> Diagnostics, CodeAction Action)> Offer(string source)
    {
        var document = new AdhocWorkspace()
            .AddProject("Test", LanguageNames.CSharp)
            .WithCompilationOptions(new Harness().Options)
            .AddMetadataReferences(Harness.Framework)
            .AddDocument("0.cs", Mistake.Plain(source));
        List<Diagnostic> diagnostics =
        [
            .. await (await document.Project.GetCompilationAsync())
                .WithAnalyzers([new ModelAnalyzer()])
                .GetAnalyzerDiagnosticsAsync(),
        ];
        var (provider, actions) = (new ModelCodeFixProvider(), new List<CodeAction>());
        Assert.Contains(diagnostics[0].Id, provider.FixableDiagnosticIds);
        await provider.RegisterCodeFixesAsync(
            new(document, diagnostics[0], (action, _) => actions.Add(action), default)
        );
        return (document, diagnostics, Assert.Single(actions));
    }

    private static async Task<string> Apply(CodeAction action)
    {
        var solution = (await action.GetOperationsAsync(default))
            .OfType<ApplyChangesOperation>()
            .Single()
            .ChangedSolution;
        string text = $"{await solution.Projects.Single().Documents.Single().GetTextAsync()}";
        Assert.Empty(new Harness(text).Build().Diagnostics);
        return text;
    }

    private sealed class Found(List<Diagnostic> diagnostics) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(
            Project project,
            CancellationToken cancellationToken
        ) => Task.FromResult(diagnostics.AsEnumerable());

        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(
            Document document,
            CancellationToken cancellationToken
        ) => Task.FromResult(diagnostics.AsEnumerable());

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(
            Project project,
            CancellationToken cancellationToken
        ) => Task.FromResult(Enumerable.Empty<Diagnostic>());
    }
}
