using MarkovDsl.Solvers.LongRun;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Follows a time-varying chain forward. All that it tracks lies in one vector: the distribution, the discounted time
/// in each state, the discounted firings of each transition, and the first two moments of the elapsed time at which
/// the target is entered.
/// </summary>
internal abstract class March
{
    protected March(VaryingMatrix matrix, double[] start, double origin)
    {
        (Matrix, Origin, Time) = (matrix, origin, origin);
        Vector = new double[(2 * matrix.Size) + matrix.Count + 2];
        start.CopyTo(Vector, 0);
    }

    public double Origin { get; }

    public double Time { get; protected set; }

    public long Steps { get; protected set; }

    /// <summary>Weights are exp(-rate t), or (1 + rate)^-k in steps, with t and k the global time.</summary>
    public double DiscountRate { get; init; }

    /// <summary>1 for each state whose entries are timed, else 0; or null.</summary>
    public double[]? Target { get; init; }

    /// <summary>The elapsed time about which the second moment is taken. About the mean, nothing cancels.</summary>
    public double Centre { get; init; }

    /// <summary>How many times the tolerance the coming steps may err by, if they would otherwise be very many.</summary>
    public double Slack { get; set; } = 1;

    public double[] Mass => Vector[..Matrix.Size];

    public double[] Occupancy => Vector[Matrix.Size..FiredAt];

    public double[] Fired => Vector[FiredAt..^2];

    public (double First, double Second) Moments => (Vector[^2], Vector[^1]);

    public abstract Accuracy Accuracy { get; }

    protected VaryingMatrix Matrix { get; }

    protected double[] Vector { get; }

    protected int FiredAt => 2 * Matrix.Size;

    /// <summary>Moves on to a time.</summary>
    /// <param name="time">Not before the present.</param>
    /// <param name="span">The length of the whole question, of which no step takes more than a small part.</param>
    /// <param name="tick">Called now and then, to report and to stop.</param>
    public abstract void AdvanceTo(double time, double span, Action tick);

    /// <summary>Books one transition's firings, which end at an elapsed time.</summary>
    protected void Book(Span<double> vector, int transition, double firings, double weight, double elapsed)
    {
        vector[FiredAt + transition] += weight * firings;
        if (Target is not null)
        {
            double hits = Target[Matrix.To[transition]] * firings;
            vector[^2] += hits * elapsed;
            vector[^1] += hits * (elapsed - Centre) * (elapsed - Centre);
        }
    }
}
