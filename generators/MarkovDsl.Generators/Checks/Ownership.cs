using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

internal static class Ownership
{
    /// <summary>Whether a type or member is the library's, or was generated for a model of this project or another.</summary>
    public static bool IsOurs(this ISymbol symbol) =>
        symbol.ContainingAssembly?.Name is "MarkovDsl" or "MarkovDsl.Reports"
        || (symbol as INamedTypeSymbol ?? symbol.ContainingType) is { ContainingType: { } model } type
            && model.Has(Known.Model)
            && (type.IsEmitted() || GeneratedNames.InModel.Contains(type.Name));

    /// <summary>Whether it stands where a test of a refusal would put it: in a try, or in a lambda without parameters.</summary>
    public static bool MayBeMeantToThrow(this SyntaxNode code) =>
        code.Ancestors()
            .Any(around =>
                around
                    is TryStatementSyntax { Catches.Count: > 0 }
                        or ParenthesizedLambdaExpressionSyntax { ParameterList.Parameters.Count: 0 }
            );
}
