using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;

namespace MarkovDsl.Features.Missions;

/// <summary>The mass at a moment of a pass.</summary>
/// <param name="Mass">The mass.</param>
/// <param name="Phase">The phase that says what is down.</param>
/// <param name="Chain">The measures of that phase's own states, for a mass of 1; null if they hold none.</param>
/// <param name="Weight">The mass that they hold.</param>
internal readonly record struct Snapshot(MissionMass Mass, Stage Phase, Measures? Chain, double Weight);

/// <summary>Carries mass through the phases and jumps of one pass, for one question.</summary>
/// <param name="timetable">The mission's passes. If it stops at failure, their timed phases have no repair.</param>
/// <param name="stopsAtFailure">Whether mass that is down is taken out, never to return.</param>
/// <param name="budget">The question's tolerance and work.</param>
internal sealed class PassSolver(Timetable timetable, bool stopsAtFailure, ErrorBudget budget)
{
    private readonly Dictionary<Leg, IReadOnlyList<PaletteVector<double>>> figures = new(
        ReferenceEqualityComparer.Instance
    );

    public Timetable Timetable => timetable;

    public ErrorBudget Budget => budget;

    public bool StopsAtFailure => stopsAtFailure;

    /// <summary>The mass at the end of a pass.</summary>
    public MissionMass Through(long pass, MissionMass mass, MissionTally? tally = null) =>
        Through(new Moment(pass, timetable[pass].Length), mass, tally);

    /// <summary>The mass at a moment, from that at the start of its pass, with all on the way added to a tally.</summary>
    public MissionMass Through(Moment until, MissionMass mass, MissionTally? tally)
    {
        var (pass, offset) = (timetable[until.Pass], timetable.Begin(until.Pass));
        if (until.Pass > 0 && tally is not null)
        {
            var wasUp = timetable[until.Pass - 1].Legs[^1].Phase.UpPart(mass.Values);
            tally.AddFailures(tally.Discounting.Weight(offset) * pass.Legs[0].Phase.DownSum(wasUp));
        }

        mass = Judged(pass.Legs[0].Phase, mass);
        for (int index = 0; index < pass.Legs.Length; index++)
        {
            var leg = pass.Legs[index];
            bool isWhole = leg.End <= until.Elapsed;
            double duration = isWhole ? leg.Duration : until.Elapsed - leg.Begin;
            if (duration > 0)
            {
                if (tally is not null)
                {
                    Earn(leg, mass, offset + leg.Begin, duration, tally);
                }

                mass = Advance(leg, mass, offset + leg.Begin, [duration])[0].Mass;
            }

            if (!isWhole)
            {
                break;
            }

            mass = Cross(pass, index, mass, offset + leg.End, tally);
        }

        return mass;
    }

    /// <summary>The mass at several times since the start of a pass. Each phase is solved once for all of its times.</summary>
    public List<Snapshot> At(long number, MissionMass mass, double[] ascending)
    {
        var (pass, offset) = (timetable[number], timetable.Begin(number));
        List<Snapshot> found = [];
        mass = Judged(pass.Legs[0].Phase, mass);
        for (int index = 0; index < pass.Legs.Length; index++)
        {
            var leg = pass.Legs[index];
            double[] inside =
            [
                .. ascending
                    .Skip(found.Count)
                    .TakeWhile(time => time < leg.End)
                    .Select(time => Math.Min(time - leg.Begin, leg.Duration)),
            ];
            if (found.Count + inside.Length == ascending.Length)
            {
                return [.. found, .. Advance(leg, mass, offset + leg.Begin, inside)];
            }

            var solved = Advance(leg, mass, offset + leg.Begin, [.. inside, leg.Duration]);
            found.AddRange(solved[..^1]);
            mass = Cross(pass, index, solved[^1].Mass, offset + leg.End, null);
        }

        // A failure has no measures to read, so the last phase need not be asked for them.
        var last = pass.Legs[^1];
        var end = stopsAtFailure ? new(mass, last.Phase, null, 0) : Advance(last, mass, offset + pass.Length, [0])[0];
        return [.. found, .. Enumerable.Repeat(end, ascending.Length - found.Count)];
    }

    /// <summary>The mass with what a phase counts as down taken out, if the question stops at failure.</summary>
    public MissionMass Judged(Stage phase, MissionMass mass)
    {
        double down = stopsAtFailure ? phase.DownSum(mass.Values) : 0;
        return down == 0 ? mass : mass with { Values = phase.UpPart(mass.Values), Failed = mass.Failed + down };
    }

    /// <summary>Takes the jumps after a phase. Mass that was up before them and is down after them has failed.</summary>
    public MissionMass Cross(Pass pass, int index, MissionMass mass, double time, MissionTally? tally)
    {
        var (leg, judge) = (pass.Legs[index], pass.JudgeAfter(index));
        var values = mass.Values;
        mass.Watched?.AddRange(leg.Phase.WeightedSums(values));
        double weight = tally?.Discounting.Weight(time) ?? 0;
        foreach (var jump in leg.Jumps)
        {
            tally?.AddJump(jump, values, weight);
            values = jump.Jump(values);
        }

        if (tally is not null)
        {
            var wasUp = leg.Jumps.Aggregate(leg.Phase.UpPart(mass.Values), (part, jump) => jump.Jump(part));
            tally.AddFailures(weight * judge.DownSum(wasUp));
        }

        return Judged(judge, mass with { Values = values });
    }

