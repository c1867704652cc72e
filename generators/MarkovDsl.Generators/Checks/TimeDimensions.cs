using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>What names say about a value's unit.</summary>
/// <param name="Power">The power of time in it: 1 for a time, -1 for a rate and 0 for a count or a share.</param>
/// <param name="Carrier">The factor that gives it that power; null if no name does.</param>
/// <param name="IsMeanTime">Whether the name says "mean time", so that no constant beside it can be a rate.</param>
internal readonly record struct Dimension(int Power, ExpressionSyntax? Carrier = null, bool IsMeanTime = false);

/// <summary>Works out the dimension of an expression from the names in it. One name that says nothing makes it unknown.</summary>
internal sealed class TimeDimensions(Func<ExpressionSyntax, ISymbol?> symbolOf)
{
    private const int MostParts = 200;

    private static readonly HashSet<string> Acronyms =
    [
        "mtbf",
        "mttf",
        "mttr",
        "mtbr",
        "mtbm",
        "mttd",
        "mtbcf",
        "mdt",
        "mrt",
    ];
    private static readonly HashSet<string> Times =
    [
        "time",
        "life",
        "lifetime",
        "duration",
        "interval",
        "delay",
        "stay",
        "period",
        "downtime",
        "uptime",
        "survival",
    ];
    private static readonly HashSet<string> Shares = ["coverage", "beta", "share", "fraction", "probability", "chance"];
    private static readonly HashSet<string> Unclear =
    [
        "inverse",
        "inv",
        "reciprocal",
        "over",
        "per",
        "in",
        "age",
        "step",
        "cycle",
        "slot",
        "tick",
        "ratio",
        "factor",
    ];

    private int partsLeft = MostParts;

    /// <summary>Null if the name says neither a time, a rate nor a share.</summary>
    public static Dimension? OfName(string name)
    {
        var words = Words.Of(name);
        int per = words.IndexOf("per");
        if (per >= 0 && words.Skip(per + 1).Any(Words.IsUnit))
        {
            // HoursPerYear only converts.
            return new(per > 0 && Words.IsUnit(words[per - 1]) ? 0 : -1);
        }

        if (words.Count == 0 || words.Exists(Unclear.Contains))
        {
            return null;
        }

        string last = words[words.Count - 1];
        if (words.Contains("rate") || words.Exists(Shares.Contains))
        {
            return new(words.Exists(Shares.Contains) ? 0 : -1);
        }

        bool isMean = words[0] is "mean" or "average" or "avg";
        bool isTime =
            Times.Contains(last) && (isMean || last != "survival")
            || Words.IsUnit(last) && last.EndsWith("s", StringComparison.Ordinal)
            || words.Contains("time") && (isMean || words.Contains("to") || words.Contains("between"))
            || isMean && last is "repair" or "service" or "wait" or "patience";
        bool isAcronym = words.Exists(Acronyms.Contains);
        return isTime || isAcronym ? new(1, null, isAcronym || isMean) : null;
    }

    /// <summary>The dimension of each value that an expression can give: of each branch, and of a move's rate.</summary>
    public IEnumerable<Dimension> OfBranches(ExpressionSyntax value)
    {
        partsLeft = MostParts;
        return [.. Branches(value).Select(Of).OfType<Dimension>()];
    }

    private static IEnumerable<ExpressionSyntax> Branches(ExpressionSyntax value)
    {
        var open = new Stack<ExpressionSyntax>([value]);
        while (open.Count > 0)
        {
            var next = open.Pop();
            ExpressionSyntax[] inner = next switch
            {
                ParenthesizedExpressionSyntax group => [group.Expression],
                ConditionalExpressionSyntax choice => [choice.WhenFalse, choice.WhenTrue],
                SwitchExpressionSyntax choice => [.. choice.Arms.Select(arm => arm.Expression).Reverse()],
                TupleExpressionSyntax move => [move.Arguments.Last().Expression],
                _ => [],
            };
            Array.ForEach(inner, open.Push);
            if (inner.Length == 0)
            {
                yield return next;
            }
        }
    }

