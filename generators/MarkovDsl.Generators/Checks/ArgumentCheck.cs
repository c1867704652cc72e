using System.Collections.Immutable;
using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV058: two arguments are swapped, or one is a percentage, or is otherwise not what its parameter takes.</summary>
internal static class ArgumentCheck
{
    /// <summary>A unit that takes this many lives to repair is hardly ever up.</summary>
    private const double RepairsPerLife = 100;

    private const int FewestSteps = 60;

    public static IEnumerable<Diagnostic> Run(IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        var given = arguments
            .Where(argument => argument.Syntax is ArgumentSyntax && argument.Parameter?.Type.IsReal() == true)
            .ToList();
        foreach (var argument in given.Where(each => !each.Syntax.MayBeMeantToThrow()))
        {
            var swapped = given
                .Skip(given.IndexOf(argument) + 1)
                .FirstOrDefault(other => AreSwapped(method, argument, other));
            string? message = swapped is null
                ? Misfit(method, argument, arguments)
                : $"'{argument.Syntax}' is given as '{argument.Parameter!.Name}' and '{swapped.Syntax}' as "
                    + $"'{swapped.Parameter!.Name}': swap them, or name the arguments if that is meant";
            if (message is not null)
            {
                yield return Mistakes.WrongArgument.At(argument.Syntax.GetLocation(), message);
            }
        }
    }

    /// <summary>A constant, or a local that is given one and never changed.</summary>
    public static double? Constant(IArgumentOperation argument)
    {
        var value = argument.Value.Unconverted();
        return
            value is ILocalReferenceOperation { Local: var local }
            && local.IsNeverWritten()
            && local.Initializer() is { } given
            && given.SyntaxTree == value.Syntax.SyntaxTree
            ? Numbers.From(value.SemanticModel!.GetConstantValue(given).Value)
            : Numbers.From(argument.Value.ConstantValue.Value);
    }

    private static string NameOf(IArgumentOperation argument) =>
        argument.Syntax is ArgumentSyntax { Expression: IdentifierNameSyntax or MemberAccessExpressionSyntax }
            ? argument.Syntax.GetLastToken().ValueText
            : "";

    private static bool IsNamedLike(IArgumentOperation value, IArgumentOperation place) =>
        place.Parameter!.Name.Length > 1 && !Words.Stems(place.Parameter.Name).Except(Words.Stems(NameOf(value))).Any();

    private static bool AreSwapped(IMethodSymbol method, IArgumentOperation first, IArgumentOperation second)
    {
        if (
            first.Syntax is ArgumentSyntax { NameColon: not null }
            || second.Syntax is ArgumentSyntax { NameColon: not null }
        )
        {
            return false;
        }

        return (first.Parameter!.Name.ToLowerInvariant(), second.Parameter!.Name.ToLowerInvariant()) switch
        {
            ("mtbf" or "mttf", "mttr")
                when Constant(second) >= RepairsPerLife * Constant(first) && Constant(first) > 1 => true,
            ("shape", "scale")
                when method.ContainingType.Name == "Weibull" && Constant(first) >= 100 && Constant(second) <= 10 =>
                true,
            _ => IsNamedLike(first, second)
                && IsNamedLike(second, first)
                && !IsNamedLike(first, first)
                && !IsAlsoGivenInOrder(first, second),
        };
    }

    /// <summary>A file that has both orders compares a model with its mirror image.</summary>
    private static bool IsAlsoGivenInOrder(IArgumentOperation first, IArgumentOperation second) =>
        first
            .Syntax.SyntaxTree.GetRoot()
            .DescendantNodes()
            .OfType<ArgumentListSyntax>()
            .Any(list => list.ToString().Contains($"{second.Syntax}, {first.Syntax}"));

    private static string? Misfit(
        IMethodSymbol method,
        IArgumentOperation argument,
        ImmutableArray<IArgumentOperation> others
    )
    {
        string name = argument.Parameter!.Name;
        double? value = Constant(argument);
        return name switch
        {
            "probability" or "p" or "beta" when method.IsOurs() && value > 1 => AsPercentage(argument, value.Value),
            "discountRate" when value is { } rate => DiscountMisfit(method, argument, rate, others[0]),
            "Mtbf"
                when method.IsOurs()
                    && value < 0.01
                    && others.Any(other => other.Parameter!.Name == "Mttr" && Constant(other) >= 1) =>
                $"'Mtbf' is a time, but {argument.Value.Syntax} looks like a failure rate: take the reciprocal",
            "Undetected" or "Detected" when method.IsOurs() && value >= 100 =>
                $"'{name}' is a rate, but {argument.Value.Syntax} looks like a mean time or a number of FIT: convert it",
            "mu" when method.ContainingType.Name == "LogNormal" && (value > 50 || IsMeanTime(NameOf(argument))) =>
                $"'mu' is the mean of the logarithm, but '{argument.Value.Syntax}' is a time: take its Math.Log, or use LogNormal.WithMeanVariance",
            _ => null,
        };
    }

    private static string AsPercentage(IArgumentOperation argument, double value) =>
        $"'{argument.Parameter!.Name}' is a fraction, so {argument.Value.Syntax} is {Numbers.Text(100 * value)} %: is {Numbers.Text(value / 100)} meant?";

    /// <param name="first">The call's first argument, which is the span of a total.</param>
    private static string? DiscountMisfit(
        IMethodSymbol method,
        IArgumentOperation argument,
        double rate,
        IArgumentOperation first
    )
    {
        bool countsSteps = CountsSteps(method.ContainingType);

        // Nobody follows a cohort for 120 years, so that many steps bear out a shorter unit that the names suggest.
        bool trustsNames = countsSteps && Constant(first) >= 120;
        string? unit = UnitCheck.ModelUnit(argument) ?? (trustsNames ? UnitCheck.NamedUnit(argument) : null);
        if (rate > 1 && (unit is not null && first != argument || countsSteps))
        {
            return AsPercentage(argument, rate);
        }

        if (InYear(unit) is not { } count || rate is not (>= 0.02 and <= 0.1) || IsShortSpan(first, count))
        {
            return null;
        }

        var written = argument.Value.Syntax;
        string cure = countsSteps ? $"write Math.Pow(1 + {written}, 1.0 / {count}) - 1" : $"divide it by {count}";
        return $"The discount rate is per {unit}, as the model is: if {written} is per year, {cure}";
    }

    /// <summary>How many of a shorter unit make a year.</summary>
    private static int? InYear(string? unit) =>
        unit switch
        {
            "hour" => 8760,
            "day" => 365,
            "week" => 52,
            "month" => 12,
            _ => null,
        };

    /// <summary>Over less than a year, or over a few dozen steps as of a loan, a rate per unit may be meant.</summary>
    private static bool IsShortSpan(IArgumentOperation span, int year) =>
        span.Parameter!.Name != "discountRate" && Constant(span) < Math.Max(year, FewestSteps);

    private static bool IsMeanTime(string name) =>
        TimeDimensions.OfName(name)?.IsMeanTime == true
        && !Words.Of(name).Exists(word => word is "log" or "ln" or "mu");

    private static bool CountsSteps(INamedTypeSymbol chain) =>
        chain
            .AndBases()
            .SelectMany(type => type.GetMembers("At"))
            .OfType<IMethodSymbol>()
            .Any(at => at.Parameters.FirstOrDefault()?.Type.IsInteger() == true);
}
