namespace MarkovDsl.Systems;

/// <summary>Says when a system works. It goes on one method of the form <c>Block Works(Parts p)</c>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class StructureAttribute : Attribute;
