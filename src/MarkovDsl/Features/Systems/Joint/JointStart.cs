using MathNet.Numerics;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>The start of a cluster, in which every copy starts independently as its own model says.</summary>
internal static class JointStart
{
    private const int MostStates = 1_000_000;

    /// <exception cref="SolverException">So many copies start at random that the states cannot be listed.</exception>
    public static List<(ulong[] State, double Probability)> Of(StateLayout layout)
    {
        List<(ulong[] State, double Probability)> starts = [(new ulong[layout.Words], 1)];
        foreach (var (place, component) in layout.Components.Index())
        {
            double[] chances = component.Chain.Start;
            int[] possible = [.. Enumerable.Range(0, chances.Length).Where(state => chances[state] > 0)];
            double ways = SpecialFunctions.Binomial(component.Count + possible.Length - 1, possible.Length - 1);
            if (starts.Count * ways > MostStates)
            {
                throw new SolverException(
                    $"With the random start of '{component.Name}', the system can start in over a million states. Give its components one start each."
                );
            }

            // The multinomial law, one state at a time: of the copies that are left, a binomial number starts there.
            var partial = starts.ConvertAll(start => (start.State, start.Probability, Left: component.Count));
            for (int i = 0; i < possible.Length - 1; i++)
            {
                int state = possible[i];
                double later = possible.Skip(i + 1).Sum(other => chances[other]);
                partial = [.. partial.SelectMany(start => Split(start, state, later))];
            }

            partial.ForEach(start => layout.Put(start.State, place, possible[^1], start.Left));
            starts = partial.ConvertAll(start => (start.State, start.Probability));

            IEnumerable<(ulong[], double, int)> Split(
                (ulong[] State, double Probability, int Left) start,
                int state,
                double later
            )
            {
                foreach (var (count, chance) in Binomial.Terms(start.Left, chances[state], later).Index())
                {
                    ulong[] next = [.. start.State];
                    layout.Put(next, place, state, count);
                    yield return (next, start.Probability * chance, start.Left - count);
                }
            }
        }

        return starts.FindAll(start => start.Probability > 0);
    }
}
