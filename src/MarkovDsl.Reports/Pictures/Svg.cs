using System.Globalization;
using System.Xml.Linq;
using MarkovDsl.Edges.Files;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Pieces of a picture. They use only what every viewer draws, and every text that goes in stays text.</summary>
internal static class Svg
{
    public const string Ink = "#222";
    public const string LineColour = "#555";

    private const int LongestText = 48;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>A whole picture on white, with a title for screen readers.</summary>
    public static XElement Picture(string title, double width, double height, IEnumerable<XElement> content)
    {
        var root = Element(
            "svg",
            ("width", width),
            ("height", height),
            ("viewBox", $"0 0 {Round(width)} {Round(height)}"),
            ("font-family", "Arial, Helvetica, sans-serif"),
            ("role", "img")
        );
        root.Add(new XElement(Namespace + "title", Diagram.Printable(title)), Patch(0, 0, width, height), content);
        return root;
    }

    /// <summary>Pictures one below the other, each under its heading if it has one.</summary>
    public static XElement Stack(string title, IReadOnlyList<(string? Heading, XElement Picture)> parts)
    {
        if (parts is [(null, var only)])
        {
            return only;
        }

        List<XElement> content = [];
        (double width, double top) = (0, 0);
        foreach (var (heading, picture) in parts)
        {
            if (heading is not null)
            {
                content.Add(Text(heading, 12, top + 20, 14, ("font-weight", "bold"), ("text-anchor", "start")));
                (width, top) = (Math.Max(width, (1.1 * Width(heading, 14)) + 24), top + 30);
            }

            var group = Element("g", ("transform", $"translate(0 {Round(top)})"));
            group.Add(picture.Elements());
            content.Add(group);
            width = Math.Max(width, (double)picture.Attribute("width")!);
            top += (double)picture.Attribute("height")!;
        }

        return Picture(title, width, top, content);
    }

    public static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Namespace + name,
            attributes.Select(each => new XAttribute(
                each.Name,
                each.Value is double number ? Round(number) : each.Value
            ))
        );

    /// <summary>A line of text around a point, unless the style anchors it otherwise.</summary>
    public static XElement Text(
        string text,
        double x,
        double y,
        double size,
        params (string Name, object Value)[] style
    )
    {
        var element = Element(
            "text",
            ("x", x),
            ("y", y + (0.35 * size)),
            ("font-size", size),
            ("fill", Ink),
            ("text-anchor", "middle")
        );
        Array.ForEach(style, each => element.SetAttributeValue(each.Name, each.Value));
        element.Add(Shortened(text, LongestText));
        return element;
    }

    public static double Width(string text, double size) => TextMeasure.Width(Shortened(text, LongestText), size);

    /// <summary>A white rectangle, to go behind text.</summary>
    public static XElement Patch(double x, double y, double width, double height) =>
        Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", "#fff"));

    /// <summary>The box of a state or a component. A down state's differs in print too, by its thick border.</summary>
    public static XElement Box(double x, double y, double width, double height, double radius, bool isDown = false) =>
        Element(
            "rect",
            ("x", x),
            ("y", y),
            ("width", width),
            ("height", height),
            ("rx", radius),
            ("fill", isDown ? "#fde7e4" : "#eef4fb"),
            ("stroke", isDown ? "#b3261e" : "#24527a"),
            ("stroke-width", isDown ? 3.5 : 1.2)
        );

    public static XElement Line(params IEnumerable<(double X, double Y)> points) =>
        Element(
            "polyline",
            ("points", Points(points)),
            ("fill", "none"),
            ("stroke", LineColour),
            ("stroke-width", 1.2)
        );

    public static XElement Dot(double x, double y) => Element("circle", ("cx", x), ("cy", y), ("r", 5), ("fill", Ink));

    public static string Points(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Select(point => $"{Round(point.X)},{Round(point.Y)}"));

    /// <summary>A text cut in the middle, since names that differ often do so at their ends.</summary>
    public static string Shortened(string text, int most)
    {
        var runes = Diagram.Printable(text).EnumerateRunes().ToList();
        return runes.Count <= most
            ? string.Concat(runes)
            : $"{string.Concat(runes.Take(most / 2))}…{string.Concat(runes.TakeLast((most / 2) - 1))}";
    }

    private static string Round(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);
}
