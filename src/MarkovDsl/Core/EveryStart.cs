using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Core;

/// <summary>A first passage from every state at once. The graph decides what is certain, and one solve gives the rest.</summary>
/// <param name="stopped">The chain, with no way out of targets and avoided states.</param>
/// <param name="target">1 for each target state, else 0.</param>
/// <param name="context">The caller's options.</param>
internal sealed class EveryStart(RateMatrix stopped, double[] target, SolveContext context)
{
    private bool[] CanHit => field ??= LeadingTo(state => target[state] > 0);

    private bool[] CanMiss => field ??= LeadingTo(state => !CanHit[state]);

    /// <summary>From each state, the chance of reaching the target.</summary>
    public double[] Probabilities()
    {
        double[] certain = Array.ConvertAll(CanMiss, canMiss => canMiss ? 0.0 : 1);
        bool[] open = [.. CanHit.Zip(CanMiss, (canHit, canMiss) => canHit && canMiss)];
        var chances = BackwardSolver.Solve(stopped, open, stopped.Apply(certain), context);
        return [.. chances.Select((chance, state) => open[state] ? Math.Min(1, (double)chance) : certain[state])];
    }

    /// <summary>From each state, the mean time to the target; infinite if it can be missed.</summary>
    /// <param name="stays">The time that a step in each state stands for, if it is not 1.</param>
    public double[] Means(double[]? stays = null)
    {
        bool[] endless = stays is null
            ? CanMiss
            : LeadingTo(state => !CanHit[state] || (target[state] == 0 && double.IsInfinity(stays[state])));
        bool[] onTheWay = [.. endless.Select((isEndless, state) => !isEndless && target[state] == 0)];
        var means = BackwardSolver.Solve(
            stopped,
            onTheWay,
            stays ?? [.. Enumerable.Repeat(1.0, stopped.Size)],
            context
        );
        return
        [
            .. means.Select(
                (mean, state) =>
                    endless[state] ? double.PositiveInfinity : Occupancy.Narrow(mean, "The mean time from a state")
            ),
        ];
    }

    /// <summary>The states from which one that passes a test can be reached, these included.</summary>
    private bool[] LeadingTo(Func<int, bool> test)
    {
        // Every transition leads to the same component or an earlier one.
        var components = stopped.Components;
        var leads = new bool[components.Count];
        for (int component = 0; component < leads.Length; component++)
        {
            foreach (int state in components.Members(component))
            {
                leads[component] |= test(state);
                foreach (int next in stopped.Targets(state))
                {
                    leads[component] |= leads[components.Of(next)];
                }
            }
        }

        return [.. Enumerable.Range(0, stopped.Size).Select(state => leads[components.Of(state)])];
    }
}
