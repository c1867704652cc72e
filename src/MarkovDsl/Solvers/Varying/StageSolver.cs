using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Finds the stages of a step in the cheapest way that works: by sweeps; by elimination, if the states are few or
/// thinly linked; by accelerated sweeps; and last by an elimination that is dear.
/// </summary>
/// <param name="system">The states and rates.</param>
/// <param name="count">Is told the operations done.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class StageSolver(StageSystem system, Action<double> count, CancellationToken cancellationToken)
{
    /// <summary>An elimination is cheap if it costs no more than so many sweeps, which acceleration would need.</summary>
    private const double CheapPasses = 200;

    private const double DearPasses = 5000;

    private readonly StageSweeps sweeps = new(system, count);
    private StageElimination? elimination;
    private long plannedFor;

    /// <summary>The smallest system that was too large to eliminate cheaply, and at all.</summary>
    private (int Cheaply, int AtAll) tooLarge = (int.MaxValue, int.MaxValue);

    /// <summary>The length of a step on which plain sweeps have lately failed.</summary>
    private double tooLong = double.PositiveInfinity;

    /// <summary>Replaces a guess by the stages. False if the step must be shorter.</summary>
    public bool Solve(double[] start, Vector512<double>[] stages, double length, StageGoal goal)
    {
        if (length >= tooLong && Eliminate(start, stages, isDear: false))
        {
            // Sweeps get another try now and then, since the fast rates may have ended.
            tooLong *= 1.1;
            return true;
        }

        if (sweeps.Solve(start, stages, goal))
        {
            return true;
        }

        tooLong = length / 4;
        if (Eliminate(start, stages, isDear: false))
        {
            return true;
        }

        return sweeps.Accelerate(start, stages, goal) || Eliminate(start, stages, isDear: true);
    }

    private bool Eliminate(double[] start, Vector512<double>[] stages, bool isDear)
    {
        if (plannedFor != system.Version && elimination?.Suits(system) == false)
        {
            elimination = null;
        }

        plannedFor = system.Version;
        if (elimination is null && system.Size < (isDear ? tooLarge.AtAll : tooLarge.Cheaply))
        {
            double operations = (isDear ? DearPasses : CheapPasses) * system.PassOperations;
            elimination = StageElimination.Plan(system, operations, cancellationToken);
            count(elimination?.Operations ?? operations);
            if (elimination is null)
            {
                tooLarge = isDear ? (tooLarge.Cheaply, system.Size) : (system.Size, tooLarge.AtAll);
            }
        }

        if (elimination is null)
        {
            return false;
        }

        elimination.Solve(system, start, stages);
        count(elimination.Operations);
        return true;
    }
}
