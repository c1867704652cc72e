namespace MarkovDsl.Solvers;

/// <summary>
/// The last resort for a chain that is too large to square and too stiff to step: the implicit method of time-varying
/// chains, which is affordable if its states can be eliminated with little fill.
/// </summary>
internal static class ImplicitSteps
{
    private const double MostWork = 1e8;

    public static bool CanSolve(TransientProblem problem, SolveContext context) =>
        !problem.IsDiscrete
        && problem.Moves.Size < MostWork / 1000
        && EliminationPlan.Make(Linked(problem.Moves), 10 * MostWork, context) is { } plan
        && plan.Entries * (double)plan.LargestFront < MostWork;

    public static Solution[] Solve(TransientProblem problem, SolveContext context)
    {
        var (moves, rates) = (problem.Moves, problem.Moves.Rates.ToArray());
        var matrix = new VaryingMatrix(
            moves.Size,
            moves.Sources(),
            moves.Columns,
            (_, into) => rates.CopyTo(into, 0),
            (i, _) => rates[i],
            []
        );
        double last = problem.Horizons[^1].Time,
            fastest = rates.Max();
        for (double smallest = 1e-14; ;)
        {
            var clock = new WorkClock(
                "Taking implicit steps",
                "Try a shorter horizon, SteadyState() or MeanTimeToFailure().",
                context
            );
            var march = new ExtrapolationMarch(matrix, problem.Start, 0, context.Tolerance / 10)
            {
                DiscountRate = problem.DiscountRate,
                Smallest = smallest,
            };
            var solutions = Array.ConvertAll(
                problem.Horizons,
                horizon =>
                {
                    // Steps lengthen as time passes, so progress is measured in its logarithm.
                    march.AdvanceTo(
                        horizon.Time,
                        1000 * last,
                        () =>
                            clock.Tick(
                                march.Steps,
                                Math.Log(1 + (march.Time * fastest)) / Math.Log(1 + (last * fastest))
                            )
                    );
                    return new Solution(problem.Accumulate ? march.Occupancy : march.Mass, march.Accuracy);
                }
            );
            double least = solutions
                .Zip(problem.Horizons)
                .Where(each => each.Second.Time > 0)
                .Min(each => problem.LeastFigure(each.First.Values) / (problem.Accumulate ? each.Second.Time : 1));
            if (least >= smallest * moves.Size || smallest <= 1e-280)
            {
                return solutions;
            }

            smallest = Math.Max(least / moves.Size / 100, 1e-280);
        }
    }

    /// <summary>The chain with each state also tied to a new one, since a plan needs a connected graph.</summary>
    private static RateMatrix Linked(RateMatrix moves) =>
        new(
            [.. moves.RowStart, moves.EntryCount + moves.Size],
            [.. moves.Columns, .. Enumerable.Range(0, moves.Size)],
            new double[moves.EntryCount + moves.Size]
        );
}
