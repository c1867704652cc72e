using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>How a system is taken apart for a question.</summary>
internal enum Regime
{
    /// <summary>Components go on while the system is down, so those without a coupling are independent.</summary>
    Running,

    /// <summary>Only the time until the system is first down matters, so subsystems in series are independent.</summary>
    Surviving,

    /// <summary>Everything stays as it is once the system is down, which ties all the components together.</summary>
    Frozen,
}

/// <summary>What is asked of a system.</summary>
/// <param name="Regime">How it runs.</param>
/// <param name="Conditions">The conditions whose chances are wanted. Under survival there is only the structure.</param>
/// <param name="WithFailures">Whether the failures of the first, which is then the structure, are wanted too.</param>
internal sealed record Query(Regime Regime, Formula[] Conditions, bool WithFailures)
{
    /// <summary>Whether the other conditions are made from the first, so that its order of tests suits them all.</summary>
    public bool SharesOrder { get; init; }
}

/// <summary>An answer, with the subsystems that its values belong to.</summary>
internal sealed record Solved(Reading Reading, Accuracy Accuracy, Subsystem[] Subsystems, Func<int, double[]> Values);

/// <summary>Answers questions about a flat system by taking it apart as far as each allows. Safe to use from many threads.</summary>
internal sealed class SystemSolver
{
    private readonly FlatSystem system;
    private readonly Reductions reductions;
    private readonly Refinement refinement;
    private readonly Lazy<(Cluster Cluster, int Repeats)[]> independent;
    private readonly Lazy<Cluster[]> inSeries;
    private readonly Cluster whole;
    private readonly Cluster frozen;
    private readonly Lazy<Cluster> surviving;

    public SystemSolver(FlatSystem system, Reductions reductions)
    {
        (this.system, this.reductions, refinement) = (system, reductions, new(reductions));
        independent = new(() => Array.ConvertAll(system.Independent(), OneCopyIfIndependent));
        inSeries = new(system.InSeries);
        whole = system.Whole;
        frozen = whole with { RunsWhile = system.Works };
        surviving = new(() =>
            new(
                [.. inSeries.Value.SelectMany(cluster => cluster.Components)],
                [.. inSeries.Value.SelectMany(cluster => cluster.Dependences)]
            )
            {
                RunsWhile = system.Works,
                MergesStops = true,
            }
        );
    }

    /// <summary>The answer at each time, in the order given.</summary>
    public Solved[] At(double[] times, Query query, SolveContext context)
    {
        double[] ascending = [.. times.Distinct().Order()];
        if (ascending.Length == 0)
        {
            return [];
        }

        var answers = Solve(query, ascending[^1], integrates: false, combination => combination.At(ascending), context);
        return Array.ConvertAll(times, time => answers[Array.BinarySearch(ascending, time)]);
    }

    /// <summary>The discounted totals over a positive time.</summary>
    public Solved Over(double t, double discountRate, Query query, SolveContext context) =>
        Solve(query, t, integrates: true, combination => [Over(combination, t, discountRate)], context)[0];

    /// <summary>The long run; with tests, its mean over a period.</summary>
    public Solved LongRun(Query query, SolveContext context)
    {
        var calendar = new TestCalendar(whole.Schedules);
        if (!calendar.IsEmpty)
        {
            calendar.RequirePeriod("The long run");
        }

        bool integrates = !calendar.IsEmpty;
        return Solve(query, double.PositiveInfinity, integrates, combination => [LongRun(combination)], context)[0];
    }

    public double MeanTimeToFailure(SolveContext context)
    {
        var calendar = new TestCalendar(inSeries.Value.SelectMany(cluster => cluster.Schedules));
        if (!calendar.IsEmpty)
        {
            calendar.RequirePeriod("The mean time to failure");
        }

        if (calendar.IsEmpty && SurvivalIsAvailability(context))
        {
            Subsystem[] parts =
            [
                .. independent.Value.Select(part => Running(refinement.Complete(part.Cluster, context)!, part.Repeats)),
            ];
            return Checked(
                Lifetime.OfUnrepaired(new(parts, new(Regime.Running, [system.Works], WithFailures: false), context))
            );
        }

        double states = inSeries.Value.Aggregate(1.0, (product, cluster) =>
            product * (refinement.Complete(cluster, context)?.States.Count ?? double.PositiveInfinity)
        );
        Cluster[] clusters =
            inSeries.Value.Length > 1 && states <= reductions.SeriesWholeUpTo ? [surviving.Value] : inSeries.Value;
        return refinement.Solve(clusters, double.PositiveInfinity, Attempt, context);

        (double, double) Attempt(JointChain[] chains)
        {
            var series = Series(chains, withFailures: false, context);
            double mean = Checked(Lifetime.Of(series));

            // A run that is lost is cut short by about one mean life, so the error is about the chance of that.
            double lost = chains
                .Select(
                    (chain, number) => chain.LeftOut is null ? 0 : series.Evolutions[number].LongRun(context).Values[^1]
                )
                .Sum();
            return (mean, 2 * lost);
        }

        double Checked((double Mean, Accuracy? Accuracy) life)
        {
            if (life.Accuracy is { } accuracy)
            {
                context.Require(accuracy);
            }

            return life.Mean;
        }
    }

