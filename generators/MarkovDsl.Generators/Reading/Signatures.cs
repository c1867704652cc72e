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
            ({ Length: 0 }, { } type) => type.IsNumber()
                ? isDiscrete
                    ? TransitionKind.Probability
                    : TransitionKind.Rate
                : type.IsTimeSpan()
                    ? TransitionKind.TimeSpan
                    : type.IsFixedTime()
                        ? TransitionKind.FixedTime
                        : type.IsDistribution()
                            ? TransitionKind.Distribution
                            : type.AsPair() is var (chance, time)
                            && chance.IsNumber()
                            && (time.IsDistribution() || time.IsFixedTime())
                                ? TransitionKind.Branch
                                : null,
            ({ Length: 1 } inputs, { } type) when type.IsNumber() => inputs[0].SpecialType switch
            {
                SpecialType.System_Double => TransitionKind.RateOfTime,
                SpecialType.System_Int64 => TransitionKind.ProbabilityOfStep,
                _ => null,
            },
            _ => null,
        };

    public static RuleKind? AsRule(ISymbol member, ITypeSymbol state)
    {
        if (
            member is not IMethodSymbol method
            || method.Inputs() is not { Length: 1 or 2 } inputs
            || !inputs[0].Same(state)
        )
        {
            return null;
        }

        var result = method.ReturnType;
        if (inputs.Length == 1)
        {
            return result.IsStateWithNumber(state) ? RuleKind.Single
                : result is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } optional
                && optional.TypeArguments[0].IsStateWithNumber(state)
                    ? RuleKind.Optional
                : null;
        }

        bool takesMoves =
            inputs[1] is INamedTypeSymbol { Arity: 1 } moves
            && moves.Is("MarkovDsl", "Moves")
            && moves.TypeArguments[0].Same(state);
        return takesMoves && method.ReturnsVoid && !method.IsAsync ? RuleKind.Many
            : inputs[1].IsRandom() && result.Same(state) ? RuleKind.Drawing
            : null;
    }
}
