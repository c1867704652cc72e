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

    /// <summary>A time that is given as it is to a model that counts in another unit.</summary>
    /// <param name="first">The call's first argument, which in a mission is the phase's chain.</param>
    public static Diagnostic? AtArgument(IArgumentOperation argument, IArgumentOperation first)
    {
        var chain = first.Value.Unconverted().Type ?? first.Value.Type;
        if (
            argument
                is not
                {
                    Parameter.Name: "t" or "duration" or "horizon",
                    Syntax: ArgumentSyntax { Expression: var time }
                }
            || (ModelUnit(argument) ?? UnitOf(chain?.ContainingType)) is not { } wanted
        )
        {
            return null;
        }

        string? written = time switch
        {
            IdentifierNameSyntax name when argument.Parameter.Type.IsReal() => UnitOfVariable(name, argument),
            LiteralExpressionSyntax literal => (wanted, Numbers.From(literal.Token.Value)) switch
            {
                ("hour", 365) => "day",
                ("day" or "year", 8760) => "hour",
                _ => null,
            },
            _ => null,
        };
        return written is null || written == wanted
            ? null
            : Mistakes.MixedUnits.At(
                time.GetLocation(),
                $"'{time}' looks like a number of {written}s, but the model counts in {wanted}s: convert it, or pass a TimeSpan"
            );
    }

    /// <summary>In <c>tenYears = 87_600</c> the name tells an amount and not a unit, so a longer name needs a small value.</summary>
    private static string? UnitOfVariable(IdentifierNameSyntax name, IArgumentOperation argument)
    {
        const int LargestPlainCount = 100;
        var words = Words.Of(name.Identifier.ValueText);
        bool isAmount =
            words.FirstOrDefault()
            is "one"
                or "two"
                or "three"
                or "four"
                or "five"
                or "six"
                or "ten"
                or "twenty"
                or "thirty";
        return
            Words.IsUnit(words.LastOrDefault() ?? "")
            && (words.Count == 1 || !isAmount && ArgumentCheck.Constant(argument) < LargestPlainCount)
            ? Words.UnitOf(name.Identifier.ValueText)
            : null;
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

    /// <summary>The unit of the model whose chain is given this argument, such as "hour"; null if there is none.</summary>
    public static string? ModelUnit(IArgumentOperation argument) => UnitOf(ModelAsked(argument));

    /// <summary>For a model with no unit, the one that all its names agree on, as <c>CostPerMonth</c> may tell it.</summary>
    public static string? NamedUnit(IArgumentOperation argument) =>
        ModelAsked(argument) is { } model
        && model.Has(Known.Model)
        && model.GetMembers().Select(member => Words.UnitOf(member.Name)).OfType<string>().Distinct().ToList()
            is [var unit]
            ? unit
            : null;

    // A question may be inherited from the runtime, so it is the receiver that tells the model.
    private static INamedTypeSymbol? ModelAsked(IArgumentOperation argument) =>
        (argument.Parent as IInvocationOperation)?.Instance?.Type?.ContainingType;

    private static string? UnitOf(INamedTypeSymbol? model) =>
        model?.Attribute(Known.Model) is { } attribute ? Words.UnitOf(ModelScope.UnitIn(attribute)) : null;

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
            || words.Exists(word =>
                Words.IsUnit(word)
                || word.EndsWith("days", StringComparison.Ordinal)
                || word is "per" or "scale" or "factor" or "unit" or "shift" or "shifts" or "length"
            );
        return !mayConvert && (source.ValueType().IsInteger() || TimeDimensions.OfName(source.Name)?.Power == 0);
    }
}
