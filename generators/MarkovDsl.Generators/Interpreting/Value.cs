namespace MarkovDsl.Generators.Interpreting;

/// <summary>
/// A value of the user's code. It does not know its type, which the operation that uses it does. Integers, bools, enums,
/// real numbers and a <c>TimeSpan</c>'s ticks lie in <see cref="Integer"/>. A struct or tuple is an array of its fields
/// that is never written to, an object is an <see cref="Instance"/>, and an array or list is a list of values.
/// </summary>
internal readonly struct Value(long integer, object? reference) : IEquatable<Value>
{
    private static readonly object NullMark = new();
    private static readonly object UnknownMark = new();

    public static Value Null => new(0, NullMark);

    /// <summary>Stands in a field or parameter whose value the compiler cannot tell. Reading it halts.</summary>
    public static Value Unknown => new(0, UnknownMark);

    public long Integer => integer;

    public double Real => BitConverter.Int64BitsToDouble(integer);

    public bool IsTrue => integer != 0;

    public bool IsNull => reference == NullMark;

    public bool IsUnknown => reference == UnknownMark;

    public Value Known => IsUnknown ? throw Halt.Unknown() : this;

    public Value[] Fields => reference as Value[] ?? As<Instance>().Fields;

    public static Value Of(long number) => new(number, null);

    public static Value Of(double number) => new(BitConverter.DoubleToInt64Bits(number), null);

    public static Value Of(bool truth) => new(truth ? 1 : 0, null);

    public static Value Holding(object content) => new(0, content);

    /// <summary>A constant of the compiler's.</summary>
    public static Value FromConstant(object? constant) =>
        constant switch
        {
            null => Null,
            bool truth => Of(truth),
            double number => Of(number),
            float number => Of(number),
            ulong number => Of(unchecked((long)number)),
            string text => Holding(text),
            decimal or not IConvertible => Unknown,
            IConvertible number => Of(number.ToInt64(null)),
        };

    public bool Is<T>() => reference is T;

    public T As<T>()
        where T : class => reference as T ?? throw Halt.Unknown();

    /// <summary>A copy of a struct or object in which one field is changed.</summary>
    public Value With(int slot, Value content)
    {
        var fields = new Value[Fields.Length];
        Array.Copy(Fields, fields, fields.Length);
        fields[slot] = content;
        return Holding(reference is Instance ? new Instance(fields) : fields);
    }

    public bool Equals(Value other) => other.Matches(Known.Integer, reference);

    public override bool Equals(object? obj) => obj is Value other && Equals(other);

    public override int GetHashCode()
    {
        if (reference is not Value[] fields)
        {
            return Known.Integer.GetHashCode() ^ (reference?.GetHashCode() ?? 0);
        }

        int hash = 0;
        foreach (var part in fields)
        {
            hash = unchecked((hash * 1_000_003) + part.GetHashCode());
        }

        return hash;
    }

    private bool Matches(long otherInteger, object? otherReference)
    {
        if (reference is not Value[] fields || otherReference is not Value[] others)
        {
            return Known.Integer == otherInteger && Equals(reference, otherReference);
        }

        for (int slot = 0; slot < fields.Length; slot++)
        {
            if (!fields[slot].Equals(others[slot]))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>An object of a class that the user wrote.</summary>
internal sealed class Instance(Value[] fields)
{
    public Value[] Fields => fields;
}
