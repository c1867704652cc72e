using MarkovDsl.Edges.Files;
using Microsoft.Msagl.Core.DataStructures;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Places states in layers by their distance from the start, which suits most chains.</summary>
internal static class LayerPlacer
{
    public static Placement Place(Diagram diagram, bool isSideways)
    {
        var graph = new GeometryGraph();
        Node[] nodes = [.. diagram.States.Select(state => Box(Placement.SizeOfState(state.Name)))];
        var dot = new Node(CurveFactory.CreateCircle(5, default));
        Edge[] starts =
        [
            .. nodes.Where((_, state) => diagram.States[state].IsStart).Select(node => Forward(dot, node)),
        ];

        // The layout keeps edges pointing one way, so those that lead back towards the start are handed to it reversed.
        int[] depths = Depths(diagram);
        List<Edge> arrows = [];
        foreach (var (from, to, lines) in diagram.Arrows)
        {
            bool isBack = (depths[from], from).CompareTo((depths[to], to)) > 0;
            var edge = isBack ? Backward(nodes[to], nodes[from]) : Forward(nodes[from], nodes[to]);
            var size = Placement.SizeOfLabel(lines);
            edge.Label = new(size.Width + 6, size.Height + 4, edge) { UserData = size };
            arrows.Add(edge);
        }

        Array.ForEach([.. nodes, .. starts.Take(1).Select(edge => edge.Source)], graph.Nodes.Add);
        Array.ForEach([.. starts, .. arrows], graph.Edges.Add);
        var settings = new SugiyamaLayoutSettings
        {
            NodeSeparation = 32,
            LayerSeparation = 44,
            RandomSeedForOrdering = 1,
            Transformation = PlaneTransformation.Rotation(isSideways ? Math.PI / 2 : 0),
        };
        new LayeredLayout(graph, settings).Run();
        return new(
            [.. nodes.Select(node => node.BoundingBox)],
            [.. arrows.Select(RouteOf)],
            [.. starts.Select(RouteOf)]
        );
    }

    private static Node Box(Size size) =>
        new(CurveFactory.CreateRectangleWithRoundedCorners(size.Width, size.Height, 10, 10, default));

    private static Edge Forward(Node source, Node target) =>
        new(source, target) { EdgeGeometry = { TargetArrowhead = new() { Length = Route.HeadLength } } };

    private static Edge Backward(Node source, Node target) =>
        new(source, target) { EdgeGeometry = { SourceArrowhead = new() { Length = Route.HeadLength } } };

    private static int[] Depths(Diagram diagram)
    {
        int[] depths = [.. diagram.States.Select(state => state.IsStart ? 0 : diagram.States.Length)];
        for (int round = 0; round < depths.Length; round++)
        {
            foreach (var (from, to, _) in diagram.Arrows)
            {
                depths[to] = Math.Min(depths[to], depths[from] + 1);
            }
        }

        return depths;
    }

    private static Route RouteOf(Edge edge)
    {
        var pieces = edge.Curve is Curve whole ? whole.Segments : [edge.Curve];
        var points = pieces.SelectMany(piece =>
        {
            int parts = piece is LineSegment ? 1 : 12;
            return Enumerable
                .Range(0, parts + 1)
                .Select(i => piece[double.Lerp(piece.ParStart, piece.ParEnd, (double)i / parts)]);
        });
        Route route = edge.EdgeGeometry.TargetArrowhead is { } head
            ? new([.. points], head.TipPosition)
            : new([.. points.Reverse()], edge.EdgeGeometry.SourceArrowhead.TipPosition);
        return route with { Label = edge.Label is { UserData: Size size } label ? new(size, label.Center) : null };
    }
}
