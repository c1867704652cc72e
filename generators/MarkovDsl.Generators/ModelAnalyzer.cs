using System.Collections.Immutable;
using MarkovDsl.Generators.Checks;
using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators;

/// <summary>Reports the mistakes in Markov models.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ModelAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Mistakes.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        var (scope, declared) = ModelReader.Read(type, context.Compilation, context.CancellationToken);
        if (scope is not null && declared is not null)
        {
            ModelChecks.Run(scope, declared);
        }

        bool generatorReportsBlockers = CompilerHost.IsCommandLine(context.Compilation);
        var found = (scope?.Diagnostics ?? []).Where(diagnostic =>
            !(generatorReportsBlockers && diagnostic.StopsEmission())
        );
        foreach (var diagnostic in found.Concat(StrayAttributeCheck.Run(type, context.Compilation)))
        {
            context.ReportDiagnostic(diagnostic);
        }
    }
}
