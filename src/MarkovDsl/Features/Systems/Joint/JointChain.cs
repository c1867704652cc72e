using System.Collections.Concurrent;
using MarkovDsl.Core;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>What an exploration left out, as weights on the states that it kept.</summary>
/// <param name="Probability">Their weighted sum is about the probability of being in a state that was left out.</param>
/// <param name="Rate">Each state's total rate into those.</param>
internal sealed record LeftOut(double[] Probability, double[] Rate);

/// <summary>
/// The chain of a cluster. The states of its table come first. If stops are merged, one more stands for all of them
/// and then, if some states were left out, one more for those. Safe to use from many threads.
/// </summary>
internal sealed class JointChain(Cluster cluster, Dynamics dynamics, StateTable states, TestCalendar calendar)
{
    private readonly ConcurrentDictionary<string, int[]> testTargets = new();

    public Cluster Cluster => cluster;

    public StateLayout Layout => dynamics.Layout;

    public StateTable States => states;

    public TestCalendar Calendar => calendar;

    /// <summary>The label of each flow of <see cref="Table"/>.</summary>
    public IReadOnlyList<FlowLabel> Flows => dynamics.Flows;

    public required TransitionTable Table { get; init; }

    public required double[] Start { get; init; }

    /// <summary>Null if the chain is complete.</summary>
    public required LeftOut? LeftOut { get; init; }

    public int Size => Start.Length;

    /// <summary>For each state, whether a condition on the system's components holds.</summary>
    public bool[] Mark(Logic.Formula formula)
    {
        lock (dynamics)
        {
            int condition = dynamics.Compile(formula);
            return [.. Enumerable.Range(0, states.Count).Select(state => dynamics.HoldsIn(condition, states[state]))];
        }
    }

    /// <summary>The state to which the tests of a time take each state.</summary>
    public int[] TestsAt(double time) =>
        testTargets.GetOrAdd(calendar.DueAt(time), _ => Tests(schedule => TestCalendar.IsDue(schedule, time)));

    /// <summary>The state to which some tests take each state.</summary>
    public int[] Tests(Func<Schedule, bool> isDue)
    {
        int[] targets = [.. Enumerable.Range(0, Size)];
        var target = new ulong[Layout.Words];
        lock (dynamics)
        {
            for (int state = 0; state < states.Count; state++)
            {
                states[state].CopyTo(target);
                dynamics.Test(target, isDue);
                targets[state] =
                    cluster.MergesStops && dynamics.HasStopped(target) ? states.Count : states.IndexOf(target);
            }
        }

        return targets.Contains(-1)
            ? throw new SolverException(
                $"The tests of {cluster.Names} fall together too seldom to be foreseen. Make their intervals multiples of one interval."
            )
            : targets;
    }
}
