using MarkovDsl.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using static MarkovDsl.Generators.Tests.Analysis.Programs;

namespace MarkovDsl.Generators.Tests.Analysis;

public class SlipFixTests
{
    private const string Mttr = "int Machines = 4, double Mttr = 8";

    public static TheoryData<string, string> Fixes =>
        new()
        {
            { "[Transition] (S, double) Repair", Shop(Fail + Repair.Replace("[Transition] ", "")) },
            { "[Down] bool Stopped", Shop(Fail + "bool Stopped(S s) => s.N == Machines;") },
            {
                "[MarkovModel(Unbounded = true)]",
                Shop("[Transition] (S, double) Go(S s) => (new(s.N + 1), 1);" + Built, "")
            },
            { "=> 1 / Mttr;", Unit("[Transition(S.Down, S.Up)] double Mend => Mttr;", "double Mttr = 8") },
            { "=> 1.0 / Mttr;", Unit("[Transition(S.Down, S.Up)] double Mend => Mttr;", "int Mttr = 8") },
            {
                "=> 1 / (Mttr + Delay);",
                Unit("[Transition(S.Down, S.Up)] double Mend => Mttr + Delay;", "double Mttr = 8, double Delay = 1")
            },
            { "=> MendRate;", Unit("[Transition(S.Down, S.Up)] double Mend => 1 / MendRate;", "double MendRate = 8") },
            { "s.N / Mttr", Shop(Fail + Repair.Replace("0.5", "Mttr"), Mttr) },
            {
                "mission = mission.ThenJump(test);",
                Study("var mission = Mission.Start(chain, 1); mission.ThenJump(test); _ = mission;")
            },
            { "(1.0 / 12)", Study("_ = chain.TransitionMatrix(1 / 12);") },
            {
                "s.N < Capacity",
                Shop("[Transition] (S, double) Go(S s) => (new(s.N + 1), s.N <= Capacity ? 1 : 0);", "int Capacity = 5")
            },
        };

    [Theory]
    [MemberData(nameof(Fixes))]
    public async Task A_fix_leaves_a_sound_program(string expected, string program)
    {
        string source = CaseBook.Plain(program);
        var (output, diagnostics) = new Harness(source).Build();
        var document = new AdhocWorkspace()
            .AddProject("Test", LanguageNames.CSharp)
            .WithCompilationOptions(new Harness().Options)
            .AddMetadataReferences(Harness.Framework)
            .AddDocument("0.cs", source);
        foreach (var generated in output.SyntaxTrees.Skip(1))
        {
            document = document.Project.AddDocument("0.g.cs", generated.GetText()).Project.GetDocument(document.Id);
        }

        var (provider, actions) = (new ModelCodeFixProvider(), new List<CodeAction>());
        Assert.Contains(Assert.Single(diagnostics).Id, provider.FixableDiagnosticIds);
        await provider.RegisterCodeFixesAsync(
            new(document, diagnostics[0], (action, _) => actions.Add(action), default)
        );
        var change = Assert.IsType<ApplyChangesOperation>(
            Assert.Single(await Assert.Single(actions).GetOperationsAsync(default))
        );
        string mended = $"{await change.ChangedSolution.GetDocument(document.Id).GetTextAsync()}";
        Assert.Contains(expected, mended);
        Assert.Empty(new Harness(mended).Build().Diagnostics);
    }
}
