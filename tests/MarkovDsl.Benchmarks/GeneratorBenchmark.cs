using BenchmarkDotNet.Attributes;
using MarkovDsl.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Benchmarks;

/// <summary>Generating and then analysing a model of 500 states and 1,000 transitions, in a new compilation each time.</summary>
public class GeneratorBenchmark
{
    private readonly MetadataReference[] references =
    [
        .. Basic.Reference.Assemblies.Net100.References.All,
        MetadataReference.CreateFromFile(typeof(Accuracy).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(MathNet.Numerics.Control).Assembly.Location),
    ];

    private readonly SyntaxTree model = CSharpSyntaxTree.ParseText(
        $$"""
        using MarkovDsl;
        [MarkovModel]
        public partial record Ring(double Mttr)
        {
            public enum State
            {
                [State(Initial = true)]
                {{string.Concat(Enumerable.Range(0, 500).Select(i => $"[Transition(S{(i + 1) % 500}, 0.5)] S{i},\n"))}}
            }
            {{string.Concat(
            Enumerable.Range(0, 500).Select(i =>
                $"[Transition(State.S{(i + 1) % 500}, State.S{i})] double Back{i} => {i + 1} / Mttr;\n"
            )
        )}}
        }
        """
    );

    [Benchmark]
    public async Task<int> GenerateAndAnalyse()
    {
        var compilation = CSharpCompilation.Create(
            "Ring",
            [model],
            references,
            new(OutputKind.DynamicallyLinkedLibrary)
        );
        CSharpGeneratorDriver
            .Create(new ModelGenerator())
            .RunGeneratorsAndUpdateCompilation(compilation, out var generated, out _);
        var analysis = generated.WithAnalyzers([new ModelAnalyzer()]);
        return (
            await analysis.GetAnalyzerSemanticDiagnosticsAsync(generated.GetSemanticModel(model), null, default)
        ).Length;
    }
}
