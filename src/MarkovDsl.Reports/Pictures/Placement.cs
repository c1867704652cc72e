using Microsoft.Msagl.Core.DataStructures;
using Microsoft.Msagl.Core.Geometry;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Where an arrow runs.</summary>
/// <param name="Line">From its source up to the foot of its head.</param>
/// <param name="Tip">The tip of its head.</param>
internal sealed record Route(Point[] Line, Point Tip)
{
    public const double HeadLength = 9;

    /// <summary>The box of its text, if it has any.</summary>
    public Rectangle? Label { get; init; }
}

/// <summary>Where the parts of a state diagram lie. The vertical axis points up.</summary>
/// <param name="States">The box of each state.</param>
/// <param name="Arrows">The route of each arrow, in the diagram's order.</param>
/// <param name="Starts">For each start, the arrow from its dot.</param>
internal sealed record Placement(Rectangle[] States, Route[] Arrows, Route[] Starts)
{
    public const double NameSize = 14;
    public const double LabelSize = 12;
    public const double LineHeight = 15;

    public Rectangle Bounds =>
        new(
            States
                .Concat(Arrows.Select(route => route.Label).OfType<Rectangle>())
                .SelectMany(box => new[] { box.LeftTop, box.RightBottom })
                .Concat(Arrows.Concat(Starts).SelectMany(route => route.Line))
        );

    public static Size SizeOfState(string name) => new(Math.Max(56, Svg.Width(name, NameSize) + 24), 36);

    public static Size SizeOfLabel(string[] lines) =>
        new(lines.Max(line => Svg.Width(line, LabelSize)) + 4, lines.Length * LineHeight);
}
