using System.ComponentModel;
using System.Runtime.CompilerServices;
using MarkovDsl.Modelling;

namespace MarkovDsl.CompilerServices;

/// <summary>For generated code: the fields of a structured state by name, for packing, printing, grouping and files.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StateCodec<TState>
    where TState : notnull
{
    /// <summary>A codec with no fields yet. Each method gives a new one with a field more.</summary>
    /// <param name="isComplete">True if two states will be equal exactly when their fields are.</param>
    public StateCodec(bool isComplete)
        : this([], isComplete) { }

    internal StateCodec(StateField<TState>[] fields, bool isComplete) => (Fields, IsComplete) = (fields, isComplete);

    /// <summary>The readable stored fields in declared order, with inner structs flattened.</summary>
    internal StateField<TState>[] Fields { get; }

    /// <summary>True if two states are equal exactly when their fields are, so that a state can be packed.</summary>
    internal bool IsComplete { get; }

    /// <summary>Adds a whole number.</summary>
    /// <param name="name">The field's name, with dots for inner structs.</param>
    /// <param name="read">Reads it.</param>
    public StateCodec<TState> Number(string name, Func<TState, long> read) => With(new(name, read));

    /// <summary>Adds a bool.</summary>
    /// <inheritdoc cref="Number"/>
    public StateCodec<TState> Flag(string name, Func<TState, bool> read) =>
        With(new(name, state => read(state) ? 1 : 0) { IsFlag = true, Words = [(0, "false"), (1, "true")] });

    /// <summary>Adds an enum.</summary>
    /// <typeparam name="TEnum">The field's type.</typeparam>
    /// <inheritdoc cref="Number"/>
    public StateCodec<TState> Choice<TEnum>(string name, Func<TState, TEnum> read)
        where TEnum : struct, Enum =>
        With(new(name, state => Members<TEnum>.Number(read(state))) { Words = Members<TEnum>.Words });

    /// <summary>A state by its fields, as in "Stage = Sick, Years = 3".</summary>
    internal string Describe(TState state) =>
        string.Join(", ", Fields.Select(field => $"{field.Name} = {field.Word(state)}"));

    private StateCodec<TState> With(StateField<TState> field) => new([.. Fields, field], IsComplete);

    private static class Members<TEnum>
        where TEnum : struct, Enum
    {
        private static readonly TypeCode Underlying = Type.GetTypeCode(typeof(TEnum));

        public static (long Value, string Word)[] Words { get; } =
        [.. Enum.GetValues<TEnum>().Select(member => (Number(member), member.ToString())).Distinct()];

        public static long Number(TEnum member) =>
            Underlying switch
            {
                TypeCode.SByte => Unsafe.As<TEnum, sbyte>(ref member),
                TypeCode.Byte => Unsafe.As<TEnum, byte>(ref member),
                TypeCode.Int16 => Unsafe.As<TEnum, short>(ref member),
                TypeCode.UInt16 => Unsafe.As<TEnum, ushort>(ref member),
                TypeCode.Int32 => Unsafe.As<TEnum, int>(ref member),
                TypeCode.UInt32 => Unsafe.As<TEnum, uint>(ref member),
                _ => Unsafe.As<TEnum, long>(ref member),
            };
    }
}
