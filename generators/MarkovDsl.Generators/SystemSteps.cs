using MarkovDsl.Generators.Checks;
using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Emitting;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators;

/// <summary>What the generator and the analyzer do for a system of components, which has no state type of its own.</summary>
internal static class SystemSteps
{
    public static void Register(IncrementalGeneratorInitializationContext context)
    {
        var readings = context.SyntaxProvider.ForAttributeWithMetadataName(
            "MarkovDsl." + Known.Model,
            static (node, _) => node is TypeDeclarationSyntax,
            Read
        );
        context.RegisterSourceOutput(
            readings.Select(static (reading, _) => reading.Definition).WithTrackingName("Systems"),
            static (output, system) =>
            {
                if (system is not null)
                {
                    output.AddSource(ModelEmitter.FileName(system.Type), SystemEmitter.Emit(system));
                }
            }
        );
        context.RegisterSourceOutput(
            readings.SelectMany(static (reading, _) => reading.Blockers),
            static (output, diagnostic) => output.ReportDiagnostic(diagnostic)
        );
    }

    public static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        var found = SystemChecks.Strays(type);
        if (SystemReader.Read(type, context.Compilation, context.CancellationToken) is { } system)
        {
            SystemChecks.FindErrors(system);
            SystemUseCheck.Run(system);
            CopiedCouplingCheck.Run(system);
            bool generatorReportsBlockers = CompilerHost.IsCommandLine(context.Compilation);
            found = system.Scope.Diagnostics.Where(diagnostic =>
                !(generatorReportsBlockers && diagnostic.StopsEmission())
            );
        }

        foreach (var diagnostic in found)
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static (SystemDefinition? Definition, EquatableArray<Diagnostic> Blockers) Read(
        GeneratorAttributeSyntaxContext context,
        CancellationToken cancellationToken
    )
    {
        var compilation = context.SemanticModel.Compilation;
        if (
            context.TargetSymbol is not INamedTypeSymbol model
            || model.Attribute(Known.Model)?.Syntax() != context.Attributes[0].Syntax()
            || SystemReader.Read(model, compilation, cancellationToken) is not { } system
        )
        {
            return default;
        }

        var blockers = system.Scope.Diagnostics.Where(Mistakes.StopsEmission).ToEquatableArray();
        if (blockers.Count > 0)
        {
            return (null, CompilerHost.IsCommandLine(compilation) ? blockers : default);
        }

        SystemChecks.FindErrors(system);
        return (system.Definition with { Fault = ModelFaults.Of(system.Scope, null) }, default);
    }
}
