using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators.Tests;

public class SuppressorTests
{
    [Fact]
    public async Task Only_the_parts_of_a_system_are_spared_the_advice_to_be_static()
    {
        var (output, _) = new Harness(
            """
            using MarkovDsl;
            using MarkovDsl.Systems;
            [MarkovModel] partial record M
            {
                [Component] Repairable Mains => new(8760, 4);
                [Structure] Block Works(Parts p) => p.Mains;
                public int Unrelated => 1;
            }
            """
        ).Build();
        var advice = await output
            .WithAnalyzers([new Adviser(), new StaticAdviceSuppressor()])
            .GetAnalyzerDiagnosticsAsync();
        Assert.Equal(["Unrelated"], advice.Where(each => !each.IsSuppressed).Select(each => each.GetMessage(null)));
    }

#pragma warning disable RS1001, RS1029, RS2008 // A stand-in for .NET's analyzer, which is never shipped.
    private sealed class Adviser : DiagnosticAnalyzer
    {
        private static readonly DiagnosticDescriptor Advice = new(
            "CA1822",
            "Static",
            "{0}",
            "Test",
            DiagnosticSeverity.Warning,
            true
        );

        public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Advice];

        public override void Initialize(AnalysisContext context)
        {
            context.EnableConcurrentExecution();
            context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
            context.RegisterSymbolAction(Advise, SymbolKind.Property, SymbolKind.Method);
        }

        private static void Advise(SymbolAnalysisContext context)
        {
            if (context.Symbol.Name is "Mains" or "Works" or "Unrelated")
            {
                context.ReportDiagnostic(Diagnostic.Create(Advice, context.Symbol.Locations[0], context.Symbol.Name));
            }
        }
    }
#pragma warning restore RS1001, RS1029, RS2008
}
