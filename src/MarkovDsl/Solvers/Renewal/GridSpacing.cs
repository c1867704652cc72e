namespace MarkovDsl.Solvers.Renewal;

/// <summary>Chooses the coarsest grid for the renewal equations.</summary>
internal static class GridSpacing
{
    private const int LeastCells = 256;

    /// <summary>No finer grid than this is taken just to have the corners on its points.</summary>
    private const int MostCellsForCorners = 1 << 16;

    /// <summary>A number of cells that has fixed times and ends of densities on its points, and blurs no cycle.</summary>
    public static long FirstCells(HoldingLaw law, double horizon, long mostCells)
    {
        var ends = law
            .Races.SelectMany(race => race.Clocks)
            .SelectMany(clock => new[] { clock.Time.Minimum, clock.Time.Maximum });
        var corners = law.Races.Select(race => race.Deadline.Time).Concat(ends);
        long cells = 1;
        foreach (double corner in corners.Where(time => time > 0 && time < horizon).Distinct())
        {
            double place = corner / horizon * cells;
            cells *= Enumerable
                .Range(1, (int)(MostCellsForCorners / cells))
                .FirstOrDefault(factor => IsWhole(place * factor), 1);
        }

        double widest = WidestCell(law, horizon);
        while (cells < LeastCells || (horizon / cells > widest && cells < mostCells))
        {
            cells *= 2;
        }

        return cells;

        static bool IsWhole(double place) => Math.Abs(place - Math.Round(place)) < 1e-13 * place;
    }

    /// <summary>The widest cell that does not damp a nearly regular cycle which is still beating at the horizon.</summary>
    private static double WidestCell(HoldingLaw law, double horizon)
    {
        double[] means = [.. law.Moments(1).Zip(law.Chances, (moment, chance) => moment / chance)];
        double[] spreads =
        [
            .. law.Moments(2)
                .Select((moment, i) => Math.Sqrt(Math.Max(0, (moment / law.Chances[i]) - (means[i] * means[i])))),
        ];
        double widest = double.PositiveInfinity;
        foreach (
            int regular in Enumerable.Range(0, means.Length).Where(i => spreads[i] < means[i] / 2 && means[i] < horizon)
        )
        {
            // The least spread that a way back to the source must pick up, in the cycles of which this is the longest part.
            var back = new double[law.Size];
            Array.Fill(back, double.PositiveInfinity);
            back[law.To[regular]] = spreads[regular];
            for (bool changed = true; changed;)
            {
                changed = false;
                for (int i = 0; i < means.Length; i++)
                {
                    double spread = Math.Max(back[law.From[i]], spreads[i]);
                    if (means[i] <= means[regular] && spread < back[law.To[i]])
                    {
                        (back[law.To[i]], changed) = (spread, true);
                    }
                }
            }

            double cycles = horizon / means[regular],
                blur = back[law.From[regular]];
            double fading =
                cycles * (Math.Pow(2 * Math.PI * blur / means[regular], 2) / 2 - Math.Log(law.Chances[regular]));
            widest =
                fading < 100 && blur < means[regular] / 2
                    ? Math.Min(widest, Math.Max(blur, means[regular] * Math.Sqrt(0.3 / cycles)))
                    : widest;
        }

        return widest;
    }
}
