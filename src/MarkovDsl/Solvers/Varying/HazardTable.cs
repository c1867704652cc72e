namespace MarkovDsl.Solvers.Varying;

/// <summary>One state's cumulative hazard over consecutive pieces of time. Immutable.</summary>
internal sealed class HazardTable
{
    private readonly HazardPiece[] pieces;
    private readonly double[] ends;

    /// <summary>The hazard up to the end of each piece.</summary>
    private readonly double[] cumulative;

    public HazardTable(HazardPiece[] pieces)
    {
        this.pieces = pieces;
        ends = Array.ConvertAll(pieces, piece => piece.End);
        cumulative = new double[pieces.Length];
        for (int i = 0; i < pieces.Length; i++)
        {
            cumulative[i] = pieces[i].CappedHazard + (i > 0 ? cumulative[i - 1] : 0);
        }
    }

    /// <summary>When the hazard since a time reaches a draw, or the row turns faulty, and in which piece; or never.</summary>
    public (double Time, HazardPiece? Piece) Leave(double now, double draw)
    {
        int index = FirstAbove(ends, now);
        if (index == pieces.Length)
        {
            return (double.PositiveInfinity, null);
        }

        var piece = pieces[index];
        double level = piece.IsInstant ? 0 : piece.HazardUntil(now) + draw;
        if (level >= piece.Hazard)
        {
            level += cumulative[index] - piece.Hazard;
            index = Math.Max(index + 1, FirstAbove(cumulative, level));
            if (index == pieces.Length)
            {
                return (double.PositiveInfinity, null);
            }

            (piece, level) = (pieces[index], level - cumulative[index - 1]);
        }

        return (piece.TimeOf(level, now), piece);
    }

    private static int FirstAbove(double[] ascending, double value)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = ascending[middle] > value ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
