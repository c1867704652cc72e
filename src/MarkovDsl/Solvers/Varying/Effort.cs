namespace MarkovDsl.Solvers.Varying;

/// <summary>Counts the work of one question about varying rates, which comes in very small pieces.</summary>
/// <param name="advice">What to try if the question is refused.</param>
/// <param name="context">The caller's options.</param>
internal sealed class Effort(string advice, SolveContext context)
{
    /// <summary>The work between two looks at the meter.</summary>
    private const double Batch = 2e5;

    /// <summary>
    /// The first steps are short, and grow by leaps. Their pace says nothing of the rest until there have been so many,
    /// or until they have taken so much work.
    /// </summary>
    private const double TrialSteps = 2000;

    private const double TrialOperations = 3e10;

    private WorkMeter? meter;
    private double counted;

    public double Operations { get; private set; }

    public long Steps { get; set; }

    /// <summary>The share of the question that is done, or null if it has no known end.</summary>
    public double? Fraction { get; set; }

    /// <summary>The work at which a question without an end is given up.</summary>
    public double Budget { get; set; } = double.PositiveInfinity;

    /// <summary>The refusal that is then thrown.</summary>
    public Func<SolverException> Refusal { get; set; } = () => new(advice);

    public void Count(double operations)
    {
        Operations += operations;
        if (Operations - counted >= Batch)
        {
            Report();
        }
    }

    public void Report()
    {
        bool isJudged = Operations >= WorkMeter.OperationsPerSecond / 2;
        bool isOnTrial = Steps < TrialSteps && Operations < TrialOperations;
        meter ??= new("Following the rates", advice, context);
        meter.Count(Operations - counted, Steps, isJudged && isOnTrial ? null : Fraction);
        counted = Operations;
        if (Operations > Budget)
        {
            throw Refusal();
        }
    }
}
