using System.Globalization;
using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// The errors that a model's <c>Build()</c> and <c>Simulator()</c> throw. Where the analyzer runs it stops the build, so
/// they are thrown only where it was skipped, and nobody sees one twice.
/// </summary>
internal static class ModelFaults
{
    /// <summary>An id that nobody can have named, so that only a pragma without ids silences it.</summary>
    private static readonly string UnknownId = nameof(UnknownId);

    /// <summary>The errors found so far and those in the types around the model, one a line; null if there are none.</summary>
    public static string? Of(ModelScope scope, INamedTypeSymbol? states)
    {
        var strays = Neighbours(scope, states).SelectMany(type => StrayAttributeCheck.Run(type, scope.Compilation));
        var errors = scope
            .Diagnostics.Concat(strays)
            .Where(each => each.DefaultSeverity == DiagnosticSeverity.Error && !IsWaived(each, scope.Compilation))
            .Select(each => $"{each.Id}: {each.GetMessage(CultureInfo.InvariantCulture)}")
            .Distinct()
            .ToList();
        return errors.Count == 0 ? null : string.Join("\n", errors);
    }

    /// <summary>Where an attribute that was meant for this model may have strayed to, as a part in the wrong namespace.</summary>
    private static IEnumerable<INamedTypeSymbol> Neighbours(ModelScope scope, INamedTypeSymbol? states)
    {
        var model = scope.Model;
        var namesakes = scope.Compilation.GetSymbolsWithName(model.Name, SymbolFilter.Type, scope.Token);
        return model
            .AndBases()
            .Concat(model.AndContainers())
            .Concat(scope.Members.Concat(namesakes).Append(states).OfType<INamedTypeSymbol>())
            .Where(type => type.Same(model) || !type.Has(Known.Model));
    }

    /// <summary>Whether the user has silenced or lowered this very id. A pragma that silences everything does not count.</summary>
    private static bool IsWaived(Diagnostic error, Compilation compilation)
    {
        if (Stands(error, compilation))
        {
            return false;
        }

        var unknown = new DiagnosticDescriptor(UnknownId, "", "", "", DiagnosticSeverity.Error, true);
        if (error.Location.SourceTree is not { } tree || Stands(unknown.At(error.Location, ""), compilation))
        {
            return true;
        }

        return !Stands(error.Descriptor.At(Location.None, ""), compilation)
            || tree.GetRoot()
                .DescendantNodes(descendIntoTrivia: true)
                .OfType<PragmaWarningDirectiveTriviaSyntax>()
                .Any(pragma => pragma.SpanStart < error.Location.SourceSpan.Start && pragma.Names(error.Id));
    }

    private static bool Stands(Diagnostic error, Compilation compilation) =>
        CompilationWithAnalyzers
            .GetEffectiveDiagnostics([error], compilation)
            .Any(effective => effective is { Severity: DiagnosticSeverity.Error, IsSuppressed: false });
}
