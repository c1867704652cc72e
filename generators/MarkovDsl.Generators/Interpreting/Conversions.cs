using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>C#'s built-in conversions.</summary>
internal sealed class Conversions(Meter meter)
{
    /// <summary>Null if the value stays as it is.</summary>
    public Func<Value, Value>? Between(ITypeSymbol? from, ITypeSymbol? to, bool isChecked = false)
    {
        if (from is null || to is null || from.Same(to))
        {
            return null;
        }

        var convert = BetweenPlain(from.Unwrapped()!, to.Unwrapped()!, isChecked);
        if (!from.IsNullable())
        {
            return convert;
        }

        bool keepsNull = to.IsNullable();
        return value =>
        {
            if (value.IsNull)
            {
                return keepsNull ? value : throw Halt.Threw(nameof(InvalidOperationException));
            }

            return convert is null ? value : convert(value);
        };
    }

    private Func<Value, Value>? BetweenPlain(ITypeSymbol from, ITypeSymbol to, bool isChecked)
    {
        if (NumberType.Of(from) is { } source && NumberType.Of(to) is { } target)
        {
            return source == target ? null : BetweenNumbers(source, target, isChecked);
        }

        if (from is INamedTypeSymbol { IsTupleType: true } tuple && to is INamedTypeSymbol { IsTupleType: true } other)
        {
            var parts = tuple.TupleElements.Zip(other.TupleElements, (a, b) => Between(a.Type, b.Type)).ToList();
            return parts.TrueForAll(part => part is null) ? null : value => Apply(parts, value.Fields);
        }

        bool isSame = from.Same(to) || from.IsList() && to.IsList() || from.IsReferenceType && to.IsReferenceType;
        return isSame ? null : _ => throw Halt.Unknown();
    }

    private static Value Apply(List<Func<Value, Value>?> parts, Value[] fields)
    {
        var converted = new Value[fields.Length];
        for (int slot = 0; slot < fields.Length; slot++)
        {
            converted[slot] = parts[slot] is { } convert ? convert(fields[slot].Known) : fields[slot];
        }

        return Value.Holding(converted);
    }

    private Func<Value, Value> BetweenNumbers(NumberType source, NumberType target, bool isChecked)
    {
        if (target.IsReal)
        {
            return value => target.Round(source.ToDouble(value));
        }

        if (!source.IsReal)
        {
            return value =>
                isChecked && target.Wrap(value.Integer) != value.Integer
                    ? throw Halt.Unknown()
                    : Value.Of(target.Wrap(value.Integer));
        }

        // What a real number outside the target's range becomes has changed between runtimes.
        return value =>
        {
            meter.RealsDecide = true;
            long whole = Math.Abs(value.Real) < 9e18 ? (long)value.Real : throw Halt.Unknown();
            return target.Wrap(whole) == whole && (target.IsSigned || whole >= 0)
                ? Value.Of(whole)
                : throw Halt.Unknown();
        };
    }
}
