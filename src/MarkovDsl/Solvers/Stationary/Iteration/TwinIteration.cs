using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Iterates from two very different starts, side by side, until they agree. An iterate can stand still far from the
/// answer, as when a chain nearly splits in two; but each start then keeps its own shares of the parts, and the two
/// differ. That they meet shows that every error has faded, and how far apart they are measures what is left.
/// </summary>
internal static class TwinIteration
{
    /// <summary>The answer, or null if it is not in sight within the budget.</summary>
    /// <param name="relaxations">Makes the relaxation of lane 0 or 1.</param>
    /// <param name="figures">The weights whose sums must be relatively accurate.</param>
    /// <param name="budget">The most work, in sweeps.</param>
    /// <param name="context">The caller's options.</param>
    /// <param name="reached">The best accuracy that was reached.</param>
    public static StationaryVector? Solve(
        Func<int, Relaxation> relaxations,
        IReadOnlyList<Coded<double>> figures,
        double budget,
        SolveContext context,
        out Accuracy reached
    )
    {
        var lanes = new Lane[2];
        using var team = new WorkerTeam(Math.Min(2, context.Threads));
        Both(lane => lanes[lane] = new(relaxations(lane), figures, isMirrored: lane == 1));
        List<(double Work, double Error)> history = [];
        double error = 2,
            slowest = 0;
        for (int round = 1; ; round++)
        {
            bool isNear = Math.Max(lanes[0].Change, lanes[1].Change) < 1000 * context.Tolerance;
            Both(lane => lanes[lane].Round(isNear, context.CancellationToken));
            double change = lanes.Max(lane => Math.Max(lane.Change, isNear ? lane.FigureChange : 0)),
                work = lanes[0].Relaxation.Work + (round / 2.0);
            long sweeps = lanes[0].Relaxation.Sweeps;
            context.Report(
                "Iterating to the long run",
                sweeps,
                Math.Clamp(Math.Log(Math.Min(error, 1)) / Math.Log(context.Tolerance), 0, 1)
            );
            bool endsCycle = round % Extrapolation.Rounds == 0;
            if (!endsCycle && !(isNear && change < context.Tolerance))
            {
                continue;
            }

            // Rounding leaves a change of its own, whose ratios say nothing.
            slowest =
                endsCycle && change > 1e-13
                    ? Math.Max(0.9 * slowest, Math.Min(Math.Max(lanes[0].Ratio, lanes[1].Ratio), 0.99))
                    : slowest;
            double gap = lanes[0]
                .Figures.Zip(lanes[1].Figures, (a, b) =>
                    isNear ? Math.Abs(a - b) / Math.Max(Math.Max(a, b), Lane.LeastFigure) : 0
                )
                .Append(Gap(lanes[0], lanes[1]))
                .Max();
            error = gap + (change * (1 + (2 * slowest / (1 - slowest)))) + ((64 + (4 * sweeps)) * Rounding.Unit);
            reached = new(SolverMethod.Iteration, double.IsNaN(error) ? 2 : error, isProven: false, sweeps);
            if (isNear && error <= context.Tolerance)
            {
                if (lanes[0].Relaxation.MayHideMass(context.CancellationToken))
                {
                    reached = new(SolverMethod.Iteration, 2, isProven: false, sweeps);
                    return null;
                }

                return new([.. lanes[0].Values], null, reached);
            }

            history.Add((work, error));
            var half = history.FindLast(each => each.Work <= work / 2);
            double ahead =
                (work - half.Work) * Math.Log(error / context.Tolerance) / Math.Max(Math.Log(half.Error / error), 1e-9);
            bool isUnderWay = (change > 1e-3 * gap || lanes[0].Relaxation.IsGlobal) && work < budget / 3;
            if (
                double.IsNaN(error)
                || work > budget
                || (round >= 3 * Extrapolation.Rounds && work + ahead > budget && !isUnderWay)
            )
            {
                return null;
            }
        }

        void Both(Action<int> work) =>
            team.Run(worker =>
            {
                for (int lane = worker; lane < 2; lane += team.Count)
                {
                    work(lane);
                }
            });
    }

    /// <summary>
    /// How far apart the lanes are: in probability and in flow, which shows a fast part that holds little of the former.
    /// After a global relaxation, it is at least 1 while any state that is not at the floor differs by half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Gap(Lane first, Lane second)
    {
        var a = first.Values;
        var b = second.Values;
        var (exits, isGlobal) = (first.Relaxation.ExitRates, first.Relaxation.IsGlobal);
        double mass = 0,
            flow = 0;
        for (int state = 0; state < a.Length; state++)
        {
            double gap = Math.Abs(a[state] - b[state]);
            (mass, flow) = (mass + gap, flow + (gap * exits[state]));
            if (isGlobal && gap > 1e-250 && 5 * gap > a[state] + b[state])
            {
                return 1;
            }
        }

        return Math.Max(mass, flow / first.Flow);
    }
}
