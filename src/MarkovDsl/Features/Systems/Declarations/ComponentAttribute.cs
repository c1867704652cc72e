namespace MarkovDsl.Systems;

/// <summary>
/// Makes a member a component of a system. It gives one model, <c>(model, count)</c> for alike copies, or an
/// <see cref="IEnumerable{T}"/> of unlike ones. The model is continuous, with constant rates and down states, or is a
/// system itself.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Method)]
public sealed class ComponentAttribute : Attribute;
