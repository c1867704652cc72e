namespace MarkovDsl.Solvers.Varying;

/// <summary>One state's rates over one panel, for a simulator. Immutable.</summary>
internal sealed class HazardPiece
{
    /// <summary>No draw reaches a hazard of this much, and sums that go far beyond it would lose digits.</summary>
    private const double Certain = 1000;

    /// <summary>The series of the sum of the rates.</summary>
    private readonly double[] total = [];

    /// <summary>Copies what a fitter has just made of a row.</summary>
    public HazardPiece(RowFitter fitter, RowOutcome outcome)
    {
        (Start, End) = (fitter.Start, fitter.End);
        Fault = outcome == RowOutcome.Faulty ? fitter.Fault : null;
        IsInstant = fitter.IsInstant;
        Exits =
        [
            .. from fitted in fitter.Row.ToArray()
            where fitted.Factor != 0 && fitted.Term.Target != Term.Nowhere
            select (fitted.Term, fitted.Factor, fitter.Curves[fitted.Curve].Series),
        ];
        foreach (var (_, factor, series) in Exits)
        {
            Array.Resize(ref total, Math.Max(total.Length, series.Length));
            for (int k = 0; k < series.Length; k++)
            {
                total[k] += factor * series[k];
            }
        }

        Hazard = Fault is null ? Math.Max(0, HazardUntil(End)) : double.PositiveInfinity;
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>Why the row is not valid here, if it is not.</summary>
    public ModelException? Fault { get; }

    public bool IsInstant { get; }

    public (Term Term, double Factor, double[] Series)[] Exits { get; }

    /// <summary>The integral of all rates over the piece.</summary>
    public double Hazard { get; }

    /// <summary>The hazard as a cumulative table holds it.</summary>
    public double CappedHazard => Math.Min(Hazard, Certain);

    /// <summary>About the memory that it takes.</summary>
    public double Bytes => 200 + (8.0 * total.Length) + Exits.Sum(exit => exit.Series.Length > 1 ? 180 : 24);

    public double HazardUntil(double time) => Legendre.Integral(total, PositionOf(time), out _) * (End - Start) / 2;

    /// <summary>The time, not before a given one, at which the hazard since the start reaches a level.</summary>
    public double TimeOf(double level, double earliest)
    {
        if (Fault is not null || IsInstant)
        {
            return Math.Max(earliest, Math.BitIncrement(Start));
        }

        // Newton's method, which falls back on halving whenever it would leave the bracket.
        var (low, high) = (Math.Max(earliest, Start), End);
        double time = Math.Clamp(Start + ((End - Start) * (level / Hazard)), low, high);
        for (int iteration = 0; iteration < 100 && total.Length > 1; iteration++)
        {
            double excess = (Legendre.Integral(total, PositionOf(time), out double rate) * (End - Start) / 2) - level;
            if (Math.Abs(excess) <= 1e-10 * Math.Min(Hazard, 1 + level))
            {
                break;
            }

            (low, high) = excess < 0 ? (time, high) : (low, time);
            double next = time - (excess / rate);
            time = next > low && next < high ? next : low + ((high - low) / 2);
        }

        return time;
    }

    public void RatesAt(double time, Span<double> rates)
    {
        for (int i = 0; i < rates.Length; i++)
        {
            double course = 1;
            if (rates.Length > 1)
            {
                Legendre.Integral(Exits[i].Series, PositionOf(time), out course);
            }

            rates[i] = Math.Max(0, Exits[i].Factor * course);
        }
    }

    private double PositionOf(double time) => (2 * ((time - Start) / (End - Start))) - 1;
}
