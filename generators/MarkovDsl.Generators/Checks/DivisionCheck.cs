using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV006 and MKV020: an integer division whose truncated quotient becomes a rate.</summary>
internal sealed class DivisionCheck(CheckedModel model)
{
    private readonly Dictionary<BinaryExpressionSyntax, bool> verdicts = [];

    public static void Run(CheckedModel model)
    {
        var check = new DivisionCheck(model);
        foreach (var written in model.Transitions)
        {
            var origin = written.Transition.Member is null
                ? model.Flow.Of(written.Value)
                : model.Flow.Of(written.Owner);
            if (check.Inspect(origin, isRate: true))
            {
                model.Faulty.Add(written.Attribute);
            }
        }

        foreach (var member in model.Marked(Known.Transition, Known.Reward, Known.Initial))
        {
            bool isRate = member.Has(Known.Transition);
            if (isRate || !member.ValueType().IsInteger())
            {
                check.Inspect(model.Flow.Of(member), isRate);
            }
        }
    }

    private bool Inspect(Origin origin, bool isRate)
    {
        bool found = false;
        foreach (var (division, isDeliberate) in origin.Divisions.Where(each => !model.Flow.IsPlainlyReal(each.Syntax)))
        {
            if (!verdicts.TryGetValue(division, out bool isFaulty))
            {
                isFaulty = Report(division, isDeliberate, isRate);
                verdicts[division] = isFaulty;
            }

            found |= isFaulty;
        }

        return found;
    }

    private bool Report(BinaryExpressionSyntax division, bool isDeliberate, bool isRate)
    {
        var scope = model.Scope;
        if (scope.Operation(division) is not IBinaryOperation operation || !operation.Type.IsInteger())
        {
            return false;
        }

        double? left = Constant(operation.LeftOperand),
            right = Constant(operation.RightOperand);
        if (left is { } dividend && right is { } divisor)
        {
            double quotient = Math.Truncate(dividend / divisor);
            if (divisor == 0 || dividend % divisor == 0 || isDeliberate && quotient != 0)
            {
                return false;
            }

            scope.Report(
                Mistakes.ConstantDivision,
                scope.Locate(division),
                $"'{division}' divides whole numbers, so it is {Numbers.Text(quotient + 0.0)} and not "
                    + $"{Numbers.Text(dividend / divisor)}: make one of them real, as in 1.0 / 2000",
                Remedy.DivideAsReal
            );
            return true;
        }

        if (isRate && !isDeliberate && right != 1)
        {
            scope.Report(
                Mistakes.RunTimeDivision,
                scope.Locate(division),
                $"'{division}' divides whole numbers and drops the remainder before it becomes a {scope.RateWord}: "
                    + "cast one side to double, or keep the quotient in an int if that is meant",
                Remedy.DivideAsReal
            );
        }

        return false;
    }

    private static double? Constant(IOperation operand) => Numbers.From(operand.ConstantValue.Value);
}
