using System.Globalization;

namespace MarkovDsl.Generators.Reading;

internal static class Numbers
{
    /// <summary>For messages: the same in every culture, and without the last digits' rounding noise.</summary>
    public static string Text(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>Such as "1 state" or "1,024 states".</summary>
    public static string Count(int count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static double? From(object? constant) =>
        constant is IConvertible number && number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal
            ? number.ToDouble(CultureInfo.InvariantCulture)
            : null;
}