    private static double? Literal(ExpressionSyntax value) =>
        Numbers.From((value as LiteralExpressionSyntax)?.Token.Value);

    private Dimension? Of(ExpressionSyntax value)
    {
        if (--partsLeft < 0)
        {
            return null;
        }

        return value switch
        {
            LiteralExpressionSyntax => Literal(value) is 0 or >= 0.1 ? new(0) : null,
            CastExpressionSyntax cast => Of(cast.Expression),
            ParenthesizedExpressionSyntax or ConditionalExpressionSyntax or SwitchExpressionSyntax => Branches(value)
                .Select(Of)
                .OrderBy(each => each is { Carrier: null })
                .FirstOrDefault(),
            BinaryExpressionSyntax pair
                when pair.Kind() is SyntaxKind.MultiplyExpression or SyntaxKind.DivideExpression => Product(pair),
            BinaryExpressionSyntax pair when pair.Kind() is SyntaxKind.AddExpression or SyntaxKind.SubtractExpression =>
                Sum(pair),
            ElementAccessExpressionSyntax element => OfName(element.Expression.GetLastToken().ValueText)
                is { Power: not 0 } named
                ? named with
                {
                    Carrier = value,
                }
                : null,
            IdentifierNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax => OfMember(value),
            _ => null,
        };
    }

    private Dimension? Product(BinaryExpressionSyntax pair)
    {
        if (Of(pair.Left) is not { } left || Of(pair.Right) is not { } right)
        {
            return null;
        }

        bool divides = pair.IsKind(SyntaxKind.DivideExpression);
        int power = left.Power + (divides ? -right.Power : right.Power);
        var carrier = left.Power != 0 ? left : right;

        // The constant in RunningHours / 5000 is a mean time, and that in 0.5 * Interval may be a rate.
        bool isScaled = Literal(pair.Right) is not null || !divides && Literal(pair.Left) is not null;
        return power != 0 && isScaled && !carrier.IsMeanTime ? null : carrier with { Power = power };
    }

    private Dimension? Sum(BinaryExpressionSyntax pair)
    {
        var (left, right) = (Of(pair.Left), Of(pair.Right));
        if (Literal(pair.Left) == 1 && right?.Power is null or 0)
        {
            return new(0);
        }

        return left is { } known && known.Power == right?.Power
            ? known with
            {
                Carrier = known.Power == 0 ? null : pair,
            }
            : null;
    }

    private Dimension? OfMember(ExpressionSyntax value)
    {
        if (symbolOf(value) is not { } symbol || symbol.ValueType() is not { } type || !type.IsNumber())
        {
            return null;
        }

        if (symbol.ContainingType.IsTimeSpan())
        {
            return new(1, value);
        }

        // A field of the state is a count, even if it counts years.
        bool isOfState =
            value is MemberAccessExpressionSyntax && type.IsInteger() && symbol.ContainingType?.IsValueType == true;
        var formula = symbol is IParameterSymbol || isOfState ? null : symbol.Formula() ?? symbol.Initializer();
        if (symbol is ILocalSymbol && !symbol.IsNeverWritten())
        {
            return null;
        }

        var named = isOfState ? null : OfName(symbol.Name);
        if (formula is not (null or LiteralExpressionSyntax))
        {
            // What it is computed from says more than its own name, which may mislead.
            var computed = Of(formula);
            bool isConstant =
                computed is { Carrier: null }
                && !formula.DescendantTokens().Any(token => token.IsKind(SyntaxKind.SlashToken));
            named =
                isConstant ? named
                : computed is { Carrier: not null } ? computed
                : null;
        }

        if (named is { Power: not 0 } found)
        {
            return found with { Carrier = value };
        }

        return named is not null || type.IsInteger() ? new(0) : null;
    }
}
