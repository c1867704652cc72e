using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// Uniformization (Jensen, 1953): with q at least every exit rate, P = I + Q/q is a transition matrix, and the answer
/// at each horizon is a weighted sum of the iterates x P^k. In discrete time P is the chain itself.
/// </summary>
internal static class Uniformization
{
    public static double EstimateSeconds(TransientProblem problem) =>
        2e-9 * (problem.Moves.EntryCount + problem.Moves.Size + 20.0) * problem.Horizons[^1].Time * Rate(problem);

    public static Solution[] Solve(
        TransientProblem problem, SolveContext context, double budgetSeconds = SolveContext.LongestWork)
    {
        double seconds = EstimateSeconds(problem);
        if (seconds > budgetSeconds)
        {
            throw new SolverException(FormattableString.Invariant(
                $"Uniformization would take about {seconds:G2} seconds. Try a shorter horizon, or the long run."));
        }

        var moves = problem.Moves;
        double rate = Rate(problem);
        var weights = Array.ConvertAll(problem.Horizons, horizon => StepWeights.For(problem, horizon, rate));
        var sums = Array.ConvertAll(weights, _ => new double[moves.Size]);
        double[] current = [.. problem.Start], next = new double[moves.Size];
        long step = 0;
        for (; Array.Exists(weights, series => series.From(step) > 0); step++)
        {
            if (step % 64 == 0)
            {
                context.Report("Stepping", step);
            }

            for (int h = 0; h < sums.Length; h++)
            {
                double weight = weights[h].At(step);
                for (int i = 0; weight > 0 && i < current.Length; i++)
                {
                    sums[h][i] += weight * current[i];
                }
            }

            Array.Clear(next);
            for (int i = 0; i < current.Length; i++)
            {
                next[i] += current[i] * (problem.Stay?[i] ?? 1 - (moves.ExitRates[i] / rate));
                for (int k = moves.RowStart[i]; k < moves.RowStart[i + 1]; k++)
                {
                    next[moves.Columns[k]] += current[i] * moves.Rates[k] / rate;
                }
            }

            (current, next) = (next, current);
        }

        var accuracy = new Accuracy(SolverMethod.Uniformization, (step + 1) * Rounding.Unit, false, step);
        return Array.ConvertAll(sums, sum => new Solution(sum, accuracy));
    }

    private static double Rate(TransientProblem problem) =>
        !problem.IsDiscrete && problem.Moves.ExitRates.Max() is > 0 and var fastest ? fastest : 1;
}
