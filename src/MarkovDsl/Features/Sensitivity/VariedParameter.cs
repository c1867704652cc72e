using System.ComponentModel;

namespace MarkovDsl.CompilerServices;

/// <summary>For generated code: a numeric parameter, and which values its type can hold.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class VariedParameter
{
    /// <summary>Describes a parameter.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">Its value: a number of any built-in type, or a <see cref="TimeSpan"/>.</param>
    /// <param name="unit">The model's unit of time.</param>
    public VariedParameter(string name, object value, TimeUnit unit = TimeUnit.None)
    {
        Name = name;
        Value = value is TimeSpan span
            ? unit.Measure(span)
            : Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture);
        IsInteger = value is not (double or float or decimal or TimeSpan);
        Nearest = value switch
        {
            float => wanted => (float)wanted,
            decimal => wanted => (double)(decimal)wanted,
            TimeSpan => wanted => unit.Measure(unit.ToTimeSpan(wanted)),
            double => wanted => wanted,
            _ => Math.Round,
        };
    }

    internal string Name { get; }

    internal double Value { get; }

    internal bool IsInteger { get; }

    internal Func<double, double> Nearest { get; }
}