    /// <summary>A phase's chain, started at a mission time with the mass that it can name, and how much that is.</summary>
    private static (ProcessCore? Core, double Total) Started(Stage phase, double[] values, double time)
    {
        var own = phase.Own(values);
        double total = Sum.Of(own);
        return total > 0
            ? (phase.Core.StartingAt(time).WithStart(Array.ConvertAll(own, value => value / total)), total)
            : (null, 0);
    }

    private Snapshot[] Advance(Leg leg, MissionMass mass, double time, double[] durations)
    {
        var phase = leg.Phase;
        var (core, total) = Started(phase, mass.Values, time);
        if (core is null)
        {
            return Array.ConvertAll(durations, _ => new Snapshot(mass, phase, null, 0));
        }

        var horizons = Array.ConvertAll(durations, duration => core.HorizonAt(core.Origin + duration, "t"));
        var outcomes = budget.Solve(context => Solve(leg, core, horizons, context));
        budget.Spend(phase, outcomes[^1].Accuracy);
        return Array.ConvertAll(outcomes, outcome =>
        {
            var moved = mass with
            {
                Values = phase.WithOwn(mass.Values, outcome.Values, total),
                Accuracy = mass.Accuracy.Then(outcome.Accuracy),
            };
            return new Snapshot(Judged(phase, moved), phase, outcome.Measures, total);
        });
    }

    /// <summary>A large chain keeps the digits of its own figures only, so it is told of those that come after it.</summary>
    private Outcome[] Solve(Leg leg, ProcessCore core, Horizon[] horizons, SolveContext context)
    {
        if (core.AsConstant is not { Size: > SolveContext.SmallChain } chain)
        {
            return core.At(horizons, context);
        }

        if (!figures.TryGetValue(leg, out var watched))
        {
            figures[leg] = watched = [.. chain.Functionals(context), .. LaterDownStates(leg)];
        }

        var solutions = TransientSolver.Solve(chain.Problem(horizons) with { Functionals = watched }, context);
        return Array.ConvertAll(solutions, chain.Outcome);
    }

    /// <summary>For each other way of marking states down, the weights of a phase's states that are so marked.</summary>
    private List<PaletteVector<double>> LaterDownStates(Leg leg)
    {
        List<double[]> marks = [Marks(leg.Phase)];
        foreach (var other in timetable.Repeated.Legs)
        {
            var down = Marks(other.Phase);
            if (!marks.Exists(known => known.SequenceEqual(down)))
            {
                marks.Add(down);
            }
        }

        return [.. marks.Skip(1).Where(down => down.Contains(1)).Select(down => new PaletteVector<double>(down))];

        double[] Marks(Stage phase) => Array.ConvertAll(leg.Phase.Places, place => phase.IsDown(place) ? 1.0 : 0);
    }

    private void Earn(Leg leg, MissionMass mass, double time, double duration, MissionTally tally)
    {
        var discounting = tally.Discounting;
        if (discounting.Counting != CycleCounting.Simpson)
        {
            EarnShare(leg.Phase, mass, (time, duration), discounting, 1, tally);
            return;
        }

        for (double step = time; step < time + duration; step++)
        {
            double share = discounting.SimpsonShareOfStart((long)step);
            EarnShare(leg.Phase, mass, (step, 1), discounting with { Counting = CycleCounting.Start }, share, tally);
            EarnShare(leg.Phase, mass, (step, 1), discounting with { Counting = CycleCounting.End }, 1 - share, tally);
            mass = Advance(leg, mass, step, [1])[0].Mass;
            budget.Require(mass.Accuracy);
        }
    }

    private void EarnShare(
        Stage phase,
        MissionMass mass,
        (double Begin, double Length) span,
        Discounting discounting,
        double share,
        MissionTally tally
    )
    {
        // States that the phase cannot name stay where they are for all of it.
        double held = share * discounting.Weight(span.Begin) * discounting.Held(span.Length);
        var times = Array.ConvertAll(mass.Values, value => value * held);
        var (core, total) = Started(phase, mass.Values, span.Begin);
        if (core is null)
        {
            tally.AddStates(phase, times, mass.Accuracy);
            return;
        }

        // A chain discounts from its own time 0, which is the mission's if it reads mission time.
        double weight = share * total * discounting.Weight(span.Begin - core.Origin);
        var horizon = core.HorizonAt(core.Origin + span.Length, "t");
        var totals = budget.Solve(context => core.Over(horizon, discounting.Rate, discounting.Counting, context));
        budget.Spend(phase, totals.Accuracy);
        tally.AddStates(phase, phase.WithOwn(times, totals.Values, weight), mass.Accuracy.Then(totals.Accuracy));
        tally.AddChain(totals.Measures, weight);
    }
}
