using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using static MarkovDsl.Generators.Tests.Analysis.Programs;

namespace MarkovDsl.Generators.Tests.Analysis;

public class InterpreterTests
{
    private const int Models = 40;

    [Fact]
    public void It_finds_the_states_and_rates_of_the_compiled_code()
    {
        var writer = new RandomModel(new Random(13));
        string[] names = [.. Enumerable.Range(0, Models).Select(index => $"M{index}")];
        string[] sources = [RandomModel.Shared, .. names.Select(name => writer.Write(name) + Probe(name))];
        var compilation = new Harness([.. sources.Select(source => CaseBook.Plain(source))]).Compilation;
        Harness.Driver.RunGeneratorsAndUpdateCompilation(compilation, out var output, out _);
        using var image = new MemoryStream();
        Assert.Empty(output.Emit(image).Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error));
        var assembly = System.Reflection.Assembly.Load(image.ToArray());

        int compared = 0;
        foreach (string name in names)
        {
            var (states, rates, hover) = ((string[], Dictionary<string, double>, string))
                assembly.GetType($"Case0.Probe{name}").GetMethod("Run").Invoke(null, null);
            var run = Run(compilation, $"Case0.{name}");
            Assert.True(
                run.Search is { IsComplete: true, Fault: null },
                $"{run.Search.Fault}\n{sources[1 + names.IndexOf(name)]}"
            );

            var found = run.Search.Visits.ConvertAll(visit =>
                string.Join(' ', run.Model.Shape.Leaves.Select(leaf => leaf.Read(visit.State)))
            );
            var interpreted = run
                .Search.Moves.Where(move => move.From != move.To)
                .GroupBy(move => $"{found[move.From]} > {found[move.To]}")
                .ToDictionary(pair => pair.Key, pair => pair.Sum(move => move.Rate));
            Assert.Equal(states.Order(), found.Order());
            Assert.Equal(rates.Keys.Order(), interpreted.Keys.Order());
            Assert.All(rates, rate => Assert.Equal(rate.Value, interpreted[rate.Key], 1e-14 * rate.Value));
            Assert.Contains(
                hover,
                output.GetTypeByMetadataName($"Case0.{name}").GetMembers("Build")[0].GetDocumentationCommentXml()
            );
            compared += rates.Count;
        }

        Assert.Empty(writer.Unused);
        Assert.InRange(compared, 50 * Models, int.MaxValue);
    }

    [Theory]
    [InlineData("Kanban", 2, 4600)]
    [InlineData("Tandem", 15, 496)]
    [InlineData("Cluster", 2, 276)]
    public void It_finds_the_published_number_of_states(string sample, int size, int states)
    {
        string model = Harness.Sample(sample);
        string use = $"global using System; class Use {{ object Model => new MarkovDsl.Samples.{sample}({size}); }}";
        var run = Run(new Harness(use, model).Compilation, "MarkovDsl.Samples." + sample);
        var search = Explorer.Run(run.Model, run.Search.Model, 20 * Explorer.Budget);
        Assert.Equal((true, states), (search.IsComplete, search.Visits.Count));
    }

    [Fact]
    public void A_huge_model_gets_the_steps_of_any_other()
    {
        var search = Run(
            new Harness(CaseBook.Plain(Shop(Fail + Repair, "int Machines = 1_000_000_000"))).Compilation,
            "Case0.M"
        ).Search;
        Assert.False(search.IsComplete);
        Assert.InRange(search.Steps, Explorer.Budget, Explorer.Budget + 100);
    }

    [Fact]
    public void Cancellation_stops_an_endless_loop()
    {
        using var source = new CancellationTokenSource();
        var compilation = new Harness(
            CaseBook.Plain(Shop("[Transition] void Spin(S s, Moves<S> moves) { while (true) { } }", ""))
        ).Compilation;
        var run = Run(compilation, "Case0.M", source.Token);
        source.CancelAfter(10);
        Assert.Throws<OperationCanceledException>(() => Explorer.Run(run.Model, run.Search.Model, long.MaxValue));
    }

    [Fact]
    public async Task Half_typed_rules_crash_nothing()
    {
        string model =
            new RandomModel(new Random(5)).Write("M")
            + Study("chain.StartingIn(1); _ = chain.At(1 / 12); _ = new M(2) { Rate = 1 / 2 };");
        var random = new Random(7);
        var compilation = new Harness(CaseBook.Plain(RandomModel.Shared)).Compilation;
        for (int edit = 0; edit < 120; edit++)
        {
            int start = random.Next(model.Length - 12);
            string broken = CaseBook.Plain(model.Remove(start, random.Next(1, 12)));
            var tree = CSharpSyntaxTree.ParseText(broken, Harness.Parsing);
            var analysis = compilation.AddSyntaxTrees(tree).WithAnalyzers([new ModelAnalyzer()]);
            var crash = (await analysis.GetAnalyzerDiagnosticsAsync()).FirstOrDefault(each => each.Id == "AD0001");
            Assert.True(crash is null, $"{crash?.Descriptor.Description}\n{broken}");
        }
    }

    private static ModelRun Run(Compilation compilation, string model, CancellationToken token = default)
    {
        var (scope, declared) = ModelReader.Read(compilation.GetTypeByMetadataName(model), compilation, token);
        return ModelRun.Of(scope, declared);
    }

    private static string Probe(string name) =>
        $$"""
            public static class Probe{{name}}
            {
                public static (string[], Dictionary<string, double>, string) Run()
                {
                    var chain = new {{name}}().Build().Untyped;
                    var rates = from a in chain.States from b in chain.States where chain.Generator[a, b] > 0
                        select KeyValuePair.Create($"{Key(a)} > {Key(b)}", chain.Generator[a, b]);
                    return ([.. chain.States.Select(Key)], new(rates), $"parameters: {chain.StateCount} state{(chain.StateCount == 1 ? "" : "s")} and {chain.TransitionCount} transition");
                }

                static string Key({{name}}.State s) => $"{s.N} {s.Cell.Count} {(s.Cell.IsOpen ? 1 : 0)} {(int)s.Mode}";
            }
            """;
}
