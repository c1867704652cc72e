using MarkovDsl.Core;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>
/// A mission over all time. With x(k) the mass at the start of repeat k, the long run is one pass from the mean of the
/// x(k), and the mean time to failure is the up time of one pass from their sum, where failed mass is taken out. A
/// small mission gets these from the matrix of a pass, and a large one by following it until it has settled.
/// </summary>
internal static class MissionLongRun
{
    /// <summary>The repeats among which the tolerance is shared, since their number is not known beforehand.</summary>
    private const int ExpectedRepeats = 512;

    /// <summary>The repeats that are followed before a matrix that fits is made after all.</summary>
    private const int RepeatsBeforeMatrix = 200;

    private const int MostRepeats = 200_000;

    /// <summary>The repeats after which a mission that has not settled may have a period.</summary>
    private const int RepeatsBeforeAveraging = 20;

    /// <summary>Survivors are followed until they are this rare, since a rare branch may live very long.</summary>
    private const double NegligibleSurvivors = 1e-30;

    /// <summary>Means under varying rates are promised to this many times the tolerance.</summary>
    private const double VaryingLeeway = 100;

    public static Outcome SteadyState(MissionCore mission, SolveContext context)
    {
        var solver = Solver(mission, stopsAtFailure: false, context);
        var tally = new MissionTally(mission, new(0, CycleCounting.Start, solver.Timetable.IsDiscrete));
        solver.Through(2, MeanStart(mission, solver), tally);
        solver.Budget.Require(tally.Accuracy);
        return tally.ToOutcome().Per(solver.Timetable.Repeated.Length);
    }

    public static Solution RepeatStart(MissionCore mission, SolveContext context)
    {
        var solver = Solver(mission, stopsAtFailure: false, context);
        var mean = MeanStart(mission, solver);
        return new(mean.Values, solver.Budget.Require(mean.Accuracy));
    }

    public static double MeanTimeToFailure(MissionCore mission, SolveContext context)
    {
        var solver = Solver(mission, stopsAtFailure: true, context);
        bool isConstant = solver.Timetable.Repeated.IsConstant;
        var life = new LifeSum(mission, solver);
        var second = life.Add(0, MissionMass.Of(mission.Start));
        if (!(isConstant && IsSmall(mission)) && Follow(mission, solver, second, life.Copy()) is { } mean)
        {
            return mean;
        }

        if (Matrix(mission, solver).StartsUntilFailure(second) is not { } starts)
        {
            return double.PositiveInfinity;
        }

        life.Add(1, starts);
        return life.Mean(leeway: 1);
    }

    private static MissionMass MeanStart(MissionCore mission, PassSolver solver)
    {
        if (!solver.Timetable.Repeated.IsConstant)
        {
            throw new ModelException(
                "The mission has no steady state: a phase reads mission time, so its repeats are not alike. "
                    + "Ask for MeanOver a horizon."
            );
        }

        var second = solver.Through(0, MissionMass.Of(mission.Start));
        var mean = IsSmall(mission) ? null : Settled(mission, solver, second);
        return mean ?? Matrix(mission, solver).MeanStart(second);
    }

    private static bool IsSmall(MissionCore mission) => mission.Size <= SolveContext.SmallChain;

    private static PassSolver Solver(MissionCore mission, bool stopsAtFailure, SolveContext context)
    {
        var solver = mission.Solver(stopsAtFailure, context);
        solver.Timetable.RequireTimeToPass();
        var pass = solver.Timetable.Repeated;
        solver.Budget.Expect((pass.IsConstant && IsSmall(mission) ? 4 : ExpectedRepeats) * pass.Legs.Length);
        return solver;
    }

    /// <summary>Only squaring gives the small entries that a long run turns on, whatever method is forced.</summary>
    private static PassMatrix Matrix(MissionCore mission, PassSolver solver)
    {
        var context = solver.Budget.Context;
        return new(
            solver,
            mission.Size,
            PassMatrix.IsEntrywise(context)
                ? context
                : context.With(context.Options with { Method = SolverMethod.Automatic })
        );
    }

    /// <summary>The start of a repeat in the long run; null if the matrix should be made instead.</summary>
    private static MissionMass? Settled(MissionCore mission, PassSolver solver, MissionMass second)
    {
        var graph = new PassGraph(solver.Timetable.Repeated, mission.Size);
        var closed = graph.OnlyClosedClass(second.Values);
        bool startsInside = closed is null || !second.Values.Where((mass, place) => mass > 0 && !closed[place]).Any();
        var repeats = new Repeats(solver, startsInside ? second : Repeats.Scattered(closed!, seed: 1));
        repeats.StartTwin(closed ?? graph.Reachable(second.Values));
        while (repeats.SettledLoss is null)
        {
            if (GivesUp(mission, solver, repeats, repeats.Mass.Accuracy.Error > solver.Budget.Context.Tolerance / 2))
            {
                return null;
            }

            repeats.Averages = repeats.Next > RepeatsBeforeAveraging;
            repeats.Step();
        }

        return repeats.Mass;
    }

    /// <summary>The mean life, pass by pass; null if the matrix should be made instead.</summary>
    private static double? Follow(MissionCore mission, PassSolver solver, MissionMass second, LifeSum life)
    {
        var pass = solver.Timetable.Repeated;
        var graph = new PassGraph(pass, mission.Size);
        var (safe, reachable) = (graph.Safe(), graph.Reachable(second.Values));
        if (graph.IsExact && safe.Where((isSafe, place) => isSafe && reachable[place]).Any())
        {
            return double.PositiveInfinity;
        }

        var repeats = new Repeats(solver, second);
        if (pass.IsConstant)
        {
            repeats.StartTwin(reachable);
        }

        double leeway = pass.IsConstant ? 1 : VaryingLeeway;
        while (repeats.Mass.Total > NegligibleSurvivors * second.Total)
        {
            if (repeats.SettledLoss == 0 || repeats.Mass.Values.Where((mass, place) => mass > 0 && safe[place]).Any())
            {
                return double.PositiveInfinity;
            }

            if (repeats.SettledLoss is { } loss)
            {
                life.Add(repeats.Next, repeats.Scaled(1 / loss));
                break;
            }

            if (GivesUp(mission, solver, repeats, life.Error > leeway * solver.Budget.Context.Tolerance))
            {
                return null;
            }

            life.Step(repeats);
        }

        return life.Mean(leeway);
    }

    /// <summary>Whether to stop following the repeats and make the matrix. If there is none, that is a refusal.</summary>
    private static bool GivesUp(MissionCore mission, PassSolver solver, Repeats repeats, bool hasLostAccuracy)
    {
        solver.Budget.Count(repeats.Next, null);
        bool isConstant = solver.Timetable.Repeated.IsConstant;
        if (isConstant && PassMatrix.Fits(mission.Size))
        {
            return hasLostAccuracy || repeats.Next > RepeatsBeforeMatrix;
        }

        if (!hasLostAccuracy && repeats.Next <= MostRepeats)
        {
            return false;
        }

        FormattableString state = isConstant
            ? (FormattableString)
                $"it has not forgotten its start, and {mission.Size:N0} states are too many for a matrix"
            : $"a share of {repeats.Mass.Total:G3} has not failed, and nothing is known of its later rates";
        throw new SolverException(
            FormattableString.Invariant($"The mission was followed through {repeats.Next:N0} repeats, but ")
                + FormattableString.Invariant(state)
                + ". Ask about a horizon, or loosen SolverOptions.Tolerance.",
            repeats.Mass.Accuracy
        );
    }
}
