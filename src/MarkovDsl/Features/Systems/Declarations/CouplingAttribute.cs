namespace MarkovDsl.Systems;

/// <summary>
/// Says how components depend on each other, or when they are tested. It goes on a method that takes <c>Parts</c> and
/// returns a <see cref="Coupling"/>, or an <see cref="IEnumerable{T}"/> of them.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CouplingAttribute : Attribute;
