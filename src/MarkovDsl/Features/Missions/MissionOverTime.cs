using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>A question about a mission up to a time. It chooses how the whole repeats before that time are covered.</summary>
internal sealed class MissionOverTime
{
    /// <summary>Above this many states, the matrix of a pass takes longer than is worth trying first.</summary>
    private const int MostStatesSquared = 2000;

    /// <summary>From this many repeats on, it pays to carry a twin that tells when the start is forgotten.</summary>
    private const int ManyRepeats = 64;

    /// <summary>The repeats among which the tolerance is shared when the start is expected to be forgotten.</summary>
    private const int RepeatsToSettle = 256;

    private readonly MissionCore mission;
    private readonly PassSolver solver;
    private readonly long lastPass;
    private readonly bool usesMatrix;

    /// <param name="mission">The mission.</param>
    /// <param name="solver">Carries mass through its passes.</param>
    /// <param name="lastPass">The pass in which the last time lies.</param>
    /// <param name="weighsRepeatsAlike">False if a total gives the cycles of each repeat weights of their own.</param>
    public MissionOverTime(MissionCore mission, PassSolver solver, long lastPass, bool weighsRepeatsAlike = true)
    {
        (this.mission, this.solver, this.lastPass) = (mission, solver, lastPass);
        IsConstant = weighsRepeatsAlike && Timetable.Repeated.IsConstant;
        long fewRepeats = mission.Size <= SolveContext.SmallChain ? 2 : mission.Size / 10;
        usesMatrix =
            IsConstant && lastPass > fewRepeats && mission.Size <= MostStatesSquared && PassMatrix.Fits(mission.Size);

        double passes = lastPass + 1;
        if (usesMatrix && PassMatrix.IsEntrywise(solver.Budget.Context))
        {
            passes = 3;
        }
        else if (!usesMatrix && CarriesTwin)
        {
            passes = 2 * Math.Min(passes, RepeatsToSettle);
        }

        solver.Budget.Expect((passes * Math.Max(Timetable.First.Legs.Length, Timetable.Repeated.Legs.Length)) + 1);
    }

    private Timetable Timetable => solver.Timetable;

    private bool IsConstant { get; }

    private bool CarriesTwin => IsConstant && lastPass > ManyRepeats;

    /// <summary>The mass at each of several moments, which are ascending.</summary>
    public IEnumerable<Snapshot> At(Moment[] ascending)
    {
        var byPass = ascending.GroupBy(moment => moment.Pass, moment => moment.Elapsed).ToList();
        foreach (var (times, start) in byPass.Zip(Starts([.. byPass.Select(group => group.Key)])))
        {
            foreach (var snapshot in solver.At(times.Key, start, [.. times]))
            {
                solver.Budget.Require(snapshot.Mass.Accuracy);
                yield return snapshot;
            }

            solver.Budget.Count(times.Key, null);
        }
    }

    /// <summary>Adds all that happens up to a moment to a tally.</summary>
    public void Over(Moment until, MissionTally tally)
    {
        var mass = MissionMass.Of(mission.Start);
        if (until.Pass > 0)
        {
            mass = solver.Through(0, mass, tally);
            mass = usesMatrix ? SquareRepeats(mass, tally) : FollowRepeats(mass, tally);
        }

        solver.Through(until, mass, tally);
        solver.Budget.Require(tally.Accuracy);
    }

    /// <summary>The mass at the start of each of some passes, which are ascending.</summary>
    private IEnumerable<MissionMass> Starts(long[] passes)
    {
        var start = MissionMass.Of(mission.Start);
        IEnumerable<MissionMass> first = passes[0] == 0 ? [start] : [];
        if (lastPass == 0)
        {
            return first;
        }

        var second = solver.Through(0, start);
        long[] later = [.. passes.Where(pass => pass > 0)];
        if (usesMatrix)
        {
            return first.Concat(Matrix().After(second, Array.ConvertAll(later, pass => pass - 1)));
        }

        var repeats = Follow(second);
        return first.Concat(later.Select(pass => repeats.SkipTo(pass, lastPass)));
    }

    private MissionMass SquareRepeats(MissionMass second, MissionTally tally)
    {
        var matrix = Matrix();
        double decay = tally.Discounting.Decay * Timetable.Repeated.Length;
        solver.Through(1, matrix.SumOfStarts(second, lastPass - 1, decay), tally);
        return matrix.After(second, [lastPass - 1])[0];
    }

    private MissionMass FollowRepeats(MissionMass second, MissionTally tally)
    {
        var repeats = Follow(second);
        while (repeats.Next < lastPass && repeats.SettledLoss is null)
        {
            repeats.Step(tally);
            solver.Budget.Require(tally.Accuracy);
            solver.Budget.Count(repeats.Next, CarriesTwin ? null : (double)repeats.Next / lastPass);
        }

        if (repeats.Next < lastPass)
        {
            // Every further repeat starts alike, so they differ only in their discount.
            long count = lastPass - repeats.Next;
            double decay = tally.Discounting.Decay * Timetable.Repeated.Length;
            double weight = decay == 0 ? count : NearZero.Expm1(-decay * count) / NearZero.Expm1(-decay);
            solver.Through(repeats.Next, repeats.Scaled(weight), tally);
        }

        return repeats.Mass;
    }

    private PassMatrix Matrix() => new(solver, mission.Size, solver.Budget.Context);

    private Repeats Follow(MissionMass second)
    {
        var repeats = new Repeats(solver, second);
        if (CarriesTwin)
        {
            repeats.StartTwin(new PassGraph(Timetable.Repeated, mission.Size).Reachable(second.Values));
        }

        return repeats;
    }
}
