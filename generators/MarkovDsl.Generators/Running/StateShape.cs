using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>An integer, bool or enum within a structured state.</summary>
/// <param name="Name">Such as <c>Left.Count</c>.</param>
/// <param name="Symbol">The member of the state itself that is or holds it.</param>
/// <param name="Slots">The way to it, from the state inwards.</param>
internal sealed record StateLeaf(string Name, ISymbol Symbol, ITypeSymbol Type, int[] Slots)
{
    public long Read(Value state)
    {
        foreach (int slot in Slots)
        {
            state = state.Fields[slot];
        }

        return state.Integer;
    }

    public Value Write(Value state, long number, int level = 0) =>
        level == Slots.Length
            ? Value.Of(number)
            : state.With(Slots[level], Write(state.Fields[Slots[level]], number, level + 1));
}

/// <summary>The fields of an interpreted state, and its name in messages.</summary>
internal sealed class StateShape(ITypeSymbol type, Layouts layouts)
{
    private const int MostFields = 8;

    /// <summary>Empty for an enum.</summary>
    public List<StateLeaf> Leaves { get; } = type.TypeKind == TypeKind.Enum ? [] : [.. Flatten(type, layouts)];

    public static string Word(ITypeSymbol type, long number)
    {
        if (type.SpecialType == SpecialType.System_Boolean)
        {
            return number == 0 ? "false" : "true";
        }

        var member =
            type.TypeKind == TypeKind.Enum
                ? type.Constants().FirstOrDefault(each => Value.FromConstant(each.ConstantValue).Integer == number)
                : null;
        return member?.Name ?? FormattableString.Invariant($"{number}");
    }

    /// <summary>Such as <c>Grade = 5</c>, <c>(A = true, B = false)</c> or <c>'Up'</c>.</summary>
    public string Describe(Value state)
    {
        if (type.TypeKind == TypeKind.Enum)
        {
            return $"'{Word(type, state.Integer)}'";
        }

        var shown = Leaves.Take(MostFields).Select(leaf => $"{leaf.Name} = {Word(leaf.Type, leaf.Read(state))}");
        string fields = string.Join(", ", Leaves.Count > MostFields ? shown.Append("...") : shown);
        return Leaves.Count == 1 ? fields : $"({fields})";
    }

    private static IEnumerable<StateLeaf> Flatten(ITypeSymbol type, Layouts layouts) =>
        layouts
            .Of(type)
            .SelectMany(
                (member, slot) =>
                    NumberType.Of(member.ValueType()) is not null
                        ? [new StateLeaf(member.Name, member, member.ValueType()!, [slot])]
                        : Flatten(member.ValueType()!, layouts)
                            .Select(inner => new StateLeaf(
                                $"{member.Name}.{inner.Name}",
                                member,
                                inner.Type,
                                [slot, .. inner.Slots]
                            ))
            );
}
