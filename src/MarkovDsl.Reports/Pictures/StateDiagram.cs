using System.Xml.Linq;
using MarkovDsl.Core;
using MarkovDsl.Edges.Files;
using MarkovDsl.Foundation;
using MarkovDsl.Reports.Subjects;
using Microsoft.Msagl.Core.Geometry;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Draws state diagrams: in layers from the start or, where that would tangle the arrows, on a ring.</summary>
internal static class StateDiagram
{
    private const string Title = "State diagram";
    private const int MostStates = 60;
    private const int MostTransitions = 200;
    private const int MostOnRing = 14;
    private const double Margin = 14;
    private const double Widest = 900;

    /// <summary>True if the diagram can still be read when it is shrunk to the width of a page.</summary>
    public static bool FitsOnPage(ProcessCore core) => core.Size <= 25 && core.Graph.EntryCount <= 70;

    public static XElement Of(ProcessCore core, Func<int, string> nameOf) => Draw(Drawable(core, nameOf));

    /// <summary>The diagram of each phase, one below the other.</summary>
    public static XElement Of(MissionSubject mission) =>
        Svg.Stack(Title, [.. mission.Stages.Select((_, index) => OfPhase(mission, index))]);

    public static (string? Heading, XElement Picture) OfPhase(MissionSubject mission, int index)
    {
        var stage = mission.Stages[index];
        var diagram = Drawable(stage.Core, state => mission.StateNames[stage.Places[state]]);
        if (index > 0)
        {
            diagram = diagram with { States = [.. diagram.States.Select(state => state with { IsStart = false })] };
        }

        string length = stage.Duration is { } time ? $"{TextTable.Brief(time)} {mission.Units}" : "a jump";
        return ($"{index + 1}. {stage.Core.Info.Name ?? "Phase"}: {length}", Draw(diagram));
    }

    public static Placement Place(Diagram diagram)
    {
        int states = diagram.States.Length;
        bool fitsRing = states is >= 3 and <= MostOnRing;
        if (fitsRing && diagram.Arrows.Count(arrow => arrow.From != arrow.To) > 2.7 * states)
        {
            return RingPlacer.Place(diagram);
        }

        var sideways = LayerPlacer.Place(diagram, isSideways: true);
        var layers =
            sideways.Bounds.Width <= Widest
                ? sideways
                : new[] { sideways, LayerPlacer.Place(diagram, isSideways: false) }.MinBy(each => each.Bounds.Width)!;
        return HasMergedArrows(diagram, layers) ? RingPlacer.Place(diagram) : layers;
    }

    /// <summary>True if two opposite arrows run so close together at their middles that they look like one.</summary>
    public static bool HasMergedArrows(Diagram diagram, Placement placement)
    {
        var lines = diagram
            .Arrows.Zip(placement.Arrows)
            .ToDictionary(each => (each.First.From, each.First.To), each => each.Second.Line);
        return lines.Any(arrow =>
            arrow.Key.From < arrow.Key.To
            && lines.TryGetValue((arrow.Key.To, arrow.Key.From), out var opposite)
            && Distance(Middle(arrow.Value), opposite) < 5
        );
    }

    private static Point Middle(Point[] line)
    {
        double left = line.Zip(line.Skip(1)).Sum(piece => (piece.Second - piece.First).Length) / 2;
        foreach (var (start, end) in line.Zip(line.Skip(1)))
        {
            if ((end - start).Length > left)
            {
                return start + (left * (end - start).Normalize());
            }

            left -= (end - start).Length;
        }

        return line[^1];
    }

    private static double Distance(Point point, Point[] line) =>
        line.Zip(line.Skip(1))
            .Min(piece => (point - Point.ClosestPointAtLineSegment(point, piece.First, piece.Second)).Length);

    private static Diagram Drawable(ProcessCore core, Func<int, string> nameOf) =>
        core.Size <= MostStates && core.Graph.EntryCount <= MostTransitions
            ? Diagram.Of(core, nameOf)
            : throw new ModelException(
                FormattableString.Invariant(
                    $"With {core.Size:N0} states and {core.Graph.EntryCount:N0} transitions, a diagram could not be read. Use SaveReport or ToDot."
                )
            );

    private static XElement Draw(Diagram diagram)
    {
        var placement = Place(diagram);
        var bounds = placement.Bounds;
        List<XElement> parts = [];
        foreach (var (line, tip) in placement.Arrows.Concat(placement.Starts))
        {
            var side = 0.4 * (tip - line[^1]).Rotate90Ccw();
            Point[] head = [tip, line[^1] + side, line[^1] - side];
            parts.Add(Svg.Line(line.Select(OnPage)));
            parts.Add(Svg.Element("polygon", ("points", Svg.Points(head.Select(OnPage))), ("fill", Svg.LineColour)));
        }

        foreach (var (arrow, route) in diagram.Arrows.Zip(placement.Arrows))
        {
            var box = route.Label!.Value;
            var (x, y) = OnPage(box.LeftTop);
            parts.Add(Svg.Patch(x, y, box.Width, box.Height));
            parts.AddRange(
                arrow.Lines.Select(
                    (text, i) =>
                        Svg.Text(text, x + (box.Width / 2), y + ((i + 0.5) * Placement.LineHeight), Placement.LabelSize)
                )
            );
        }

        foreach (var (state, box) in diagram.States.Zip(placement.States))
        {
            var (x, y) = OnPage(box.LeftTop);
            parts.Add(Svg.Box(x, y, box.Width, box.Height, 10, state.IsDown));
            parts.Add(Svg.Text(state.Name, x + (box.Width / 2), y + (box.Height / 2), Placement.NameSize));
        }

        parts.AddRange(placement.Starts.Select(route => OnPage(route.Line[0])).Select(dot => Svg.Dot(dot.X, dot.Y)));
        return Svg.Picture(Title, bounds.Width + (2 * Margin), bounds.Height + (2 * Margin), parts);

        (double X, double Y) OnPage(Point point) => (point.X - bounds.Left + Margin, bounds.Top - point.Y + Margin);
    }
}
