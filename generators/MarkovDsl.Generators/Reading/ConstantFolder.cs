using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Reading;

/// <summary>
/// Finds the value of a member that is the same for every instance. It goes further than C#'s constants, through
/// read-only members and <c>TimeSpan.FromHours</c>, but never through anything that a caller or a subclass can change.
/// </summary>
internal sealed class ConstantFolder(ModelScope scope)
{
    private const int MaxDepth = 64;

    private static readonly Dictionary<string, double> SecondsPer = new()
    {
        ["Milliseconds"] = 1e-3,
        ["Seconds"] = 1,
        ["Minutes"] = 60,
        ["Hours"] = 3600,
        ["Days"] = 86_400,
        ["Weeks"] = 7 * 86_400,
        ["Months"] = 730 * 3600,
        ["Years"] = 8760 * 3600,
    };

    private readonly Dictionary<ISymbol, double?> known = new(SymbolEqualityComparer.Default);
    private int depth;

    /// <summary>A <c>TimeSpan</c> is measured in the model's unit.</summary>
    public double? ValueOf(ISymbol member)
    {
        if (!known.TryGetValue(member, out double? value))
        {
            // A member that is defined by itself has no value.
            known[member] = null;
            known[member] = value = Evaluate(member);
        }

        return value;
    }

    /// <summary>Whether a field or an auto-property holds what its initializer gave it for ever.</summary>
    public static bool KeepsInitializer(ISymbol member) =>
        member
            is IFieldSymbol { IsConst: true }
                or IFieldSymbol { IsReadOnly: true }
                or IPropertySymbol { SetMethod: null }
        && member.Declarations().FirstOrDefault() is not (null or ParameterSyntax)
        && member.Body() is null
        && !member
            .ContainingType.Constructors.SelectMany(constructor => constructor.Declarations())
            .OfType<ConstructorDeclarationSyntax>()
            .Any(constructor => Mentions.Writes(constructor).Contains(member.Name));

    private double? Evaluate(ISymbol member)
    {
        scope.Token.ThrowIfCancellationRequested();
        if (member is IFieldSymbol { HasConstantValue: true } constant)
        {
            return Numbers.From(constant.ConstantValue);
        }

        if (member.ContainingType.IsTimeSpan())
        {
            return member.Name == nameof(TimeSpan.Zero) ? 0 : null;
        }

        bool canBeOverridden =
            (member.IsVirtual || member.IsOverride) && !member.IsSealed && !member.ContainingType.IsSealed;
        var expression = canBeOverridden
            ? null
            : member.Formula() ?? (KeepsInitializer(member) ? member.Initializer() : null);
        if (expression is null || expression.ContainsDiagnostics || ReadsParameter(expression))
        {
            return null;
        }

        return expression is LiteralExpressionSyntax literal && member.ValueType().IsNumber()
            ? Numbers.From(literal.Token.Value)
            : Fold(scope.Operation(expression));
    }

    // Most rates name a parameter. Seeing that in the text saves binding them.
    private bool ReadsParameter(ExpressionSyntax expression) =>
        expression
            .DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Any(name =>
                !name.Parent.IsKind(SyntaxKind.SimpleMemberAccessExpression)
                && scope
                    .Model.GetMembers(name.Identifier.ValueText)
                    .Any(member => member is IPropertySymbol { SetMethod: not null })
            );

    private double? Fold(IOperation? operation)
    {
        depth++;
        double? value =
            depth > MaxDepth
                ? null
                : operation switch
                {
                    { ConstantValue.HasValue: true } => Numbers.From(operation.ConstantValue.Value),
                    IConversionOperation { Type.SpecialType: SpecialType.System_Double } cast => Fold(cast.Operand),
                    IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus } negation => -Fold(negation.Operand),
                    IBinaryOperation binary => Fold(binary),
                    IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } reference => ValueOf(
                        reference.Member
                    ),
                    IInvocationOperation call when call.TargetMethod.ContainingType.IsTimeSpan() => FoldTimeSpan(call),
                    IInvocationOperation { Arguments.Length: 0, Instance: null or IInstanceReferenceOperation } call =>
                        ValueOf(call.TargetMethod),
                    _ => null,
                };
        depth--;
        return value;
    }

    // Other types round, wrap or truncate in ways of their own, so only what is computed in doubles is repeated here.
    private double? Fold(IBinaryOperation binary) =>
        (binary.Type?.SpecialType == SpecialType.System_Double || binary.Type.IsTimeSpan())
        && Fold(binary.LeftOperand) is { } left
        && Fold(binary.RightOperand) is { } right
            ? binary.OperatorKind switch
            {
                BinaryOperatorKind.Add => left + right,
                BinaryOperatorKind.Subtract => left - right,
                BinaryOperatorKind.Multiply => left * right,
                BinaryOperatorKind.Divide => left / right,
                _ => null,
            }
            : null;

    private double? FoldTimeSpan(IInvocationOperation call) =>
        call.TargetMethod.Name.StartsWith("From", StringComparison.Ordinal)
        && SecondsPer.TryGetValue(call.TargetMethod.Name.Substring("From".Length), out double seconds)
        && SecondsPer.TryGetValue(scope.Unit ?? "", out double unit)
        && call.Arguments.Count(argument => argument.ArgumentKind == ArgumentKind.Explicit) == 1
        && call.Arguments[0].Parameter?.Ordinal == 0
            ? Fold(call.Arguments[0].Value) * seconds / unit
            : null;
}
