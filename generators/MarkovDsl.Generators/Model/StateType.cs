namespace MarkovDsl.Generators.Model;

/// <summary>An enum with its members, or a record struct with its fields.</summary>
/// <param name="FullName">As code, from <c>global::</c>.</param>
/// <param name="Members">The enum's members in declared order. Empty for a struct.</param>
/// <param name="Fields">The struct's stored values that the model can read, with inner structs flattened.</param>
/// <param name="FieldsDecideEquality">
/// Whether two states are equal exactly when their <paramref name="Fields"/> are. Not so if the struct, or one inside
/// it, declares its own <c>Equals</c> or stores something that the model cannot read.
/// </param>
internal sealed record StateType(
    string FullName,
    bool IsEnum,
    EquatableArray<EnumState> Members,
    EquatableArray<StateField> Fields,
    bool FieldsDecideEquality
);

/// <param name="Summary">The XML inside the user's <c>summary</c>, on one line, with no reference left to resolve.</param>
internal sealed record EnumState(string Name, bool IsInitial, bool IsDown, bool IsAbsorbing, string? Summary)
{
    public string Identifier => Identifiers.Escape(Name);
}

/// <param name="Path">As code, such as <c>Left.Count</c>.</param>
/// <param name="Primitive">The keyword of the type, or of an enum's underlying type: <c>bool</c>, <c>int</c> and so on.</param>
internal sealed record StateField(string Path, string Primitive, bool IsEnum = false);
