using System.Diagnostics;
using MarkovDsl.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Benchmarks;

/// <summary>
/// Generating and then analysing a model of 500 states and 1,000 transitions, in a new compilation each time. Our own
/// time is told apart from the compiler's, which binds the model, and parses and binds what is generated.
/// </summary>
internal static class GeneratorCost
{
    private static readonly MetadataReference[] References =
    [
        .. Basic.Reference.Assemblies.Net100.References.All,
        MetadataReference.CreateFromFile(typeof(Accuracy).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(MathNet.Numerics.Control).Assembly.Location),
    ];

    public static async Task Run()
    {
        var ring = Enumerable.Range(0, 500).Select(i => (Here: i, Next: (i + 1) % 500)).ToList();
        string states = string.Concat(ring.Select(each => $"[Transition(S{each.Next}, 0.5)] S{each.Here},\n"));
        string members = string.Concat(
            ring.Select(each =>
                $"[Transition(State.S{each.Next}, State.S{each.Here})] double Back{each.Here} => {each.Here + 1} / Mttr;\n"
            )
        );
        var model = CSharpSyntaxTree.ParseText(
            $"using MarkovDsl; [MarkovModel] public partial record Ring(double Mttr) {{ public enum State {{ [State(Initial = true)] {states} }} {members} }}"
        );
        List<double[]> rounds = [];
        while (rounds.Count < 60)
        {
            rounds.Add(await Measure(model));
        }

        Console.WriteLine("| Generator, ms | Analyzer | Compiler |\n|---|---|---|");
        var medians = Enumerable
            .Range(0, 3)
            .Select(part => Processes.Median(rounds.Skip(30).Select(round => round[part])));
        Console.WriteLine($"| {string.Join(" | ", medians.Select(median => $"{median:F0}"))} |");
    }

    private static async Task<double[]> Measure(SyntaxTree model)
    {
        var watch = Stopwatch.StartNew();
        var compilation = CSharpCompilation.Create(
            "Ring",
            [model],
            References,
            new(OutputKind.DynamicallyLinkedLibrary)
        );
        BindAttributes(compilation);
        var driver = CSharpGeneratorDriver
            .Create(new ModelGenerator())
            .RunGeneratorsAndUpdateCompilation(compilation, out var generated, out _);
        BindAttributes(generated);
        var analysis = generated.WithAnalyzers(
            [new ModelAnalyzer()],
            new CompilationWithAnalyzersOptions(
                new([]),
                null,
                concurrentAnalysis: false,
                logAnalyzerExecutionTime: true
            )
        );
        await analysis.GetAnalyzerSemanticDiagnosticsAsync(generated.GetSemanticModel(model), null, default);
        double whole = watch.Elapsed.TotalMilliseconds;
        double generating = driver.GetTimingInfo().GeneratorTimes[0].ElapsedTime.TotalMilliseconds;
        double analysing = (await analysis.GetAnalyzerTelemetryInfoAsync(analysis.Analyzers[0], default))
            .ExecutionTime
            .TotalMilliseconds;
        return [generating, analysing, whole - generating - analysing];
    }

    // The compiler does this lazily, on the clock of whoever asks first.
    private static void BindAttributes(Compilation compilation)
    {
        var type = compilation.GetTypeByMetadataName("Ring");
        foreach (var member in type.GetMembers().Concat(type.GetTypeMembers("State")[0].GetMembers()))
        {
            member.GetAttributes();
        }
    }
}
