using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV029: by its name, a value is a time where a rate is wanted, or a rate where a time is.</summary>
internal static class TimeAsRateCheck
{
    private const int Rate = -1;
    private const int Time = 1;

    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var dimensions = new TimeDimensions(model.Flow.SymbolOf);
        var listed = model.Transitions.Where(written => written.Transition.Member is null && written.Value is not null);
        var values = listed
            .Select(written =>
                (Value: written.Value!, Wanted: written.Transition.Kind == TransitionKind.MeanTime ? Time : Rate)
            )
            .Concat(model.Marked(Known.Transition).SelectMany(Values));
        scope.Diagnostics.AddRange(
            values
                .SelectMany(each => Mismatches(dimensions, each.Value, each.Wanted, $"a {scope.RateWord}"))
                .Where(found => scope.Compilation.ContainsSyntaxTree(found.Location.SourceTree!))
        );

        foreach (var member in model.Marked(Known.Transition).Where(member => member.ValueType().IsNumber()))
        {
            // A rate of 0.125 that is called RepairTime is misnamed, but right.
            var value = member.Formula() ?? member.Initializer();
            if (
                TimeDimensions.OfName(member.Name)?.Power == Time
                && value is LiteralExpressionSyntax literal
                && Numbers.From(literal.Token.Value) > 1
            )
            {
                scope.Report(
                    Mistakes.TimeAsRate,
                    scope.Locate(value),
                    Message(member.Name, Rate, $"a {scope.RateWord}"),
                    Remedy.TakeReciprocal
                );
            }
        }
    }

    /// <summary>The mistakes in what is given to a parameter or a property, if its own name says what it wants.</summary>
    public static IEnumerable<Diagnostic> AtArgument(string name, ExpressionSyntax value, SemanticModel semantics)
    {
        var dimensions = new TimeDimensions(part =>
            part.SyntaxTree == semantics.SyntaxTree ? semantics.GetSymbolInfo(part).Symbol : null
        );
        return TimeDimensions.OfName(name) is { Power: not 0 and var wanted }
            ? Mismatches(dimensions, value, wanted, "a rate")
            : [];
    }

    private static IEnumerable<(ExpressionSyntax Value, int Wanted)> Values(ISymbol member)
    {
        var type = member.ValueType();
        var results = ValueFlow.Results(member);
        if (type.IsTimeSpan())
        {
            return results
                .OfType<InvocationExpressionSyntax>()
                .Where(call => call.Expression.GetLastToken().ValueText.StartsWith("From", StringComparison.Ordinal))
                .SelectMany(call => call.ArgumentList.Arguments.Select(argument => (argument.Expression, Time)));
        }

        // What a rule adds to its moves is an argument, and is checked as one.
        bool givesRate = type.IsNumber() || type.Unwrapped().AsPair()?.Second.IsNumber() == true;
        return results.Where(_ => givesRate).Select(result => (result, Rate));
    }

    private static IEnumerable<Diagnostic> Mismatches(
        TimeDimensions dimensions,
        ExpressionSyntax value,
        int wanted,
        string rateWords
    ) =>
        from found in dimensions.OfBranches(value)
        where found.Power * wanted < 0
        let carrier = found.Carrier!
        let divides = carrier.Parent is BinaryExpressionSyntax { OperatorToken.Text: "/" } quotient
            && quotient.Right == carrier
        select Mistakes.TimeAsRate.At(
            carrier.GetLocation(),
            Message($"{(divides ? carrier.Parent : carrier)}", wanted, rateWords),
            Remedy.TakeReciprocal
        );

    private static string Message(string value, int wanted, string rateWords) =>
        wanted == Rate
            ? $"'{value}' is a time, but it is given as {rateWords}: take the reciprocal, as in 1 / Mttr"
            : $"'{value}' is a rate, but it is given as a time: take the reciprocal, as in 1 / RepairRate";
}
