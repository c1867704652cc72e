using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovDsl.Tests;

/// <summary>Reads printed mathematics back as a number, as a reader with a calculator would.</summary>
internal sealed partial class Printed(string text, Func<string, double> valueOf)
{
    private readonly Queue<string> tokens = new(Token().Matches(text).Select(match => match.Value));

    public static double Value(string text, Func<string, double> valueOf)
    {
        var reader = new Printed(text, valueOf);
        double value = reader.Sum();
        Assert.Empty(reader.tokens);
        return value;
    }

    [GeneratedRegex(@"\d+|\w+(\([^)]*\))?|\S")]
    private static partial Regex Token();

    private bool Takes(string sign) => tokens.TryPeek(out string next) && next == sign && tokens.TryDequeue(out _);

    private double Sum()
    {
        double sum = Takes("-") ? -Product() : Product();
        while (tokens.TryPeek(out string sign) && sign is "+" or "-")
        {
            sum += (tokens.Dequeue() == "+" ? 1 : -1) * Product();
        }

        return sum;
    }

    private double Product()
    {
        double product = Power();
        while (tokens.TryPeek(out string sign) && sign is "*" or "/")
        {
            product = tokens.Dequeue() == "*" ? product * Power() : product / Power();
        }

        return product;
    }

    private double Power()
    {
        string token = tokens.Dequeue();
        double value =
            token == "(" ? Sum()
            : token == "infinity" ? double.PositiveInfinity
            : char.IsDigit(token[0]) ? double.Parse(token, CultureInfo.InvariantCulture)
            : valueOf(token);
        Assert.True(token != "(" || Takes(")"));
        return Takes("^") ? Math.Pow(value, Power()) : value;
    }
}
