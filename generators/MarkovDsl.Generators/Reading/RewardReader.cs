using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Reads the methods marked <c>[Reward]</c>: of a state or of a move, with or without the time.</summary>
internal static class RewardReader
{
    /// <param name="drawing">The rule that draws each next state, if the model has one.</param>
    public static EquatableArray<Reward> Read(ModelScope scope, ITypeSymbol state, Rule? drawing) =>
        scope
            .Members.Where(member => member is not ITypeSymbol && member.Has(Known.Reward))
            .Select(member => ReadPart(scope, member, state, drawing))
            .OfType<RewardPart>()
            .GroupBy(part => part.Member.Name, (_, parts) => new Reward(OnePerForm(parts)))
            .ToEquatableArray();

    // The compiler objects to two methods of one signature, which there are while one is being copied.
    private static EquatableArray<RewardPart> OnePerForm(IEnumerable<RewardPart> parts) =>
        parts.GroupBy(part => (part.IsOnMove, part.IsTimed), (_, alike) => alike.First()).ToEquatableArray();

    private static RewardPart? ReadPart(ModelScope scope, ISymbol member, ITypeSymbol state, Rule? drawing)
    {
        var inputs = member.Inputs() ?? [];
        int states = inputs.TakeWhile(input => input.Same(state)).Count();
        bool isTimed = inputs.Length == states + 1 && inputs[states].IsClock();
        bool isBoolean = MarkerReader.IsBoolean(member);
        if (
            states is not (1 or 2)
            || !(isTimed || inputs.Length == states)
            || !(isBoolean || member.ValueType().IsNumber())
        )
        {
            MarkerReader.ReportMisfit(
                scope,
                member,
                "[Reward]",
                $"'double M({state.Name} s)', with any type of number, or 'bool M({state.Name} s)'. For a move it takes "
                    + $"'({state.Name} from, {state.Name} to)', and either may take '{scope.ClockParameter}' last"
            );
            return null;
        }

        if (isTimed && drawing is not null)
        {
            scope.Report(
                Mistakes.Signature,
                scope.Locate(member),
                $"'{member.Name}' cannot take the step in a model whose rule '{drawing.Member.Name}' draws each next state: "
                    + "keep the step in a field of the state"
            );
            return null;
        }

        return !isTimed || Clocks.Suits(scope, ((IMethodSymbol)member).Parameters[states])
            ? new(ModelScope.Describe(member), isBoolean, IsOnMove: states == 2, isTimed)
            : null;
    }
}
