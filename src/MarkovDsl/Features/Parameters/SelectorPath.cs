using System.Linq.Expressions;
using System.Reflection;
using MarkovDsl.Core;

namespace MarkovDsl.Features.Parameters;

/// <summary>Reads the path in a selector such as <c>m => m.Pump.Mtbf</c>. It is never compiled, as Native AOT needs.</summary>
internal static class SelectorPath
{
    /// <summary>The path, or null if the selector does more than name a member.</summary>
    public static string? Of(LambdaExpression selector) => Path(selector.Body);

    private static string? Path(Expression? node) =>
        node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast => Path(
                cast.Operand
            ),
            MemberExpression { Expression: ParameterExpression } member => member.Member.Name,
            MemberExpression member when Path(member.Expression) is { } outer => $"{outer}.{member.Member.Name}",
            BinaryExpression { NodeType: ExpressionType.ArrayIndex } entry => Entry(entry.Left, entry.Right),
            MethodCallExpression { Method.Name: "get_Item", Arguments: [var index] } call => Entry(call.Object, index),
            _ => null,
        };

    private static string? Entry(Expression? list, Expression index) =>
        Path(list) is { } path && Value(index) is int place ? FormattableString.Invariant($"{path}[{place}]") : null;

    /// <summary>The value of a constant, or of a variable that the selector has captured.</summary>
    private static object? Value(Expression? node) =>
        node switch
        {
            ConstantExpression constant => constant.Value,
            MemberExpression { Member: FieldInfo field } member when Value(member.Expression) is { } closure =>
                field.GetValue(closure),
            _ => null,
        };
}
