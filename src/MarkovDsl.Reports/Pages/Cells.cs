using System.Collections;
using System.Globalization;
using MarkovDsl.Core;
using MarkovDsl.Modelling;

namespace MarkovDsl.Reports.Pages;

/// <summary>Numbers and inputs as the cells of a table.</summary>
internal static class Cells
{
    private const int MostItems = 50;

    /// <summary>A figure with no more digits than its accuracy stands behind.</summary>
    public static string Digits(double value, Accuracy? accuracy)
    {
        string format = accuracy switch
        {
            { Method: SolverMethod.Renewal } => Math.Abs(value) <= 1 ? "0.000000" : "g6",
            null or { Method: SolverMethod.Extrapolation } => "g8",
            _ => $"g{Math.Clamp((int)-Math.Log10(accuracy.Error + 1e-20), 1, 10)}",
        };
        return double.IsInfinity(value) ? "infinite" : value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The method and the error; empty if the question does not tell them.</summary>
    public static string[] Of(Accuracy? accuracy) =>
        accuracy is null
            ? ["", ""]
            :
            [
                $"{accuracy.Method}",
                $"{(accuracy.IsProven ? "at most" : "about")} {accuracy.Error.ToString("0e+0", CultureInfo.InvariantCulture)}",
            ];

    public static string Brief(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    public static string Time(double value) => value.ToString("#,0.######", CultureInfo.InvariantCulture);

    /// <summary>The name and value of each parameter.</summary>
    public static IEnumerable<string[]> Parameters(ModelInfo info) =>
        info.ParameterNames.Zip(info.ParameterValues.Cast<object?>(), (name, value) => new[] { name, Describe(value) });

    /// <summary>All parameters in one cell.</summary>
    public static string InOneLine(ModelInfo info) =>
        string.Join(", ", Parameters(info).Select(each => $"{each[0]} = {each[1]}"));

    private static string Describe(object? value) =>
        value is IEnumerable items and not string
            ? string.Join(
                ", ",
                items.Cast<object?>().Take(MostItems).Select(item => StateSpace<object>.Describe(item ?? "null"))
            )
            : StateSpace<object>.Describe(value ?? "null");
}
