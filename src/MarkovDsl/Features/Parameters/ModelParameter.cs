using System.Globalization;
using System.Numerics;
using MarkovDsl.Foundation;

namespace MarkovDsl.Features.Parameters;

internal enum ParameterKind
{
    Real,
    Whole,

    /// <summary>A <see cref="TimeSpan"/>, counted in the model's unit.</summary>
    Span,

    /// <summary>A bool, an enum or a text. It has no derivative or distribution, but a column of data can set it.</summary>
    Choice,
}

/// <summary>One parameter of a model, with its value as a double whatever its type.</summary>
/// <param name="Name">Its path from the model, such as <c>Pump.Mtbf</c> or <c>Deaths[3]</c>.</param>
/// <param name="Value">Its value; NaN for a nullable one that has none.</param>
/// <param name="Kind">What values it can take.</param>
/// <param name="Nearest">The nearest value that its type can hold. It may throw <see cref="OverflowException"/>.</param>
internal sealed record ModelParameter(string Name, double Value, ParameterKind Kind, Func<double, double> Nearest)
{
    /// <summary>For a span, the model's unit.</summary>
    public TimeUnit Unit { get; init; }

    /// <summary>For a choice, the name of each value.</summary>
    public (string Name, double Value)[] Choices { get; init; } = [];

    /// <summary>The name of the list that it is an entry of, if any.</summary>
    public string? List { get; init; }

    /// <summary>True for a span in a model with no unit, where a plain number cannot stand for it.</summary>
    public bool LacksUnit => Kind == ParameterKind.Span && Unit == TimeUnit.None;

    /// <summary>The name as a table heads it.</summary>
    public string Heading =>
        Kind == ParameterKind.Span ? $"{Name} ({Counting(Unit).ToString().ToLowerInvariant()})" : Name;

    public static ModelParameter OfNumber<T>(string name, T? value)
        where T : struct, INumber<T>
    {
        var kind = T.IsZero(T.CreateTruncating(0.5)) ? ParameterKind.Whole : ParameterKind.Real;
        double number = value is null ? double.NaN : double.CreateChecked(value.Value);
        return new(name, number, kind, wanted =>
            double.CreateChecked(T.CreateChecked(kind == ParameterKind.Whole ? Math.Round(wanted) : wanted))
        );
    }

    public static ModelParameter OfSpan(string name, TimeSpan? value, TimeUnit unit)
    {
        var counted = Counting(unit);
        double number = value is null ? double.NaN : counted.Measure(value.Value);
        return new(name, number, ParameterKind.Span, wanted => counted.Measure(counted.ToTimeSpan(wanted)))
        {
            Unit = unit,
        };
    }

    /// <summary>The unit in which spans are counted: the model's or, if it has none, hours.</summary>
    public static TimeUnit Counting(TimeUnit unit) => unit == TimeUnit.None ? TimeUnit.Hours : unit;

    /// <summary>A value that the user gave for this parameter, as a double.</summary>
    /// <exception cref="ArgumentException">The parameter cannot hold it.</exception>
    public double Accept(object? value, string argument)
    {
        double number = value switch
        {
            TimeSpan span when Kind == ParameterKind.Span => Counting(Unit).Measure(span),
            IConvertible plain when plain.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal && !LacksUnit =>
                plain.ToDouble(CultureInfo.InvariantCulture),
            _ => double.NaN,
        };
        if (CanHold(number))
        {
            return Nearest(number);
        }

        string holds = Kind switch
        {
            ParameterKind.Span => "a TimeSpan",
            ParameterKind.Whole => "a whole number",
            _ => "a number",
        };
        throw new ArgumentException(
            FormattableString.Invariant($"'{Name}' is {holds}, and cannot be {value ?? "null"}."),
            argument
        );
    }

    public bool CanHold(double number)
    {
        try
        {
            return Kind switch
            {
                ParameterKind.Choice => Array.Exists(Choices, choice => choice.Value == number),
                ParameterKind.Whole => Nearest(number) == number,
                _ => !double.IsNaN(Nearest(number)),
            };
        }
        catch (OverflowException)
        {
            return false;
        }
    }

    /// <summary>The parameter with a value, as a message names it.</summary>
    public string Describe(double value) =>
        $"{Heading} = {Array.Find(Choices, choice => choice.Value == value).Name ?? TextTable.Number(value)}";
}
