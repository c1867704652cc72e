using System.Diagnostics;
using MarkovDsl.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Benchmarks;

/// <summary>
/// Generating and then analysing a model, in a new compilation each time, with rules and without. Our own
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
        Console.WriteLine("| Model | Generator, ms | Analyzer | Compiler |\n|---|---|---|---|");
        await Row("500 named states", NamedStates());
        await Row("rules, 9 states", Rules(size: 2, down: "s.First == Size"));
        await Row("rules, a million states", Rules(size: 999, down: "s.First == Size"));
        await Row("rules, 1,681 states, none down", Rules(size: 40, down: "s.First > Size"));
    }

    private static string NamedStates()
    {
        var ring = Enumerable.Range(0, 500).Select(i => (Here: i, Next: (i + 1) % 500)).ToList();
        string states = string.Concat(ring.Select(each => $"[Transition(S{each.Next}, 0.5)] S{each.Here},\n"));
        string members = string.Concat(
            ring.Select(each =>
                $"[Transition(State.S{each.Next}, State.S{each.Here})] double Back{each.Here} => {each.Here + 1} / Mttr;\n"
            )
        );
        return $"using MarkovDsl; [MarkovModel] public partial record Ring(double Mttr) {{ public enum State {{ [State(Initial = true)] {states} }} {members} }}";
    }

    // The dearest case is a slip in a model that is just small enough, since it is run again with other parameters.
    private static string Rules(int size, string down) =>
        $$"""
            using MarkovDsl;
            [MarkovModel]
            public partial record Ring(int Size = {{size}}, double Load = 0.8)
            {
                [State] public readonly record struct State(int First, int Second);
                [Initial] State Empty => default;
                [Transition] (State, double) Arrive(State s) => (s with { First = s.First + 1 }, s.First < Size ? Load : 0);
                [Transition] (State, double) Pass(State s) => (new(s.First - 1, s.Second + 1), s.First > 0 && s.Second < Size ? 1 : 0);
                [Transition] (State, double) Leave(State s) => (s with { Second = s.Second - 1 }, System.Math.Min(s.Second, 2));
                [Reward] int Jobs(State s) => s.First + s.Second;
                [Down] bool Full(State s) => {{down}};
                public static int Count() => new Ring().Build().StateCount + new Ring(Load: 0.9).Build().StateCount;
            }
            """;

    private static async Task Row(string name, string source)
    {
        var model = CSharpSyntaxTree.ParseText(source);
        List<double[]> rounds = [];
        while (rounds.Count < 60)
        {
            rounds.Add(await Measure(model));
        }

        var medians = Enumerable
            .Range(0, 3)
            .Select(part => Processes.Median(rounds.Skip(30).Select(round => round[part])));
        Console.WriteLine($"| {name} | {string.Join(" | ", medians.Select(median => $"{median:F0}"))} |");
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
