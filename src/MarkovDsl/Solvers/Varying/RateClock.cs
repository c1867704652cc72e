namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// The variable that a march steps in on one piece between breakpoints, and the rates per unit of it. It is the time
/// since the piece began or, if a rate is unbounded there, the logarithm of that, in which a power law is smooth.
/// </summary>
internal sealed class RateClock
{
    /// <summary>A singular start is bridged in one step for as long as its hazard stays below this.</summary>
    private const double HeadHazard = 1e-12;

    private readonly VaryingMatrix matrix;
    private readonly double start;

    public RateClock(VaryingMatrix matrix, double start, double end, double span)
    {
        (this.matrix, this.start, End) = (matrix, start, end);
        double length = Math.Min(span, end - start),
            first = Math.BitIncrement(start);
        double near = Math.Min(Math.Max(start + (1e-9 * length), first), end);
        IsLogarithmic =
            near > first
            && Enumerable
                .Range(0, matrix.Count)
                .Any(i =>
                    !(matrix.Probe(i, first) <= 2 * Math.Max(matrix.Probe(i, near), 1e-300))
                    && !(matrix.Probe(i, first) < 0)
                );
        if (IsLogarithmic)
        {
            double shortest = Math.Min(Math.Max(1e-280, 1e-7 * start), 1e-3 * length);
            HeadLength = Math.Max(1e-12 * length, shortest);
            for (double head = HeadLength; head > shortest; head /= 16)
            {
                double hazard = head * Enumerable.Range(0, matrix.Count).Sum(i => matrix.Probe(i, start + head));
                HeadLength = hazard > HeadHazard ? Math.Max(head / 16, shortest) : HeadLength;
            }
        }
    }

    public bool IsLogarithmic { get; }

    /// <summary>No rate is read at or after this time.</summary>
    public double End { get; set; }

    /// <summary>The time at a singular start that is bridged with mean rates; else 0.</summary>
    public double HeadLength { get; }

    public double PositionAt(double time) => IsLogarithmic ? Math.Log(time - start) : time - start;

    public double TimeAt(double position) => start + (IsLogarithmic ? Math.Exp(position) : position);

    /// <summary>Writes the rates, read strictly inside the piece, and gives the time since it began and how fast that runs.</summary>
    public (double Offset, double Speed) Read(double position, double[] rates)
    {
        double time = Math.Min(
            Math.Max(TimeAt(position), Math.BitIncrement(start)),
            Math.Max(Math.BitDecrement(End), start)
        );
        matrix.Read(time, rates);
        return IsLogarithmic ? (time - start, time - start) : (position, 1);
    }

    /// <summary>The mean of each rate over the head, taken as the power law c s^-a through two of its values.</summary>
    public double[] MeanRates()
    {
        var (inner, outer) = (new double[matrix.Count], new double[matrix.Count]);
        matrix.Read(start + (HeadLength / 16), inner);
        matrix.Read(start + HeadLength, outer);
        for (int i = 0; i < outer.Length; i++)
        {
            double power = inner[i] > 0 && outer[i] > 0 ? Math.Log(inner[i] / outer[i], 16) : 0;
            outer[i] =
                power < 0.999
                    ? outer[i] / (1 - power)
                    : throw new ModelException(
                        FormattableString.Invariant(
                            $"A rate grows like 1/t or faster towards time {start}, so it has no finite integral there. "
                        ) + "Start later, with StartingAt."
                    );
        }

        return outer;
    }
}
