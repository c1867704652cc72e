using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV055: by its name, a value is in another unit of time than the model, and nothing converts it.</summary>
internal static class UnitCheck
{
    /// <summary>No conversion between units of time has a factor between 1 and this, except weeks to months.</summary>
    private const int LargestCount = 3;

    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        string? wanted = Words.UnitOf(scope.Unit);
        string standard = $"the model counts in {wanted}s";
        foreach (var member in model.Marked(Known.Transition).Where(_ => !scope.IsDiscrete || wanted is not null))
        {
            if (OnlyTimedSource(model.Flow.Of(member)) is not { } source)
            {
                continue;
            }

            string unit = Words.UnitOf(source.Name)!;
            if (member.ValueType().IsTimeSpan())
            {
                string? maker = (member.Formula() as InvocationExpressionSyntax)?.Expression.GetLastToken().ValueText;
                if (Words.UnitOf(maker) is { } given && given != unit)
                {
                    Report(member, source, $"it is given to {maker}");
                }
            }
            else if (wanted is null)
            {
                (wanted, standard) = (unit, $"'{source.Name}' is in {unit}s");
            }
            else if (unit != wanted)
            {
                Report(member, source, standard);
            }
        }

        void Report(ISymbol member, ISymbol source, string against) =>
            scope.Report(
                Mistakes.MixedUnits,
                scope.Locate(member),
                $"'{member.Name}' takes '{source.Name}' in {Words.UnitOf(source.Name)}s, but {against}: convert it"
            );
    }

    /// <summary>A time such as <c>years</c>, given as it is to a question of a model that counts in another unit.</summary>
    public static Diagnostic? AtArgument(IMethodSymbol method, IArgumentOperation argument)
    {
        if (
            argument is not { Parameter.Name: "t", Syntax: ArgumentSyntax { Expression: IdentifierNameSyntax name } }
            || !argument.Parameter.Type.IsReal()
        )
        {
            return null;
        }

        // In 'tenYears = 87_600' and 'year = 8760' the name tells an amount, and not a unit.
        string given = name.Identifier.ValueText;
        return
            Words.Of(given).Count == 1
            && Words.UnitOf(given) is { } unit
            && ModelUnit(method) is { } wanted
            && unit != wanted
            ? Mistakes.MixedUnits.At(
                name.GetLocation(),
                $"'{given}' is given as a time, but the model counts in {wanted}s: convert it, or pass a TimeSpan"
            )
            : null;
    }

    /// <summary>The days of a year given to a model of hours, or its hours to a model of days or years.</summary>
    /// <param name="first">The call's first argument, which in a mission is the phase's chain.</param>
    public static Diagnostic? AtYear(IMethodSymbol method, IArgumentOperation argument, IArgumentOperation first)
    {
        if (
            argument
            is not
            {
                Parameter.Name: "t" or "duration" or "horizon" or "every",
                Syntax: ArgumentSyntax { Expression: LiteralExpressionSyntax literal }
            }
        )
        {
            return null;
        }

        var chain = (first.Value as IConversionOperation)?.Operand.Type ?? first.Value.Type;
        string? unit = ModelUnit(method) ?? UnitOf(chain?.ContainingType);
        string? written = (unit, Numbers.From(literal.Token.Value)) switch
        {
            ("hour", 365) => "days",
            ("day" or "year", 8760) => "hours",
            _ => null,
        };
        return written is null
            ? null
            : Mistakes.MixedUnits.At(
                literal.GetLocation(),
                $"{literal} is a year in {written}, but the model counts in {unit}s: convert it, or pass a TimeSpan"
            );
    }

    /// <summary>The rates of one queue in two units, as in <c>MMc(callsPerHour, 1 / talkMinutes, 8)</c>.</summary>
    public static Diagnostic? AtQueue(IInvocationOperation call)
    {
        if (!call.TargetMethod.ContainingType.Is("MarkovDsl", "Queues"))
        {
            return null;
        }

        var names = call
            .Arguments.Where(argument => argument.Parameter?.Type.IsReal() == true)
            .Select(argument => (argument.Syntax as ArgumentSyntax)?.Expression)
            .Select(rate =>
                rate is BinaryExpressionSyntax { Left: LiteralExpressionSyntax { Token.Value: 1 or 1.0 } } inverse
                    ? inverse.Right
                    : rate
            )
            .OfType<IdentifierNameSyntax>()
            .GroupBy(name => Words.UnitOf(name.Identifier.ValueText))
            .Where(alike => alike.Key is not null)
            .ToList();
        return names is [var first, var second, ..]
            ? Mistakes.MixedUnits.At(
                second.First().GetLocation(),
                $"'{second.First()}' is in {second.Key}s, but '{first.First()}' is in {first.Key}s: convert it"
            )
            : null;
    }

    /// <summary>The unit of the model that a method was generated for, such as "hour"; null if there is none.</summary>
    public static string? ModelUnit(IMethodSymbol method) => UnitOf(method.ContainingType.ContainingType);

    private static string? UnitOf(INamedTypeSymbol? model) =>
        Words.UnitOf(
            model
                ?.Attribute(Known.Model)
                ?.NamedArguments.Where(argument => argument.Key == "Unit")
                .Select(argument => ModelScope.MemberName(argument.Value))
                .FirstOrDefault()
        );

    /// <summary>The one value with a unit that a rate is computed from, if all else in it is a count or a share.</summary>
    private static ISymbol? OnlyTimedSource(Origin origin)
    {
        var others = origin.Sources.Where(source => !IsComputed(source) && !IsPlain(source)).ToList();
        if (
            others is not [var only]
            || Words.UnitOf(only.Name) is null
            || only.ContainingType?.IsValueType == true && !only.ContainingType.IsTimeSpan()
        )
        {
            return null;
        }

        // The source's own default is no factor.
        var factors = origin.Literals.Where(literal => literal.Parent is not EqualsValueClauseSyntax);
        return factors.All(literal =>
            Numbers.From(literal.Token.Value) is >= 0 and <= LargestCount and var n && n % 1 == 0
        )
            ? only
            : null;
    }

    private static bool IsComputed(ISymbol source) =>
        source is ILocalSymbol && source.Initializer() is not LiteralExpressionSyntax
        || source.Formula() is not (null or LiteralExpressionSyntax);

    private static bool IsPlain(ISymbol source)
    {
        if (source.ValueType().IsTimeSpan() || source is IMethodSymbol { Name: "Min" or "Max" })
        {
            return true;
        }

        var words = Words.Of(source.Name);
        bool mayConvert =
            source is IFieldSymbol { IsStatic: true }
            || words.Exists(word => Words.IsUnit(word) || word is "per" or "scale" or "factor" or "unit");
        return !mayConvert && (source.ValueType().IsInteger() || TimeDimensions.OfName(source.Name)?.Power == 0);
    }
}
