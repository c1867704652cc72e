using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Renewal;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Core.SemiMarkov;

/// <summary>Walks a semi-Markov process by drawing a branch and then every clock in it. Threads share it.</summary>
internal sealed class RaceWalker : Walker<int>
{
    private readonly HoldingLaw law;
    private readonly (Race[] Races, double[] Chances)[] rows;

    public RaceWalker(SemiMarkovCore process)
    {
        law = process.Law;
        (Flows, Rewards) = (process.Transitions.Flows, process.Transitions.Rewards);
        rows =
        [
            .. Enumerable
                .Range(0, process.Size)
                .Select(state => law.RacesOf[state].ToArray())
                .Select(races => (races, Array.ConvertAll(races, race => race.Chance))),
        ];
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        var (races, chances) = rows[place];
        if (races.Length == 0)
        {
            fired = Nothing;
            return double.PositiveInfinity;
        }

        var race = races[Choose(chances, 1, random)];
        (fired, double time) = race.Deadline;
        foreach (var clock in race.Clocks)
        {
            double drawn = clock.Time.Sample(random);
            if (drawn < time)
            {
                (fired, time) = (clock.Transition, drawn);
            }
        }

        place = law.To[fired];
        return Math.Abs(now + time - horizon) <= ExactEntries.Slack * horizon ? horizon : now + time;
    }

    /// <summary>Each transition's chance of ending a stay within the span, over the mean of a stay that is cut off there.</summary>
    public override RateMatrix MeanRates(double span)
    {
        var (chances, stays) = (new double[law.From.Length], new double[law.Size]);
        foreach (var race in law.Races)
        {
            double cut = Math.Min(span, race.Deadline.Time);
            stays[race.State] += cut * race.Unbeaten(cut);
            chances[race.Deadline.Transition] += race.Deadline.Time <= span ? race.DeadlineChance : 0;
            for (int clock = 0; clock < race.Clocks.Length; clock++)
            {
                chances[race.Clocks[clock].Transition] += race.Expect(clock, _ => 1, 0, span);
                stays[race.State] += race.Expect(clock, t => t, 0, span);
            }
        }

        double[] rates = [.. chances.Select((chance, i) => chance / stays[law.From[i]])];
        return new RowLayout(law.Size, law.From, law.To, i =>
            law.From[i] != law.To[i] && rates[i] > 0 && double.IsFinite(rates[i])
        ).Fill(rates);
    }
}
