using System.Runtime.CompilerServices;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Sums what one thread's runs see. With listed states it keeps the time in each, and weighs those later.</summary>
internal sealed class RunRecorder<TState, TPlace> : Follower<TPlace>, IRunRecorder
    where TState : notnull
{
    private const int EventsPerCheckpoint = 1024;

    private readonly SimulationModel<TState, TPlace> model;
    private readonly RunPlan plan;
    private readonly Course<TPlace> course;
    private readonly Func<TPlace, double>? function;
    private readonly Action<double, double> checkpoint;
    private readonly Earnings<TPlace> earnings;
    private readonly int rewardCount;

    /// <summary>The run's total of each column.</summary>
    private readonly double[] sums;

    /// <summary>The run's firings: those with no name, then those of each name.</summary>
    private readonly long[] firings;

    /// <summary>The time in each listed state that has not been weighed yet.</summary>
    private readonly double[] unweighed;
    private readonly Dictionary<SimulatedLabels<TPlace>, bool[]> downMarks = [];
    private SimulatedLabels<TPlace>? labels;
    private bool[] listedDown = [];
    private bool wasDown,
        hasFailed;
    private long failures;
    private int events;

    /// <param name="model">The model.</param>
    /// <param name="plan">The runs.</param>
    /// <param name="course">This thread's way through a run.</param>
    /// <param name="function">One more figure to observe, or null.</param>
    /// <param name="checkpoint">Is told now and then of the operations done, and of the share of the run.</param>
    public RunRecorder(
        SimulationModel<TState, TPlace> model,
        RunPlan plan,
        Course<TPlace> course,
        Func<TPlace, double>? function,
        Action<double, double> checkpoint
    )
    {
        (this.model, this.plan, this.course, this.function, this.checkpoint) = (
            model,
            plan,
            course,
            function,
            checkpoint
        );
        rewardCount = model.Labels.Rewards.Length;
        unweighed = new double[model.Listed?.Count ?? 0];
        sums = new double[rewardCount + Observations.FirstState + unweighed.Length];
        firings = new long[model.FlowNames.Length + 1];
        earnings = new(sums, model.IsDiscrete, Span, Count);
    }

    private double Span => plan.Horizon - model.Origin;

    public Observations BeginBatch()
    {
        events = 0;
        return new(rewardCount, unweighed.Length, model.FlowNames.Length);
    }

    public void Record(long run, Observations seen)
    {
        // A run that starts down has failed, but has not gone down.
        (wasDown, hasFailed, failures) = (true, false, 0);
        earnings.Begin(plan.Seed, run);
        var last = course(model.Begin(Random, plan.Seed, run), this);
        WeighListed();
        seen.Failed[0].Add(hasFailed ? 1 : 0);
        seen.Failed[1].Add(failures);
        for (int flow = 0; flow < seen.Flows.Length; flow++)
        {
            seen.Flows[flow].Add(firings[flow + 1]);
        }

        for (int column = 0; column < sums.Length; column++)
        {
            // Stays sum to the span only within rounding, which must not pass for a difference between runs.
            double final = Final(last, column, seen);
            double mean = Span > 0 ? sums[column] / Span : final;
            seen.At[column].Add(final);
            seen.Mean[column].Add(Math.Abs(mean - final) <= Sample.Noise * Math.Abs(final) ? final : mean);
        }

        Array.Clear(sums);
        Array.Clear(firings);
    }

    public override void Enter(SimulatedLabels<TPlace> labels, TPlace place)
    {
        Use(labels);
        Judge(labels.IsDown?.Invoke(place) == true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TPlace Follow(
        Walker<TPlace> walker,
        SimulatedLabels<TPlace> labels,
        TPlace place,
        double from,
        double to
    )
    {
        Use(labels);
        var (spent, marks, counts, isPlain) = (unweighed, listedDown, firings, labels.IsPlain);
        double now = from;
        while (true)
        {
            var next = place;
            double then = walker.Next(ref next, now, to, Random, out int fired);
            double until = then < to ? then : to;
            if (typeof(TPlace) == typeof(int) && (uint)(int)(object)place! < (uint)spent.Length)
            {
                spent[(int)(object)place!] += until - now;
                Judge(marks[(int)(object)place!]);
            }
            else
            {
                Judge(Weigh(place, until - now));
            }

            if (!isPlain)
            {
                earnings.AddStay(labels, place, now, until, endsByFiring: then <= to && fired >= 0);
            }

            Count(now);
            if (then > to)
            {
                return place;
            }

            counts[walker.FlowOf(fired) + 1]++;
            if (!isPlain && fired >= 0)
            {
                earnings.AddMove(labels, walker, fired, place, next, model.IsDiscrete ? then - 1 : then);
            }

            (place, now) = (next, then);
        }
    }

    public override TPlace Jump(Walker<TPlace> walker, SimulatedLabels<TPlace> labels, TPlace place, double time)
    {
        var next = place;
        if (walker.Next(ref next, 0, 1, Random, out int fired) > 1 || fired < 0)
        {
            earnings.AddIdleSteps(labels, place, time, 1);
            return place;
        }

        firings[walker.FlowOf(fired) + 1]++;
        earnings.AddMove(labels, walker, fired, place, next, time);
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(double now)
    {
        if (++events % EventsPerCheckpoint == 0)
        {
            checkpoint(EventsPerCheckpoint * OperationsPerEvent, Span > 0 ? (now - model.Origin) / Span : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Judge(bool isDown)
    {
        failures += isDown & !wasDown ? 1 : 0;
        hasFailed |= isDown;
        wasDown = isDown;
    }

    private void Use(SimulatedLabels<TPlace> next)
    {
        if (next == labels)
        {
            return;
        }

        WeighListed();
        labels = next;
        if (!downMarks.TryGetValue(next, out var marks))
        {
            marks = [.. unweighed.Select((_, state) => next.IsDown?.Invoke((TPlace)(object)state) == true)];
            downMarks[next] = marks;
        }

        listedDown = marks;
    }

    private void WeighListed()
    {
        for (int state = 0; state < unweighed.Length; state++)
        {
            if (unweighed[state] > 0)
            {
                Weigh((TPlace)(object)state, unweighed[state]);
                sums[rewardCount + Observations.FirstState + state] += unweighed[state];
                unweighed[state] = 0;
            }
        }
    }

    /// <summary>Adds a time in a place to the columns before the states, and tells whether the place is down.</summary>
    private bool Weigh(TPlace place, double time)
    {
        var rewards = labels!.Rewards;
        for (int i = 0; i < rewards.Length; i++)
        {
            sums[i] += time * rewards[i].InState(place);
        }

        bool isDown = labels.IsDown?.Invoke(place) == true;
        sums[rewardCount + (isDown ? Observations.Down : Observations.Up)] += time;
        sums[rewardCount + Observations.Function] += function is null ? 0 : time * function(place);
        return isDown;
    }

    /// <summary>A column's value at the horizon.</summary>
    private double Final(TPlace last, int column, Observations seen)
    {
        switch (column - rewardCount)
        {
            case < 0:
                var reward = labels!.Rewards[column];
                return reward.InState(last) + TimedPart(reward);
            case Observations.Up:
                return wasDown ? 0 : 1;
            case Observations.Down:
                return wasDown ? 1 : 0;
            case Observations.Function:
                return function?.Invoke(last) ?? 0;
            default:
                return (int)(object)last! == column - rewardCount - Observations.FirstState ? 1 : 0;
        }

        double TimedPart(SimulatedReward<TPlace> reward)
        {
            try
            {
                return seen.FaultsAt[column] is null ? reward.InStateAt?.Invoke(last, plan.Horizon) ?? 0 : 0;
            }
            catch (ModelException fault)
            {
                seen.FaultsAt[column] = fault;
                return 0;
            }
        }
    }
}
