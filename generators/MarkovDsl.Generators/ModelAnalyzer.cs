using System.Collections.Concurrent;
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
        context.RegisterSymbolAction(SystemSteps.Analyze, SymbolKind.NamedType);
        context.RegisterCompilationStartAction(start =>
        {
            var session = new Session(start.Compilation);
            start.RegisterSymbolAction(session.AnalyzeType, SymbolKind.NamedType);
            start.RegisterOperationAction(session.AnalyzeUse, CallChecks.Kinds);
        });
    }

    /// <summary>Checks each model of a compilation once, for its own diagnostics and for those of the code that uses it.</summary>
    private sealed class Session(Compilation compilation)
    {
        private readonly ConcurrentDictionary<INamedTypeSymbol, Findings> models = new(SymbolEqualityComparer.Default);

        public void AnalyzeType(SymbolAnalysisContext context)
        {
            var type = (INamedTypeSymbol)context.Symbol;
            bool generatorReportsBlockers = CompilerHost.IsCommandLine(compilation);
            var found = Of(type, context.CancellationToken)?.Diagnostics ?? [];
            var ours = found.Where(diagnostic => !(generatorReportsBlockers && diagnostic.StopsEmission()));
            foreach (var diagnostic in ours.Concat(StrayAttributeCheck.Run(type, compilation)))
            {
                context.ReportDiagnostic(diagnostic);
            }
        }

        public void AnalyzeUse(OperationAnalysisContext context)
        {
            var token = context.CancellationToken;
            var checks = new CallChecks(model => Of(model, token));
            foreach (var diagnostic in checks.Run(context.Operation, context.ContainingSymbol))
            {
                // Inside a model, its own checks may have said the same.
                var known = Of(context.ContainingSymbol.ContainingType, token)?.Diagnostics ?? [];
                if (!known.Exists(other => other.Location == diagnostic.Location))
                {
                    context.ReportDiagnostic(diagnostic);
                }
            }
        }

        /// <summary>Null unless the type is a model of this compilation.</summary>
        private Findings? Of(INamedTypeSymbol? type, CancellationToken token) =>
            type?.Has(Known.Model) == true && type.ContainingAssembly.Same(compilation.Assembly)
                ? models.GetOrAdd(type, model => Check(model, token))
                : null;

        private Findings Check(INamedTypeSymbol type, CancellationToken token)
        {
            var (scope, declared) = ModelReader.Read(type, compilation, token);
            var model = scope is null || declared is null ? null : ModelChecks.Run(scope, declared);
            return new([.. scope?.Diagnostics.Distinct() ?? []], model?.Runaway, model?.Scenarios);
        }
    }
}
