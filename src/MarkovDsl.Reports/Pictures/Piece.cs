using System.Xml.Linq;

namespace MarkovDsl.Reports.Pictures;

/// <summary>A piece of a block diagram. Its wire enters at the left and leaves at the right, at half its height.</summary>
/// <param name="Width">Its width.</param>
/// <param name="Height">Its height.</param>
/// <param name="Draw">Draws it, given where its wire enters.</param>
internal sealed record Piece(double Width, double Height, Func<double, double, IEnumerable<XElement>> Draw)
{
    private const double Gap = 22;
    private const double RowGap = 12;

    public static Piece Wire { get; } = new(Gap, RowGap, (x, y) => [Svg.Line((x, y), (x + Gap, y))]);

    /// <summary>A component's box, with a line of small print. Those of several copies are drawn as a pile.</summary>
    public static Piece Box(string name, string? note, bool isPile = false)
    {
        double width = Math.Max(Svg.Width(name, 14), Svg.Width(note ?? "", 11)) + 24;
        double height = note is null ? 34 : 46;
        int[] shifts = isPile ? [6, 3, 0] : [0];
        return new(width + shifts[0], height + (2 * shifts[0]), (x, y) =>
            [
                .. shifts.Select(shift => Svg.Box(x + shift, y - (height / 2) - shift, width, height, 2)),
                Svg.Text(name, x + (width / 2), note is null ? y : y - 7, 14),
                .. note is null ? [] : new[] { Svg.Text(note, x + (width / 2), y + 11, 11) },
            ]
        );
    }

    /// <summary>A piece in a dashed frame, under a word that says how to read it.</summary>
    public static Piece Framed(string word, Piece inner) =>
        new(inner.Width + Gap, inner.Height + 40, (x, y) =>
            [
                Svg.Element(
                    "rect",
                    ("x", x + 3),
                    ("y", y - (inner.Height / 2) - 19),
                    ("width", inner.Width + Gap - 6),
                    ("height", inner.Height + 28),
                    ("fill", "none"),
                    ("stroke", Svg.LineColour),
                    ("stroke-dasharray", "4 3")
                ),
                Svg.Text(word, x + 8, y - (inner.Height / 2) - 10, 11, ("text-anchor", "start")),
                .. inner.Between(x, x + inner.Width + Gap, y),
            ]
        );

    public static Piece Series(IReadOnlyList<Piece> pieces) =>
        pieces
            .Skip(1)
            .Aggregate(pieces[0], (first, next) =>
                new(first.Width + Gap + next.Width, Math.Max(first.Height, next.Height), (x, y) =>
                    [.. first.Draw(x, y), .. Wire.Draw(x + first.Width, y), .. next.Draw(x + first.Width + Gap, y)]
                )
            );

    /// <summary>Branches one above the other. A vote, such as "2/3", stands in a circle where they join.</summary>
    public static Piece Parallel(IReadOnlyList<Piece> branches, string? vote)
    {
        double span = branches.Max(branch => branch.Width) + (1.5 * Gap);
        double height = branches.Sum(branch => branch.Height + RowGap) - RowGap;
        double radius = vote is null ? 0 : Math.Max(16, (Svg.Width(vote, 12) / 2) + 5);
        return new(span + (vote is null ? 0 : (2 * radius) + 10), Math.Max(height, 2 * radius), Draw);

        IEnumerable<XElement> Draw(double x, double y)
        {
            double[] levels = Levels(branches, y - (height / 2), RowGap);
            List<XElement> parts =
            [
                Svg.Line((x, levels[0]), (x, levels[^1])),
                Svg.Line((x + span, levels[0]), (x + span, levels[^1])),
                .. branches.Zip(levels).SelectMany(each => each.First.Between(x, x + span, each.Second)),
            ];
            if (vote is not null)
            {
                double centre = x + span + 10 + radius;
                parts.Add(Svg.Line((x + span, y), (centre, y)));
                parts.Add(
                    Svg.Element(
                        "circle",
                        ("cx", centre),
                        ("cy", y),
                        ("r", radius),
                        ("fill", "#fff"),
                        ("stroke", Svg.LineColour)
                    )
                );
                parts.Add(Svg.Text(vote, centre, y, 12));
            }

            return parts;
        }
    }

    /// <summary>A whole diagram of pieces in series. They are broken into rows that fit a page.</summary>
    public static XElement Picture(string title, IEnumerable<Piece> pieces, double widest)
    {
        List<Piece> rows = [];
        foreach (var piece in pieces)
        {
            if (rows.Count > 0 && Series([rows[^1], piece]) is var longer && longer.Width <= widest)
            {
                rows[^1] = longer;
            }
            else
            {
                rows.Add(piece);
            }
        }

        const double Left = 14;
        double[] levels = Levels(rows, RowGap, 2 * RowGap);
        List<XElement> parts = [Svg.Dot(Left, levels[0])];
        foreach (var (index, row) in rows.Index())
        {
            var (y, right) = (levels[index], Left + row.Width + (2 * Gap));
            double below = y + (row.Height / 2) + RowGap;
            parts.AddRange(row.Between(Left, right, y));
            parts.Add(
                index == rows.Count - 1
                    ? Svg.Dot(right, y)
                    : Svg.Line((right, y), (right, below), (Left, below), (Left, levels[index + 1]))
            );
        }

        return Svg.Picture(
            title,
            rows.Max(row => row.Width) + (2 * (Left + Gap)),
            levels[^1] + (rows[^1].Height / 2) + RowGap,
            parts
        );
    }

    /// <summary>The height of each piece's wire, when they lie one below the other.</summary>
    private static double[] Levels(IReadOnlyList<Piece> pieces, double top, double gap)
    {
        var levels = new double[pieces.Count];
        foreach (var (index, piece) in pieces.Index())
        {
            levels[index] = top + (piece.Height / 2);
            top += piece.Height + gap;
        }

        return levels;
    }

    /// <summary>Draws it midway on a longer wire.</summary>
    private IEnumerable<XElement> Between(double left, double right, double y)
    {
        double x = (left + right - Width) / 2;
        return [Svg.Line((left, y), (x, y)), Svg.Line((x + Width, y), (right, y)), .. Draw(x, y)];
    }
}