    /// <summary>
    /// A system that never recovers has survived exactly when it is up, which needs no blocks in series. That is used if
    /// such a block is too large to explore in full, and no cluster of coupled components is.
    /// </summary>
    private bool SurvivalIsAvailability(SolveContext context) =>
        system.NeverRecovers
        && Array.Exists(inSeries.Value, cluster => refinement.Complete(cluster, context) is null)
        && Array.TrueForAll(independent.Value, part => refinement.Complete(part.Cluster, context) is not null);

    private static Answer Over(Combination combination, double t, double discountRate)
    {
        Solution Totals(Evolution evolution, SolveContext context) => evolution.Over(t, discountRate, context);
        if (combination.IsLinear)
        {
            double span = discountRate * t < Rounding.Unit ? t : -NearZero.Expm1(-discountRate * t) / discountRate;
            return combination.From(Totals, span);
        }

        var integral = new TimeIntegral(combination, combination.Start(), t, discountRate);
        return new(integral.UpTo(t), integral.Accuracy, combination.Later(Totals));
    }

    private static Answer LongRun(Combination combination)
    {
        static Solution Shares(Evolution evolution, SolveContext context) => evolution.LongRun(context);
        if (combination.Calendar.Period is not { } period || combination.IsLinear)
        {
            return combination.From(Shares);
        }

        double from = combination.Calendar.PeriodicFrom;
        var start = combination.SolveEach(1, (number, share) =>
            [combination.Evolutions[number].LongAfter(from, share)]
        )[0];
        var integral = new TimeIntegral(combination, start, period) { UntestedAreSettled = true };
        return new(integral.Over(from, from + period).Times(1 / period), integral.Accuracy, combination.Later(Shares));
    }

    /// <summary>The largest relative error of a figure, if all that was left out belonged to it.</summary>
    private static double TruncationError(Reading reading, Query query)
    {
        double total = reading.Holds(0) + reading.Fails(0);
        double error = query.WithFailures && reading.Leak > 0 ? reading.Leak / reading.Failures : 0;
        if (reading.LeftOut == 0)
        {
            return error;
        }

        if (query.Regime == Regime.Surviving)
        {
            // Losses stand to failures as they do so far, so they are that share of the reliability's exponent too.
            double exponent = reading.Holds(0) > 0 ? -Math.Log(reading.Holds(0) / total) : 0;
            return Math.Max(error, reading.LeftOut / reading.Fails(0) * Math.Max(1, exponent));
        }

        foreach (var (index, condition) in query.Conditions.Index())
        {
            // A condition that nothing could make hold, or fail, has an exact 0.
            double least = Math.Min(reading.Holds(index), reading.Fails(index));
            error = Math.Max(error, reading.LeftOut / (least == 0 && condition.IsConstant() ? total : least));
        }

        return error;
    }

    private (Cluster, int) OneCopyIfIndependent(Cluster cluster)
    {
        if (
            cluster is { Components: [{ Count: > 1, Chain.Tests: [] } copies], Dependences: [] }
            && cluster.MostStates > reductions.CountedUpTo
        )
        {
            return (new([copies with { Count = 1 }], []), copies.Count);
        }

        return (cluster, 1);
    }

    private Solved[] Solve(
        Query query,
        double horizon,
        bool integrates,
        Func<Combination, Answer[]> answer,
        SolveContext context
    )
    {
        if (query.Regime == Regime.Surviving && SurvivalIsAvailability(context))
        {
            query = query with { Regime = Regime.Running };
        }

        (Cluster Cluster, int Repeats)[] parts = query.Regime switch
        {
            Regime.Surviving => [.. inSeries.Value.Select(cluster => (cluster, 1))],
            Regime.Frozen => [(frozen, 1)],
            _ when integrates && whole.MostStates <= reductions.IntegratedWholeUpTo => [(whole, 1)],
            _ => independent.Value,
        };
        var solved = refinement.Solve([.. parts.Select(part => part.Cluster)], horizon, Attempt, context);
        Array.ForEach(solved, each => context.Require(each.Accuracy));
        return solved;

        (Solved[], double) Attempt(JointChain[] chains)
        {
            var combination =
                query.Regime == Regime.Surviving
                    ? Series(chains, query.WithFailures, context)
                    : new([.. chains.Select((chain, i) => Running(chain, parts[i].Repeats))], query, context)
                    {
                        TestsCanFail = query.WithFailures && system.TestsCanFail,
                    };
            var answers = answer(combination);
            double[] errors = Array.ConvertAll(answers, each => TruncationError(each.Reading, query));
            return (
                [
                    .. answers.Zip(errors, (each, error) =>
                        new Solved(each.Reading, Widened(each.Accuracy, error), combination.Subsystems, each.Values)
                    ),
                ],
                errors.Max()
            );
        }
    }

    private static Accuracy Widened(Accuracy accuracy, double error) =>
        new(accuracy.Method, accuracy.Error + error, isProven: false, accuracy.Iterations);

    private static Subsystem Running(JointChain chain, int repeats) =>
        repeats == 1 ? new CoupledSubsystem(chain) : new IndependentCopies(chain, repeats);

    private Combination Series(JointChain[] chains, bool withFailures, SolveContext context) =>
        new(
            [.. chains.Select((chain, number) => new SeriesSubsystem(chain, number))],
            new(Regime.Surviving, [Formula.All([.. chains.Select((_, number) => new Atom(number, 1))])], withFailures),
            context
        )
        {
            TestsCanFail = withFailures && system.TestsCanFail,
        };
}
