using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>
/// Other parameters that a model may have been written for. A part that is idle with one setting is no slip if another
/// uses it, as with a common cause whose rate is 0 by default.
/// </summary>
internal sealed class Variations(Setting main, Layouts layouts)
{
    private const int DeepestRecord = 3;

    /// <summary>Each switch turned the other way alone, and then all that are off turned on together.</summary>
    public IEnumerable<Setting> Switches()
    {
        var allOn = main;
        int off = 0;
        for (int index = 0; index < main.Values.Length; index++)
        {
            var others = Within(main.Values[index], main.Types[index], Turned).ToList();
            foreach (var other in others)
            {
                yield return main.With(index, other);
            }

            if (others.Count > 0 && main.Values[index].Integer == 0 && !others[0].IsUnknown)
            {
                allOn = allOn.With(index, others[0]);
                off++;
            }
        }

        if (off > 1)
        {
            yield return allOn;
        }
    }

    /// <summary>Each count a little larger and smaller and, if asked for, each real number much larger and smaller.</summary>
    public IEnumerable<Setting> Sizes(bool withReals) =>
        Each(
            (value, type) =>
                type.IsReal()
                    ? withReals
                        ? Scaled(value)
                        : []
                    : Nearby(value, type)
        );

    /// <summary>Each count about doubled.</summary>
    public IEnumerable<Setting> Doublings() =>
        Each(
            (value, type) =>
                type.IsInteger() && value.Integer is > 0 and < 100 ? [Value.Of((2 * value.Integer) + 2)] : []
        );

    /// <summary>A setting of the project's, with the main one's values where its own are not constant.</summary>
    public Setting Completed(Setting other)
    {
        bool isAlike = other.Constructor.Same(main.Constructor) && other.Slots.SequenceEqual(main.Slots);
        return isAlike
            ? other with
            {
                Values = [.. other.Values.Select((value, index) => value.IsUnknown ? main.Values[index] : value)],
            }
            : other;
    }

    private static IEnumerable<Value> Scaled(Value number) =>
        number.Real is > 0 and < double.PositiveInfinity
            ? [Value.Of(number.Real * 10), Value.Of(number.Real / 10)]
            : [];

    private static IEnumerable<Value> Nearby(Value number, ITypeSymbol type)
    {
        long count = number.Integer;
        long[] nearby = type.IsInteger() && count is > 0 and < int.MaxValue ? [count + 1, count - 1, 1] : [];
        return nearby.Where(other => other > 0 && other != count).Distinct().Select(Value.Of);
    }

    /// <summary>The other positions of a switch. What cannot be turned becomes unknown, so that reading it counts.</summary>
    private static IEnumerable<Value> Turned(Value value, ITypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Enum)
        {
            var members = type.Constants().Select(member => Value.FromConstant(member.ConstantValue));
            return members.Where(member => value.IsNull || !member.Equals(value));
        }

        if (type.SpecialType == SpecialType.System_Boolean)
        {
            return value.IsNull ? [Value.Of(true), Value.Of(false)] : [Value.Of(!value.IsTrue)];
        }

        if (type.IsInteger())
        {
            return value.Integer is <= 0 or int.MaxValue or long.MaxValue ? [Value.Of(1L), Value.Of(2L)] : [];
        }

        if (NumberType.Of(type) is not null)
        {
            // A coverage of 1 or an infinite mean time turns something off as a rate of 0 does.
            return value.Real is 0 or 1 or double.PositiveInfinity ? [Value.Of(0.25)] : [];
        }

        bool hasNoGap = value.Is<List<Value>>()
            ? value.As<List<Value>>().TrueForAll(item => item.Integer != 0) && type.ItemType().IsNumber()
            : value.Integer != 0;
        return hasNoGap ? [] : [Value.Unknown];
    }

    private IEnumerable<Setting> Each(Func<Value, ITypeSymbol, IEnumerable<Value>> vary) =>
        main.Values.SelectMany(
            (value, index) => Within(value, main.Types[index], vary).Select(other => main.With(index, other))
        );

    /// <summary>Varies a value or, in a record or tuple, each of its fields in turn.</summary>
    private IEnumerable<Value> Within(
        Value value,
        ITypeSymbol declared,
        Func<Value, ITypeSymbol, IEnumerable<Value>> vary,
        int depth = 0
    )
    {
        var type = declared.Unwrapped()!;
        if (value.IsUnknown)
        {
            return [];
        }

        if (value.IsNull || !Layouts.HasSlots(type) || depth == DeepestRecord)
        {
            return vary(value, type);
        }

        return layouts
            .Of(type)
            .SelectMany(
                (member, slot) =>
                    Within(value.Fields[slot], member.ValueType()!, vary, depth + 1)
                        .Select(other => value.With(slot, other))
            );
    }
}
