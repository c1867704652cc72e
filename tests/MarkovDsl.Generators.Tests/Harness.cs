using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators.Tests;

/// <summary>Compiles source with the generator and the analyzer, at the highest warning level, and runs it.</summary>
internal sealed record Harness(params string[] Sources)
{
    public static readonly CSharpParseOptions Parsing = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    public static readonly MetadataReference[] Framework =
    [
        .. Basic.Reference.Assemblies.Net100.References.All,
        .. new[] { typeof(Accuracy), typeof(Reports.Report), typeof(MathNet.Numerics.Control) }.Select(type =>
            MetadataReference.CreateFromFile(type.Assembly.Location)
        ),
    ];

    public static readonly string Root = FindRoot(new(AppContext.BaseDirectory));

    public MetadataReference[] References { get; init; } = [];

    public NullableContextOptions Nullable { get; init; } = NullableContextOptions.Enable;

    public OutputKind Kind { get; init; } = OutputKind.DynamicallyLinkedLibrary;

    // The framework's references are newer than those of MathNet and of this compiler, which is no fault of the code.
    public CSharpCompilationOptions Options =>
        new(
            Kind,
            nullableContextOptions: Nullable,
            warningLevel: 9999,
            specificDiagnosticOptions: new[] { "CS1701", "CS1702" }.ToDictionary(
                id => id,
                _ => ReportDiagnostic.Suppress
            )
        );

    public CSharpCompilation Compilation =>
        CSharpCompilation.Create(
            $"Test{Guid.NewGuid():N}",
            Sources.Select((source, i) => CSharpSyntaxTree.ParseText(source, Parsing, $"{i}.cs")),
            [.. Framework, .. References],
            Options
        );

    public static GeneratorDriver Driver =>
        CSharpGeneratorDriver.Create(
            [new ModelGenerator().AsSourceGenerator()],
            parseOptions: Parsing,
            driverOptions: new(default, trackIncrementalGeneratorSteps: true)
        );

    /// <summary>The source of a sample, whichever field's folder it is in.</summary>
    public static string Sample(string name) =>
        File.ReadAllText(
            Directory.GetFiles(Path.Combine(Root, "samples"), name + ".cs", SearchOption.AllDirectories).Single()
        );

    public static bool IsGenerated(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true;

    /// <summary>Every warning and error. A missing doc comment counts only in generated code.</summary>
    public (Compilation Output, List<Diagnostic> Diagnostics) Build()
    {
        Driver.RunGeneratorsAndUpdateCompilation(Compilation, out var output, out var own);
        var all = output.WithAnalyzers([new ModelAnalyzer()]).GetAllDiagnosticsAsync().GetAwaiter().GetResult();
        return (
            output,
            [
                .. own.Concat(all)
                    .Where(each =>
                        each.Severity >= DiagnosticSeverity.Warning && (each.Id != "CS1591" || IsGenerated(each))
                    ),
            ]
        );
    }

    public byte[] Emit()
    {
        var (output, diagnostics) = Build();
        Assert.True(diagnostics.Count == 0, string.Join('\n', diagnostics.Take(10)));
        using var image = new MemoryStream();
        Assert.Empty(output.Emit(image).Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error));
        return image.ToArray();
    }

    public Assembly Load(params byte[][] dependencies)
    {
        var context = new AssemblyLoadContext(null);
        Array.ForEach(dependencies, image => context.LoadFromStream(new MemoryStream(image)));
        return context.LoadFromStream(new MemoryStream(Emit()));
    }

    /// <summary>The value of an expression in a program that has these sources.</summary>
    public double Evaluate(string expression, params byte[][] dependencies) =>
        (double)
            (
                this with
                {
                    Sources =
                    [
                        .. Sources,
                        $"internal static class Probe {{ public static double Run() => {expression}; }}",
                    ],
                    References = [.. dependencies.Select(image => MetadataReference.CreateFromImage(image))],
                }
            )
                .Load(dependencies)
                .GetType("Probe")
                .GetMethod("Run")
                .Invoke(null, null);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "MarkovDsl.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
