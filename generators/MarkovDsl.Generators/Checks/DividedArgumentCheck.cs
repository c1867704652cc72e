using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV031: a real argument comes from a division of whole numbers that is sure to lose a remainder.</summary>
internal sealed class DividedArgumentCheck(string name, SemanticModel semantics)
{
    private const int MostParts = 100;

    private int partsLeft = MostParts;

    /// <summary>Whether the value lies below 1 if it is right, which a whole quotient cannot.</summary>
    private bool IsFraction => Words.Of(name).Exists(word => word is "discount" or "probability");

    public static IEnumerable<Diagnostic> AtArgument(string name, IOperation value)
    {
        var check = new DividedArgumentCheck(name, value.SemanticModel!);
        return check.Divisions(value).Select(check.Judge).OfType<Diagnostic>();
    }

    /// <summary>The integer divisions whose quotient goes into a value. One in a cast to an integer is deliberate.</summary>
    private IEnumerable<IBinaryOperation> Divisions(IOperation? value)
    {
        var inner = --partsLeft < 0 ? [] : Parts(value).SelectMany(Divisions);
        return
            value is IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } division && division.Type.IsInteger()
            ? inner.Append(division)
            : inner;
    }

    private IEnumerable<IOperation?> Parts(IOperation? value) =>
        value switch
        {
            IConversionOperation conversion when conversion.IsImplicit || !conversion.Type.IsInteger() =>
            [
                conversion.Operand,
            ],
            IUnaryOperation unary => [unary.Operand],
            IBinaryOperation pair => [pair.LeftOperand, pair.RightOperand],
            IConditionalOperation choice => [choice.WhenTrue, choice.WhenFalse],
            ILocalReferenceOperation { Local: var local } when !IsDeclaredWhole(local) => [Definition(local)],
            IFieldReferenceOperation { Field: var constant } when constant.Type.IsReal() => [Definition(constant)],
            IInvocationOperation call when call.Type.IsTimeSpan() =>
            [
                .. call.Arguments.Select(argument => argument.Value),
            ],
            IArrayCreationOperation { Initializer: { } items } => [.. items.ElementValues],
            ICollectionExpressionOperation collection => [.. collection.Elements],
            _ => [],
        };

    private static bool IsDeclaredWhole(ILocalSymbol local) =>
        local.Type.IsInteger()
        && local.Declarations().FirstOrDefault()?.Parent is not VariableDeclarationSyntax { Type.IsVar: true };

    /// <summary>What a local or field of this file is given, if it keeps that.</summary>
    private IOperation? Definition(ISymbol variable)
    {
        var clause = variable.Initializer()?.Parent;
        return
            clause?.SyntaxTree == semantics.SyntaxTree
            && (variable is ILocalSymbol ? variable.IsNeverWritten() : ConstantFolder.KeepsInitializer(variable))
            ? (semantics.GetOperation(clause) as ISymbolInitializerOperation)?.Value
            : null;
    }

    private Diagnostic? Judge(IBinaryOperation division)
    {
        var (dividend, divisor) = (Constant(division.LeftOperand), Constant(division.RightOperand));
        string loss = "drops the remainder";
        if (dividend is { } top && divisor is { } bottom)
        {
            double quotient = Math.Truncate(top / bottom);

            // Half of a horizon, to the whole hour, may be just what was wanted.
            if (bottom == 0 || top % bottom == 0 || !division.ConstantValue.HasValue && Math.Abs(quotient) >= 10)
            {
                return null;
            }

            loss = $"is {Numbers.Text(quotient + 0.0)} and not {Numbers.Text(top / bottom)}";
        }
        else if (divisor == 1 || !(dividend == 1 || IsFraction || divisor > 1 && CountsByOne(division.LeftOperand)))
        {
            return null;
        }

        return Mistakes.DividedArgument.At(
            division.Syntax.GetLocation(),
            $"'{division.Syntax}' divides whole numbers, so it {loss} when it is given as '{name}': make one of them real, as in 1.0 / 12",
            Remedy.DivideAsReal
        );
    }

    private double? Constant(IOperation? value) =>
        value switch
        {
            { ConstantValue.HasValue: true } => Numbers.From(value.ConstantValue.Value),
            ILocalReferenceOperation reference => Numbers.From(Definition(reference.Local)?.ConstantValue.Value),
            _ => null,
        };

    /// <summary>Whether it is the counter of a loop or of <c>Enumerable.Range</c>, so that most quotients are cut.</summary>
    private static bool CountsByOne(IOperation value)
    {
        var variable = (value as ILocalReferenceOperation)?.Local
            ?? (ISymbol?)(value as IParameterReferenceOperation)?.Parameter;
        var declaration = variable?.Declarations().FirstOrDefault();
        return declaration switch
        {
            VariableDeclaratorSyntax { Parent.Parent: ForStatementSyntax loop } => loop.Incrementors.Any(step =>
                Mentions.Changed(step)?.Names(variable!.Name) == true
            ),
            ForEachStatementSyntax loop => IsRange(loop.Expression),
            ParameterSyntax
            {
                Parent.Parent.Parent.Parent: InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax query
                }
            } => IsRange(query.Expression),
            _ => false,
        };

        static bool IsRange(ExpressionSyntax items) =>
            items is InvocationExpressionSyntax call && call.Expression.GetLastToken().ValueText == "Range";
    }
}
