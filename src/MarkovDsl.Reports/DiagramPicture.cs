using System.Xml.Linq;
using MarkovDsl.Edges.Files;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace MarkovDsl.Reports;

/// <summary>Draws state diagrams as SVG, laid out in layers from the start.</summary>
internal sealed class DiagramPicture
{
    private const double NameSize = 14,
        LabelSize = 12,
        LineHeight = 15,
        Margin = 12,
        Widest = 900;
    private const int LongestText = 48;
    private const string Ink = "#222";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Diagram diagram;
    private readonly GeometryGraph graph = new();

    private DiagramPicture(Diagram diagram, bool isSideways)
    {
        this.diagram = diagram;
        Node[] nodes =
        [
            .. diagram.States.Select(state => new Node(
                CurveFactory.CreateRectangleWithRoundedCorners(
                    Math.Max(56, Width(state.Name, NameSize) + 24),
                    36,
                    10,
                    10,
                    default
                )
            )),
        ];
        var dot = new Node(CurveFactory.CreateCircle(5, default));
        foreach (var node in nodes.Concat(diagram.States.Any(state => state.IsStart) ? [dot] : []))
        {
            graph.Nodes.Add(node);
        }

        // The layout keeps edges pointing one way, so those that lead back towards the start are handed to it reversed.
        var depths = Depths();
        foreach (
            var (from, to, lines) in diagram
                .States.Index()
                .Where(each => each.Item.IsStart)
                .Select(each => (From: -1, To: each.Index, Array.Empty<string>()))
                .Concat(diagram.Arrows)
        )
        {
            bool isBack = from >= 0 && (depths[from], from).CompareTo((depths[to], to)) > 0;
            var edge = new Edge(from < 0 ? dot : nodes[isBack ? to : from], nodes[isBack ? from : to])
            {
                UserData = lines,
            };
            (edge.EdgeGeometry.SourceArrowhead, edge.EdgeGeometry.TargetArrowhead) = isBack
                ? (new Arrowhead { Length = 9 }, null)
                : ((Arrowhead?)null, new Arrowhead { Length = 9 });
            edge.Label =
                lines.Length == 0
                    ? null
                    : new(lines.Max(line => Width(line, LabelSize)) + 8, (lines.Length * LineHeight) + 4, edge);
            graph.Edges.Add(edge);
        }

        var settings = new SugiyamaLayoutSettings
        {
            NodeSeparation = 32,
            LayerSeparation = 44,
            RandomSeedForOrdering = 1,
        };
        settings.Transformation = PlaneTransformation.Rotation(isSideways ? Math.PI / 2 : 0);
        new LayeredLayout(graph, settings).Run();
        graph.UpdateBoundingBox();
    }

