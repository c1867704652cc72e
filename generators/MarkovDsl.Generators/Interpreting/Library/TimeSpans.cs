using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting.Library;

/// <summary>The members of <c>TimeSpan</c>, on its ticks.</summary>
internal static class TimeSpans
{
    private static readonly Dictionary<string, long> TicksPer = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Microseconds"] = 10,
        ["Milliseconds"] = TimeSpan.TicksPerMillisecond,
        ["Seconds"] = TimeSpan.TicksPerSecond,
        ["Minutes"] = TimeSpan.TicksPerMinute,
        ["Hours"] = TimeSpan.TicksPerHour,
        ["Days"] = TimeSpan.TicksPerDay,
        ["Weeks"] = 7 * TimeSpan.TicksPerDay,
        ["Months"] = 730 * TimeSpan.TicksPerHour,
        ["Years"] = 8760 * TimeSpan.TicksPerHour,
    };

    /// <summary>A span in one of <c>TimeUnit</c>'s units.</summary>
    public static double Measure(Value span, string? unit) =>
        TicksPer.TryGetValue(unit ?? "", out long ticks) ? (double)span.Integer / ticks : throw Halt.Unknown();

    public static Function? Find(IMethodSymbol method)
    {
        const string Total = "get_Total";
        if (method.Name.StartsWith(Total, StringComparison.Ordinal))
        {
            return given => Value.Of(Measure(given[0], method.Name.Substring(Total.Length)));
        }

        var types = method.Parameters.Select(parameter => NumberType.Of(parameter.Type)).ToList();
        if (method.MethodKind == MethodKind.Constructor || method.Name.StartsWith("From", StringComparison.Ordinal))
        {
            // The parameters are named after their units, but for the single 'value' of FromHours and its like.
            var units = method
                .Parameters.Select(each => each.Name == "value" ? method.Name.Substring("From".Length) : each.Name)
                .ToList();
            return units.TrueForAll(TicksPer.ContainsKey) && !types.Contains(null)
                ? given =>
                    Span(given.Select((part, index) => types[index]!.ToDouble(part) * TicksPer[units[index]]).Sum())
                : null;
        }

        return method.Name switch
        {
            "op_Addition" => given => Value.Of(given[0].Integer + given[1].Integer),
            "op_Subtraction" => given => Value.Of(given[0].Integer - given[1].Integer),
            "op_Multiply" when types[0] is null => given => Span(Math.Round(given[0].Integer * given[1].Real)),
            "op_Multiply" => given => Span(Math.Round(given[0].Real * given[1].Integer)),
            "op_Division" when method.ReturnType.IsReal() => given =>
                Value.Of((double)given[0].Integer / given[1].Integer),
            "op_Division" => given => Span(Math.Round(given[0].Integer / given[1].Real)),
            _ => null,
        };
    }

    private static Value Span(double ticks) => Math.Abs(ticks) < 9e18 ? Value.Of((long)ticks) : throw Halt.Unknown();
}
