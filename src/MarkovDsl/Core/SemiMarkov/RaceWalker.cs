using MarkovDsl.Solvers.Renewal;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Core.SemiMarkov;

/// <summary>Walks a semi-Markov process by drawing a branch and then every clock in it. Threads share it.</summary>
internal sealed class RaceWalker(SemiMarkovCore process) : Walker<int>
{
    private readonly (Race[] Races, double[] Chances)[] rows =
    [
        .. Enumerable
            .Range(0, process.Size)
            .Select(state =>
                (process.Law.RacesOf[state].ToArray(), process.Law.RacesOf[state].Select(race => race.Chance).ToArray())
            ),
    ];

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int flow)
    {
        var (races, chances) = rows[place];
        if (races.Length == 0)
        {
            flow = NamedMatrix.Unnamed;
            return double.PositiveInfinity;
        }

        var race = races[Choose(chances, 1, random)];
        var (winner, time) = race.Deadline;
        foreach (var clock in race.Clocks)
        {
            (winner, time) =
                clock.Time.Sample(random) is var drawn && drawn < time ? (clock.Transition, drawn) : (winner, time);
        }

        (place, flow) = (process.Transitions.To[winner], process.Transitions.Flows[winner]);
        return Math.Abs(now + time - horizon) <= ExactEntries.Slack * horizon ? horizon : now + time;
    }
}
