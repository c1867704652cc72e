using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Reads the members marked <c>[Initial]</c>, <c>[Down]</c> and <c>[Reward]</c>.</summary>
internal static class MarkerReader
{
    public static (InitialMember? Initial, EquatableArray<Member> Downs, EquatableArray<Reward> Rewards) Read(
        ModelScope scope,
        DeclaredStates states,
        DeclaredTransitions transitions
    )
    {
        var state = states.Symbol;
        var starts = Fitting(
            scope,
            Known.Initial,
            member =>
                member.Inputs() is { Length: 0 }
                && (member.ValueType().Same(state) || IsMixture(member.ValueType()!, state)),
            $"a field, a property or a method without parameters, of type {state.Name} or IEnumerable<({state.Name}, double)>"
        );
        var downs = Fitting(
            scope,
            Known.Down,
            member => member.TakesOnly(state) && IsBoolean(member),
            $"'bool M({state.Name} s)'"
        );

        return (
            starts
                .Select(start => new InitialMember(ModelScope.Describe(start), !start.ValueType().Same(state)))
                .FirstOrDefault(),
            downs.Select(ModelScope.Describe).ToEquatableArray(),
            RewardReader.Read(scope, state, transitions.Rules.Find(rule => rule.Kind == RuleKind.Drawing))
        );
    }

    public static void ReportMisfit(ModelScope scope, ISymbol member, string attribute, string fitting)
    {
        if (!member.IsUnfinished())
        {
            scope.Report(
                Mistakes.Signature,
                scope.Locate(member),
                $"'{member.Name}' does not fit {attribute}. It must be {fitting}"
            );
        }
    }

    private static List<ISymbol> Fitting(ModelScope scope, string attribute, Func<ISymbol, bool> fits, string fitting)
    {
        List<ISymbol> found = [];
        foreach (var member in scope.Members.Where(member => member is not ITypeSymbol && member.Has(attribute)))
        {
            if (!fits(member))
            {
                ReportMisfit(scope, member, $"[{attribute.Replace("Attribute", "")}]", fitting);
            }
            else if (!found.Exists(other => other.Name == member.Name))
            {
                found.Add(member);
            }
        }

        return found;
    }

    public static bool IsBoolean(ISymbol member) => member.ValueType()?.SpecialType == SpecialType.System_Boolean;

    private static bool IsMixture(ITypeSymbol type, ITypeSymbol state) =>
        type
            .AllInterfaces.Prepend(type)
            .OfType<INamedTypeSymbol>()
            .Any(face =>
                face.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
                && face.TypeArguments[0].AsPair() is var (first, second)
                && first.Same(state)
                && second.SpecialType == SpecialType.System_Double
            );
}
