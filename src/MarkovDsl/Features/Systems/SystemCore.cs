using MarkovDsl.Features.Systems.Composition;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Features.Systems.Results;
using MarkovDsl.Features.Systems.Solving;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Systems;

/// <summary>A built system without its typed results: it turns each question into queries for the solver. Immutable.</summary>
internal sealed class SystemCore
{
    /// <summary>Below this reliability, the flow into down states may have lost digits to underflow.</summary>
    private const double LeastSurvival = 1e-250;

    private readonly Reductions reductions;
    private readonly SystemSolver solver;

    public SystemCore(SystemDefinition definition, Reductions reductions, bool repairs, SolveContext context)
    {
        this.reductions = reductions;
        Repairs = repairs;
        System = new Composer(reductions, repairs, context).Compose(definition);
        solver = new(System.Flat, reductions);
    }

    private SystemCore(SystemCore running) =>
        (reductions, Repairs, System, solver, StopsWhenDown) = (
            running.reductions,
            running.Repairs,
            running.System,
            running.solver,
            true
        );

    public ComposedSystem System { get; }

    /// <summary>Whether the components have their ways out of down states.</summary>
    public bool Repairs { get; }

    /// <summary>Whether nothing moves once the system is down.</summary>
    public bool StopsWhenDown { get; }

    /// <summary>All the components as one cluster, which stops if the system does.</summary>
    public Cluster Whole => System.Flat.Whole with { RunsWhile = StopsWhenDown ? System.Flat.Works : null };

    private Regime Regime => StopsWhenDown ? Regime.Frozen : Regime.Running;

    public SystemCore WithoutRepair() => new(this);

    public SystemCore WithoutComponentRepair() => Rebuilt(reductions, repairs: false);

    /// <summary>The same system, solved in other ways.</summary>
    public SystemCore With(Reductions other) => Rebuilt(other, Repairs);

    public SystemOutcome[] At(double[] times, SolveContext context) =>
        Outcomes(query => solver.At(times, query, context), 1);

    public SystemOutcome MeanOver(double t, SolveContext context) =>
        t == 0 ? At([0], context)[0] : Outcomes(query => [solver.Over(t, 0, query, context)], 1 / t)[0];

    public SystemOutcome TotalOver(double t, double discountRate, SolveContext context) =>
        t == 0
            ? Outcomes(query => solver.At([0], query, context), 0)[0]
            : Outcomes(query => [solver.Over(t, discountRate, query, context)], 1)[0];

    public SystemOutcome SteadyState(SolveContext context) => Outcomes(query => [solver.LongRun(query, context)], 1)[0];

    /// <summary>The chances of no failure, and of some, by each time.</summary>
    public (double Reliability, double Unreliability)[] Survival(double[] times, SolveContext context) =>
        Array.ConvertAll(solver.At(times, Surviving(withFailures: false), context), solved =>
            (Math.Min(1, solved.Reading.Holds(0)), Math.Min(1, solved.Reading.Fails(0)))
        );

    public double FailureRate(double t, SolveContext context)
    {
        var reading = solver.At([t], Surviving(withFailures: true), context)[0].Reading;
        return reading.Holds(0) >= LeastSurvival
            ? reading.Failures / reading.Holds(0)
            : throw new SolverException(
                $"There is no failure rate at {TextTable.Number(t)}: the system has almost surely failed by then. Ask about an earlier time."
            );
    }

    public double MeanTimeToFailure(SolveContext context) => solver.MeanTimeToFailure(context);

    /// <summary>The importance at a time or, for null, in the long run.</summary>
    public ImportanceAnalysis Importance(double? time, SolveContext context) => new(System, conditions =>
        {
            var query = new Query(Regime, conditions, WithFailures: false) { SharesOrder = true };
            return time is { } t ? solver.At([t], query, context)[0] : solver.LongRun(query, context);
        });

    private SystemCore Rebuilt(Reductions other, bool repairs)
    {
        var core = new SystemCore(System.Definition, other, repairs, default);
        return StopsWhenDown ? core.WithoutRepair() : core;
    }

    private Query Surviving(bool withFailures) => new(Regime.Surviving, [System.Flat.Works], withFailures);

    /// <summary>A system that stops has its outages from its survival, which takes far fewer states than its other figures.</summary>
    private SystemOutcome[] Outcomes(Func<Query, Solved[]> solve, double scale)
    {
        var details = new Lazy<Solved[]>(() =>
            solve(new(Regime, [System.Flat.Works, .. System.Rewards], !StopsWhenDown))
        );
        var outages = StopsWhenDown ? solve(Surviving(withFailures: true)) : details.Value;
        return
        [
            .. outages.Select(
                (own, i) =>
                    new SystemOutcome(System, own, new(() => details.Value[i]), others => Ask(others)[i].Reading, scale)
            ),
        ];

        Solved[] Ask(Formula[] conditions) => solve(new(Regime, conditions, WithFailures: false));
    }
}
