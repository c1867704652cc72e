namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>Counts the work of <see cref="KrylovSolver"/>, and stops it where its pace shows that it would take hours.</summary>
/// <param name="problem">The question.</param>
/// <param name="context">The caller's options.</param>
/// <param name="givesUp">Tells from the operations so far whether another method should take over.</param>
internal sealed class KrylovWork(TransientProblem problem, SolveContext context, Func<double, bool> givesUp)
{
    public const string Stage = "Following a stiff chain";

    private const string Advice =
        "Its distribution keeps changing fast, as in a long, regular cycle or a very long queue that fills. Try a shorter horizon, SteadyState() or a looser Tolerance.";

    /// <summary>The passes over the matrix that a stretch usually takes.</summary>
    private const double PassesPerStretch = 700;

    private readonly WorkMeter meter = new(Stage, Advice, context);
    private readonly double usual = Estimate(problem);
    private readonly double opening = Stretches.OpeningTime(problem);
    private (double Operations, double Time) mark;
    private long pieces;

    public double Operations => meter.Operations;

    /// <summary>How far the present run has come.</summary>
    public double Time { get; set; }

    /// <summary>Whether mass that fades is what keeps the stretches short. That ends when it is below the floor.</summary>
    public bool IsFading { get; set; }

    private double End => problem.Horizons[^1].Time;

    /// <summary>The operations that a question usually takes.</summary>
    public static double Estimate(TransientProblem problem)
    {
        double stretches = Math.Log(problem.Horizons[^1].Time / Stretches.OpeningTime(problem), Stretches.Growth + 1);
        double pass = problem.Rates.EntryCount + (4.0 * problem.Rates.Size) + 1e4;
        return PassesPerStretch * pass * Math.Clamp(1 + stretches, 1, 10);
    }

    public void Count(double operations)
    {
        // Progress is in the logarithm of time, as the work is.
        double done = Math.Log(1 + (Time / opening)) / Math.Log(1 + (End / opening));
        meter.Count(operations, ++pieces, double.IsFinite(done) ? Math.Min(1, done) : 0);
        if (givesUp(Operations))
        {
            throw Stuck();
        }

        if (Time > 0 && Operations > Math.Max(2 * mark.Operations, 2 * WorkMeter.OperationsPerSecond))
        {
            JudgePace();
        }
    }

    public SolverException Stuck() =>
        new(
            FormattableString.Invariant(
                $"{Stage} came to time {Time:G3} of {End:G3} in {Operations:0.0e+0} operations, and no further. {Advice}"
            )
        );

    /// <summary>Where the stretches cannot grow, the work rises as a power of time, which each doubling of it shows.</summary>
    private void JudgePace()
    {
        if (mark.Time > 0 && Operations > 4 * usual && Time >= mark.Time)
        {
            double power = Math.Min(1, Math.Log(Operations / mark.Operations) / Math.Log(Time / mark.Time));
            double needed = Operations * Math.Pow(End / Time, power);
            if (needed > WorkMeter.MostOperations && !IsFading)
            {
                throw WorkMeter.TooLong(Stage, needed, Advice);
            }
        }

        mark = (Operations, Time);
    }
}
