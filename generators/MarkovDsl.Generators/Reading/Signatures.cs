using System.Collections.Immutable;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Says what a member means from its type and its parameters.</summary>
internal static class Signatures
{
    /// <summary>The types of the parameters, none for a field or property; null if generated code cannot use the member.</summary>
    public static ImmutableArray<ITypeSymbol>? Inputs(this ISymbol member) =>
        member switch
        {
            { CanBeReferencedByName: false } => null,
            IFieldSymbol or IPropertySymbol { GetMethod: not null } => ImmutableArray<ITypeSymbol>.Empty,
            IMethodSymbol { IsGenericMethod: false } method
                when method.Parameters.All(p => p.RefKind is RefKind.None or RefKind.In) => ImmutableArray.CreateRange(
                method.Parameters,
                parameter => parameter.Type
            ),
            _ => null,
        };

    /// <summary>Whether the compiler already objects to the signature, so that a word from us would be noise.</summary>
    public static bool IsUnfinished(this ISymbol member) =>
        member.Name.Length == 0
        || member.ValueType()?.IsUnresolved() == true
        || member is IMethodSymbol method && method.Parameters.Any(parameter => parameter.Type.IsUnresolved());

    public static bool TakesOnly(this ISymbol member, ITypeSymbol state) =>
        member.Inputs() is { Length: 1 } inputs && inputs[0].Same(state);

    public static bool IsStateWithNumber(this ITypeSymbol? type, ITypeSymbol state) =>
        type.AsPair() is var (first, second) && first.Same(state) && second.IsNumber();

    public static TransitionKind? AsTransition(ISymbol member, bool isDiscrete) =>
        (member.Inputs(), member.ValueType()) switch
        {
            ({ Length: 0 }, { } type) => AsConstant(type, isDiscrete),
            ({ Length: 1 } inputs, { } type) when type.IsNumber() => inputs[0].SpecialType switch
            {
                SpecialType.System_Double => TransitionKind.RateOfTime,
                SpecialType.System_Int64 => TransitionKind.ProbabilityOfStep,
                _ => null,
            },
            _ => null,
        };

    /// <summary>The parameter through which a rule reads the time, or null if it has none.</summary>
    public static IParameterSymbol? ClockOfRule(ISymbol rule) =>
        rule is IMethodSymbol { Parameters: { Length: > 1 } parameters } && parameters[1].Type.IsClock()
            ? parameters[1]
            : null;

    public static RuleKind? AsRule(ISymbol member, ITypeSymbol state)
    {
        if (member is not IMethodSymbol method || method.Inputs() is not { Length: > 0 } all || !all[0].Same(state))
        {
            return null;
        }

        bool isTimed = ClockOfRule(method) is not null;
        var inputs = isTimed ? all.RemoveAt(1) : all;
        var result = method.ReturnType;
        if (inputs.Length == 1)
        {
            bool isOptional =
                result is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } optional
                && optional.TypeArguments[0].IsStateWithNumber(state);
            if (isOptional)
            {
                return RuleKind.Optional;
            }

            return result.IsStateWithNumber(state) ? RuleKind.Single : null;
        }

        if (inputs.Length > 2)
        {
            return null;
        }

        bool takesMoves =
            inputs[1] is INamedTypeSymbol { Arity: 1 } moves
            && moves.Is("MarkovDsl", "Moves")
            && moves.TypeArguments[0].Same(state);
        if (takesMoves && method.ReturnsVoid && !method.IsAsync)
        {
            return RuleKind.Many;
        }

        return !isTimed && inputs[1].IsRandom() && result.Same(state) ? RuleKind.Drawing : null;
    }

    private static TransitionKind? AsConstant(ITypeSymbol type, bool isDiscrete) =>
        type switch
        {
            _ when type.IsNumber() => isDiscrete ? TransitionKind.Probability : TransitionKind.Rate,
            _ when type.IsTimeSpan() => TransitionKind.TimeSpan,
            _ when type.IsFixedTime() => TransitionKind.FixedTime,
            _ when type.IsDistribution() => TransitionKind.Distribution,
            _ when type.AsPair() is { } pair
                    && pair.First.IsNumber()
                    && (pair.Second.IsDistribution() || pair.Second.IsFixedTime()) => TransitionKind.Branch,
            _ => null,
        };
}
