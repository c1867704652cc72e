using System.Runtime.CompilerServices;

namespace MarkovDsl.Features.Studies;

/// <summary>Copies a model of any class field by field, as its own <c>Build()</c> does.</summary>
internal static class ShallowCopy
{
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    public static extern object Of(object model);
}
