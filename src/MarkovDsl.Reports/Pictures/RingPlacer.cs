using MarkovDsl.Edges.Files;
using Microsoft.Msagl.Core.DataStructures;
using Microsoft.Msagl.Core.Geometry;

namespace MarkovDsl.Reports.Pictures;

/// <summary>
/// Places states on a ring, for chains in which most lead to most. Every arrow bows to its own left, so that opposite
/// ones part, and carries its label on itself, near its source.
/// </summary>
internal sealed class RingPlacer
{
    private const int Samples = 80;
    private const int MostWidenings = 8;

    private readonly Diagram diagram;
    private readonly Rectangle[] boxes;
    private readonly Route[] routes;
    private readonly bool isCrowded;

    private RingPlacer(Diagram diagram, Size[] sizes, double radius)
    {
        this.diagram = diagram;
        boxes = [.. sizes.Select((size, state) => new Rectangle(size, radius * Outward(state)))];
        routes =
        [
            .. diagram.Arrows.Select(arrow =>
                arrow.From == arrow.To ? Loop(arrow.From, arrow.Lines) : Bow(arrow.From, arrow.To)
            ),
        ];

        // Short arrows have the least choice, so they choose first.
        List<Rectangle> taken =
        [
            .. boxes.Select(box => Padded(box, 12)),
            .. routes.Select(route => route.Label).OfType<Rectangle>(),
        ];
        foreach (
            int arrow in Enumerable
                .Range(0, routes.Length)
                .Where(i => routes[i].Label is null)
                .OrderBy(i => (routes[i].Tip - routes[i].Line[0]).Length)
        )
        {
            var label = BestLabel(arrow, taken);
            isCrowded |= taken.Exists(label.Intersects);
            taken.Add(Padded(label, 2));
            routes[arrow] = routes[arrow] with { Label = label };
        }
    }

    public static Placement Place(Diagram diagram)
    {
        Size[] sizes = [.. diagram.States.Select(state => Placement.SizeOfState(state.Name))];
        double radius = Math.Max(
            sizes.Length * (sizes.Max(size => size.Width) + 90) / Math.Tau,
            100 + (4.5 * diagram.Arrows.Length)
        );
        var ring = new RingPlacer(diagram, sizes, radius);
        for (int widening = 0; ring.isCrowded && widening < MostWidenings; widening++)
        {
            ring = new(diagram, sizes, radius *= 1.12);
        }

        var starts = Enumerable.Range(0, sizes.Length).Where(state => diagram.States[state].IsStart);
        return new(ring.boxes, ring.routes, [.. starts.Select(ring.Start)]);
    }

    private static Rectangle Padded(Rectangle box, double margin)
    {
        box.Pad(margin);
        return box;
    }

    /// <summary>The point at which a ray from a box's centre leaves it.</summary>
    private static Point Rim(Rectangle box, Point direction) =>
        box.Center
        + (direction / Math.Max(2 * Math.Abs(direction.X) / box.Width, 2 * Math.Abs(direction.Y) / box.Height));

    /// <summary>The cubic Bézier curve of four points, stopped short for its head.</summary>
    private static Route Curve(Point start, Point first, Point second, Point tip)
    {
        var foot = tip + (Route.HeadLength * (second - tip).Normalize());
        var line =
            from step in Enumerable.Range(0, Samples + 1)
            let t = (double)step / Samples
            let s = 1 - t
            select (s * s * s * start) + (3 * s * s * t * first) + (3 * s * t * t * second) + (t * t * t * foot);
        return new([.. line], tip);
    }

    /// <summary>The first state lies at the left, and the others follow clockwise.</summary>
    private Point Outward(int state) => new Point(-1, 0).Rotate(-Math.Tau * state / diagram.States.Length);

    private Route Bow(int source, int target)
    {
        var along = boxes[target].Center - boxes[source].Center;
        var (leaving, arriving) = (along.Normalize().Rotate(0.17), -along.Normalize().Rotate(-0.17));
        var (start, tip) = (Rim(boxes[source], leaving), Rim(boxes[target], arriving));
        double reach = (tip - start).Length / 3;
        return Curve(start, start + (reach * leaving), tip + (reach * arriving), tip);
    }

    private Route Loop(int state, string[] lines)
    {
        var (leaving, arriving) = (Outward(state).Rotate(0.4), Outward(state).Rotate(-0.4));
        var (start, tip) = (Rim(boxes[state], leaving), Rim(boxes[state], arriving));
        var route = Curve(start, start + (44 * leaving), tip + (44 * arriving), tip);
        var label = new Rectangle(Placement.SizeOfLabel(lines), route.Line[Samples / 2]);
        label.Center = Rim(Padded(label, 4), Outward(state));
        return route with { Label = label };
    }

    private Route Start(int state)
    {
        var direction = Outward(state).Rotate(1.1);
        var tip = Rim(boxes[state], direction);
        return new([tip + (34 * direction), tip + (Route.HeadLength * direction)], tip);
    }

    /// <summary>The place on an arrow that hides no box, then the fewest other arrows, and then is near the source.</summary>
    private Rectangle BestLabel(int arrow, List<Rectangle> taken)
    {
        var size = Placement.SizeOfLabel(diagram.Arrows[arrow].Lines);
        int best = Enumerable
            .Range(Samples / 10, 7 * Samples / 10)
            .MinBy(step =>
            {
                var label = LabelAt(step);
                var around = Padded(label, 2);
                int crossed = routes.Count(route => Array.Exists(route.Line, point => around.Contains(point)));
                return (1000 * taken.Count(label.Intersects)) + (Samples * crossed) + Math.Abs(step - (Samples / 3));
            });
        return LabelAt(best);

        Rectangle LabelAt(int step) => new(size, routes[arrow].Line[step]);
    }
}
