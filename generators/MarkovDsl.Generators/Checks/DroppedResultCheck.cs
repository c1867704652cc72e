using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV030: a call gives a changed copy of a chain, a mission or a state, and the copy is dropped. A dropped answer, or a
/// dropped <c>Build()</c>, misleads nobody, and is how one checks that a model is accepted.
/// </summary>
internal static class DroppedResultCheck
{
    public static Diagnostic? AtCall(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (
            method.ReturnsVoid
            || call.Syntax.Parent is not ExpressionStatementSyntax statement
            || IsExpectedToThrow(statement)
        )
        {
            return null;
        }

        var receiver = call.Instance ?? (method.IsExtensionMethod ? call.Arguments.FirstOrDefault()?.Value : null);
        receiver = receiver?.Unconverted();
        if (!(method.IsOurs() ? GivesCopy(method, receiver?.Type) : OnlyComputesState(method)))
        {
            return null;
        }

        string kept =
            receiver is null || receiver.IsImplicit ? "changes nothing" : $"leaves '{Root(receiver).Syntax}' as it was";
        var root = receiver is null ? null : Root(receiver);
        bool canAssign =
            root
                is ILocalReferenceOperation { Local: { IsForEach: false, IsUsing: false } }
                    or IParameterReferenceOperation { Parameter.RefKind: not RefKind.In }
                    or IFieldReferenceOperation { Field.IsReadOnly: false }
            && call.SemanticModel!.Compilation.HasImplicitConversion(call.Type, root.Type);
        return Mistakes.DroppedResult.At(
            call.Syntax.GetLocation(),
            $"'{method.Name}' gives a new value and {kept}, so this call has no effect: use its result",
            canAssign ? Remedy.AssignResult : null,
            $"{root?.Syntax}"
        );
    }

    /// <summary>Where a chain of calls begins.</summary>
    private static IOperation Root(IOperation value) =>
        value switch
        {
            IConversionOperation { IsImplicit: true } conversion => Root(conversion.Operand),
            IInvocationOperation { Instance: { IsImplicit: false } instance } => Root(instance),
            IInvocationOperation { TargetMethod.IsExtensionMethod: true } call => Root(call.Arguments[0].Value),
            _ => value,
        };

    private static bool IsExpectedToThrow(StatementSyntax statement) =>
        statement.Parent is BlockSyntax block
        && block.Statements.Last() == statement
        && block.Parent switch
        {
            TryStatementSyntax guarded => guarded.Catches.Count > 0 && block.Statements.Count == 1,
            AnonymousFunctionExpressionSyntax lambda => !lambda
                .ChildNodes()
                .Any(part => part is ParameterSyntax or ParameterListSyntax { Parameters.Count: > 0 }),
            _ => false,
        };

    // Builders and reports are changed in place, and give themselves back only so that calls can be chained.
    private static bool GivesCopy(IMethodSymbol method, ITypeSymbol? receiver) =>
        receiver is INamedTypeSymbol owner
        && method.ReturnType is INamedTypeSymbol result
        && result.IsOurs()
        && !IsChangedInPlace(owner)
        && (
            result.OriginalDefinition.Same(owner.OriginalDefinition)
            || IsProcess(result) && IsProcess(owner)
            || method.Name is "Vary" or "Uncertain"
        );

    private static bool IsChangedInPlace(INamedTypeSymbol type) =>
        type.AndBases().Any(each => each.Name.EndsWith("Builder", StringComparison.Ordinal) || each.Name == "Report");

    private static bool IsProcess(INamedTypeSymbol type) =>
        type.Name == "Mission" || type.AllInterfaces.Any(face => face.Is("MarkovDsl", "IChain"));

    /// <summary>Whether it is a model's own helper that gives a state or a move by a formula.</summary>
    private static bool OnlyComputesState(IMethodSymbol method) =>
        method.ContainingType.AndContainers().Any(type => type.Has(Known.Model))
        && method.ReturnType.Unwrapped() is { IsValueType: true } result
        && (result.IsRecord || result.AsPair()?.First is { IsRecord: true } or { TypeKind: TypeKind.Enum })
        && method.OriginalDefinition.Formula() is { } formula
        && !formula
            .DescendantNodesAndSelf()
            .Any(node =>
                node is ThrowExpressionSyntax or AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax }
                || node is InvocationExpressionSyntax inner && inner.GetFirstToken().ValueText != nameof(Math)
                || Mentions.Changed(node) is not null
            );
}
