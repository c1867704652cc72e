using System.Collections.Immutable;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators;

/// <summary>
/// Silences .NET's advice to make a system's member static. A study selects a component on an instance, as in
/// <c>m => m.Diesel.Mttr</c>, which a static one would not allow.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class StaticAdviceSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor PartOfSystem = new(
        "MKVS001",
        "CA1822",
        "The member declares a part of a system, whether or not it reads a parameter."
    );

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions => [PartOfSystem];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var advice in context.ReportedDiagnostics)
        {
            if (advice.Location.SourceTree is not { } tree)
            {
                continue;
            }

            var declaration = tree.GetRoot(context.CancellationToken).FindNode(advice.Location.SourceSpan);
            var member = context.GetSemanticModel(tree).GetDeclaredSymbol(declaration, context.CancellationToken);
            if (member is not null && IsPartOfSystem(member))
            {
                context.ReportSuppression(Suppression.Create(PartOfSystem, advice));
            }
        }
    }

    private static bool IsPartOfSystem(ISymbol member) =>
        member.GetAttributes().Any(SystemReader.IsSystemPart)
        || (member.Has(Known.Reward) && SystemReader.IsSystem(member.ContainingType));
}
