using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Reading;

internal static class Operands
{
    /// <summary>A value as it was before its outermost conversion, if it has one.</summary>
    public static IOperation Unconverted(this IOperation value) =>
        value is IConversionOperation conversion ? conversion.Operand : value;
}