    public static string Of(IReadOnlyList<(string? Title, Diagram Diagram)> parts)
    {
        var root = new XElement(
            Svg + "svg",
            Attributes(("font-family", "Arial, Helvetica, sans-serif"), ("role", "img")),
            new XElement(Svg + "title", "State diagram"),
            Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "#fff"))
        );
        double width = 0,
            top = Margin;
        foreach (var (title, diagram) in parts)
        {
            if (title is not null)
            {
                root.Add(
                    Text(
                        Diagram.Printable(title),
                        Margin,
                        top + 12,
                        NameSize,
                        ("font-weight", "bold"),
                        ("text-anchor", "start")
                    )
                );
                (width, top) = (Math.Max(width, 1.1 * Width(title, NameSize)), top + 28);
            }

            var picture = new DiagramPicture(diagram, isSideways: true);
            picture =
                picture.graph.Width <= Widest
                    ? picture
                    : new[] { picture, new(diagram, isSideways: false) }.MinBy(each => each.graph.Width)!;
            root.Add(picture.Draw(top));
            (width, top) = (Math.Max(width, picture.graph.Width), top + picture.graph.Height + Margin);
        }

        width += 2 * Margin;
        root.Add(Attributes(("width", width), ("height", top), ("viewBox", $"0 0 {Round(width)} {Round(top)}")));
        return root.ToString();
    }

    private static double Width(string text, double size) => TextMeasure.Width(Html.Shortened(text, LongestText), size);

    private static string Round(double value) =>
        value.ToString("0.#", System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(each => new XAttribute(each.Name, each.Value is double number ? Round(number) : each.Value));

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, Attributes(attributes));

    private static XElement Text(
        string text,
        double x,
        double y,
        double size,
        params (string Name, object Value)[] style
    ) =>
        new(
            Svg + "text",
            Attributes([("x", x), ("y", y + (0.35 * size)), ("font-size", size), ("fill", Ink), .. style]),
            Html.Shortened(text, LongestText)
        );

    private int[] Depths()
    {
        int[] depths = [.. diagram.States.Select(state => state.IsStart ? 0 : diagram.States.Length)];
        foreach (var (from, to, _) in diagram.States.SelectMany(_ => diagram.Arrows))
        {
            depths[to] = Math.Min(depths[to], depths[from] + 1);
        }

        return depths;
    }

    private XElement Draw(double top)
    {
        var group = Element("g", ("text-anchor", "middle"));
        double X(Point point) => point.X - graph.Left + Margin;
        double Y(Point point) => graph.Top - point.Y + top;
        string Points(IEnumerable<Point> points) =>
            string.Join(' ', points.Select(point => $"{Round(X(point))},{Round(Y(point))}"));

        foreach (var edge in graph.Edges)
        {
            var pieces = edge.Curve is Curve whole ? whole.Segments : [edge.Curve];
            var points = pieces.SelectMany(piece =>
                Enumerable
                    .Range(0, piece is LineSegment ? 2 : 13)
                    .Select(i => piece[double.Lerp(piece.ParStart, piece.ParEnd, piece is LineSegment ? i : i / 12.0)])
            );
            group.Add(
                Element(
                    "polyline",
                    ("points", Points(points)),
                    ("fill", "none"),
                    ("stroke", "#555"),
                    ("stroke-width", 1.2)
                )
            );
            var (foot, tip) = edge.EdgeGeometry.TargetArrowhead is { } head
                ? (edge.Curve.End, head.TipPosition)
                : (edge.Curve.Start, edge.EdgeGeometry.SourceArrowhead.TipPosition);
            var side = new Point(foot.Y - tip.Y, tip.X - foot.X) * 0.4;
            group.Add(Element("polygon", ("points", Points([tip, foot + side, foot - side])), ("fill", "#555")));
        }

        foreach (var edge in graph.Edges.Where(edge => edge.Label is not null))
        {
            var lines = (string[])edge.UserData;
            group.Add(
                lines.Select(
                    (line, i) =>
                        Text(
                            line,
                            X(edge.Label.Center),
                            Y(edge.Label.Center) + ((i - ((lines.Length - 1) / 2.0)) * LineHeight),
                            LabelSize,
                            ("stroke", "#fff"),
                            ("stroke-width", 3),
                            ("paint-order", "stroke")
                        )
                )
            );
        }

        foreach (var (node, (name, _, isDown)) in graph.Nodes.Zip(diagram.States))
        {
            var corner = node.BoundingBox.LeftTop;
            group.Add(
                Element(
                    "rect",
                    ("x", X(corner)),
                    ("y", Y(corner)),
                    ("width", node.Width),
                    ("height", node.Height),
                    ("rx", 10),
                    ("fill", isDown ? "#fde7e4" : "#eef4fb"),
                    ("stroke", isDown ? "#b3261e" : "#24527a"),
                    ("stroke-width", isDown ? 3.5 : 1.2)
                ),
                Text(name, X(node.Center), Y(node.Center), NameSize)
            );
        }

        group.Add(
            graph
                .Nodes.Skip(diagram.States.Length)
                .Select(dot => Element("circle", ("cx", X(dot.Center)), ("cy", Y(dot.Center)), ("r", 5), ("fill", Ink)))
        );
        return group;
    }
}
