using System.ComponentModel;
using System.Globalization;
using MarkovDsl.Features.Parameters;

namespace MarkovDsl.CompilerServices;

/// <summary>For code that version 1.0 generated: a numeric parameter, and which values its type can hold.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class VariedParameter
{
    /// <summary>Describes a parameter.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">Its value: a number of any built-in type, or a <see cref="TimeSpan"/>.</param>
    /// <param name="unit">The model's unit of time.</param>
    public VariedParameter(string name, object value, TimeUnit unit = TimeUnit.None) =>
        Parameter = value switch
        {
            TimeSpan span => ModelParameter.OfSpan(name, span, unit),
            double number => ModelParameter.OfNumber<double>(name, number),
            float number => ModelParameter.OfNumber<float>(name, number),
            decimal number => ModelParameter.OfNumber<decimal>(name, number),
            ulong number => ModelParameter.OfNumber<ulong>(name, number),
            _ => ModelParameter.OfNumber<long>(name, Convert.ToInt64(value, CultureInfo.InvariantCulture)),
        };

    internal ModelParameter Parameter { get; }
}
