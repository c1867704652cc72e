using MathNet.Numerics.Integration;

namespace MarkovDsl.Solvers.Renewal;

/// <summary>
/// The chance that a clock wins its race within one cell of a grid, and that chance weighted by the place in the cell,
/// from 0 to 1, and by its square. All three come from one adaptive Gauss-Legendre rule in the logarithm of the time,
/// on the pieces between the race's marks. The error is held against the whole cell, so a piece that holds next to
/// nothing is not refined.
/// </summary>
internal readonly record struct CellMoments(double Mass, double Offset, double Square)
{
    private const double Tolerance = 1e-11;

    /// <summary>No cell is refined for an error below this, which no answer shows.</summary>
    private const double Negligible = 1e-25;

    private const int MostHalvings = 12;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    public static CellMoments operator +(CellMoments a, CellMoments b) =>
        new(a.Mass + b.Mass, a.Offset + b.Offset, a.Square + b.Square);

    /// <summary>For a cell in which the density is smooth and nearly flat, by the rule of three points.</summary>
    public static CellMoments OfSmooth(Race race, int clock, double left, double width)
    {
        double node = Math.Sqrt(0.15);
        double before = race.Density(clock, left + ((0.5 - node) * width));
        double after = race.Density(clock, left + ((0.5 + node) * width));
        double mass = width * ((5 * (before + after)) + (8 * race.Density(clock, left + (width / 2)))) / 18;
        double offset = (mass / 2) + (width * node * 5 * (after - before) / 18);
        return new(mass, offset, offset - (mass / 4) + (width * node * node * 5 * (before + after) / 18));
    }

    /// <summary>For a cell in which the density may be steep, infinite or cut off.</summary>
    public static CellMoments OfSteep(Race race, int clock, double left, double width)
    {
        if (race.Clocks[clock].Time.HasPole)
        {
            return new(Expect(0), Expect(1), Expect(2));
        }

        var pieces = race.Pieces(left, left + width)
            .Select(piece => (piece.From, piece.To, Rough: Apply(piece.From, piece.To)))
            .ToList();
        double allowed = (Tolerance * pieces.Sum(piece => piece.Rough.Mass)) + Negligible;
        var total = new CellMoments(left == 0 ? race.EarliestMass(clock) : 0, 0, 0);
        foreach (var (from, to, rough) in pieces)
        {
            total += Refined(from, to, rough, MostHalvings);
        }

        return total;

        double Expect(int order) =>
            race.Expect(clock, t => Math.Pow(Math.Max(0, t - left) / width, order), left, left + width);

        CellMoments Refined(double from, double to, CellMoments rough, int halvings)
        {
            double middle = Math.Sqrt(from) * Math.Sqrt(to);
            var (first, second) = (Apply(from, middle), Apply(middle, to));
            var fine = first + second;
            double gap = Math.Max(Math.Abs(fine.Mass - rough.Mass), Math.Abs(fine.Offset - rough.Offset));
            return gap <= allowed || halvings == 0
                ? fine
                : Refined(from, middle, first, halvings - 1) + Refined(middle, to, second, halvings - 1);
        }

        CellMoments Apply(double from, double to)
        {
            double length = Math.Log(to / from);
            CellMoments sum = default;
            for (int node = 0; node < Rule.Order; node++)
            {
                double t = from * Math.Exp(length * Rule.GetAbscissa(node));
                double mass = Rule.GetWeight(node) * length * t * race.Density(clock, t);
                double place = (t - left) / width;
                sum += new CellMoments(mass, mass * place, mass * place * place);
            }

            return sum;
        }
    }
}
