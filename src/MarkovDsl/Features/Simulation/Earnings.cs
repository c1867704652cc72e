using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// Adds to a run's totals what is earned on moves, and what changes with time. In continuous time such a reward is
/// read at random points of each stay, in mirrored pairs. That has no bias, whatever the reward's period or kinks, and
/// its noise is part of the spread between runs, so the interval allows for it. One thread at a time.
/// </summary>
/// <param name="sums">The totals, which begin with those of the rewards.</param>
/// <param name="isDiscrete">True if time is counted in steps.</param>
/// <param name="span">The length of a run.</param>
/// <param name="count">Is told of each step that is looked at.</param>
internal sealed class Earnings<TPlace>(double[] sums, bool isDiscrete, double span, Action<double> count)
{
    /// <summary>A run is read in at least this many pieces.</summary>
    private const int Pieces = 16;

    /// <summary>A stream beside the run's, so that a path is the same with and without its rewards.</summary>
    private readonly SeededRandom random = new();

    public void Begin(long seed, long run) => random.Reset(seed, ~run);

    /// <summary>Adds a stay. In steps, each step of it that fires nothing is a move from the place to itself.</summary>
    public void AddStay(SimulatedLabels<TPlace> labels, TPlace place, double from, double to, bool endsByFiring)
    {
        for (int i = 0; i < labels.Rewards.Length; i++)
        {
            if (labels.Rewards[i].InStateAt is { } reward && to > from)
            {
                sums[i] += isDiscrete ? OverSteps(reward, place, from, to) : OverTime(reward, place, from, to);
            }
        }

        if (isDiscrete)
        {
            AddIdleSteps(labels, place, from, to - from - (endsByFiring ? 1 : 0));
        }
    }

    public void AddIdleSteps(SimulatedLabels<TPlace> labels, TPlace place, double first, double steps)
    {
        for (int i = 0; steps > 0 && i < labels.Rewards.Length; i++)
        {
            var reward = labels.Rewards[i];
            sums[i] += steps * (reward.OnStay?.Invoke(place) ?? 0);
            sums[i] += reward.OnStayAt is { } timed ? OverSteps(timed, place, first, first + steps) : 0;
        }
    }

    public void AddMove(
        SimulatedLabels<TPlace> labels,
        Walker<TPlace> walker,
        int fired,
        TPlace from,
        TPlace to,
        double time
    )
    {
        for (int i = 0; i < labels.Rewards.Length; i++)
        {
            sums[i] += labels.Rewards[i].OnMove?.Invoke(from, to, time) ?? 0;
            sums[i] += i < walker.Rewards.Length && walker.Rewards[i] is { } earned ? earned[fired] : 0;
        }
    }

    private double OverSteps(Func<TPlace, double, double> reward, TPlace place, double first, double end)
    {
        double total = 0;
        for (double step = first; step < end; step++)
        {
            total += reward(place, step);
            count(step);
        }

        return total;
    }

    private double OverTime(Func<TPlace, double, double> reward, TPlace place, double from, double to)
    {
        int pieces = Math.Max(1, (int)Math.Ceiling(Pieces * (to - from) / span));
        double width = (to - from) / pieces;
        double total = 0;
        for (int piece = 0; piece < pieces; piece++)
        {
            double middle = from + ((piece + 0.5) * width);
            double offset = 0.5 * width * random.NextDouble();
            total += reward(place, middle - offset) + reward(place, middle + offset);
        }

        return total * width / 2;
    }
}
