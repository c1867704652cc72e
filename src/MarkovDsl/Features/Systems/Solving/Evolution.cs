using MarkovDsl.Core;
using MarkovDsl.Features.Missions;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>How a cluster's chain moves through time: by itself or, if it has tests, as a mission with a jump for each.</summary>
internal sealed class Evolution
{
    /// <summary>Tests that have no common period are laid out one by one, up to this many.</summary>
    private const int MostTests = 1_000_000;

    private readonly JointChain chain;
    private readonly ChainCore core;
    private readonly Dictionary<int[], Stage> jumps = [];

    /// <param name="chain">The chain.</param>
    /// <param name="figures">Weights on its states, whose sums must be right relatively.</param>
    public Evolution(JointChain chain, PaletteVector<double>[] figures)
    {
        this.chain = chain;
        PaletteVector<bool>? stopped = null;
        if (chain.Cluster.MergesStops)
        {
            stopped = Enumerable.Range(0, chain.Size).Select(state => state >= chain.States.Count).ToArray();
        }

        var labels = new StateLabels(stopped, [.. figures.Select((_, index) => $"figure {index}")], figures);
        core = new(
            chain.Table,
            null,
            chain.Start,
            labels,
            new(chain.Cluster.Names, TimeUnit.None, [], Array.Empty<double>())
        );
    }

    public bool HasTests => !chain.Calendar.IsEmpty;

    public double FastestRate => core.Rates.ExitRates.Max();

    /// <summary>The distribution at each time. A test at exactly that time has been made.</summary>
    public Solution[] At(double[] ascending, SolveContext context) =>
        HasTests
            ? Array.ConvertAll(MissionUpTo(ascending[^1]).At(ascending, context), Own)
            : After(chain.Start, ascending, context);

    /// <summary>The distribution at each time after a given one, if no test comes between.</summary>
    public Solution[] After(double[] start, double[] ascending, SolveContext context) =>
        Array.ConvertAll(core.WithStart(start).At(Array.ConvertAll(ascending, Horizon.OfTime), context), Own);

    /// <summary>The distribution just after the tests of a time, from that just before them.</summary>
    public double[] Tested(double[] before, double time)
    {
        if (!HasTests)
        {
            return before;
        }

        var after = new double[before.Length];
        foreach (var (state, target) in chain.TestsAt(time).Index())
        {
            after[target] += before[state];
        }

        return after;
    }

    /// <summary>The discounted time in each state.</summary>
    public Solution Over(double t, double discountRate, SolveContext context) =>
        Own(
            HasTests
                ? MissionUpTo(t).Over(t, discountRate, CycleCounting.Start, context)
                : core.Over(Horizon.OfTime(t), discountRate, CycleCounting.Start, context)
        );

    /// <summary>The long-run share of time in each state.</summary>
    public Solution LongRun(SolveContext context) =>
        HasTests
            ? Own(PeriodicFrom(chain.Calendar.PeriodicFrom).SteadyState(context))
            : LongRunSolver.Solve(core.Rates, core.Start, core.Functionals(context), context);

    /// <summary>The distribution very many periods after a time, from which the tests keep their intervals.</summary>
    public Solution LongAfter(double time, SolveContext context) =>
        HasTests ? PeriodicFrom(time).RepeatStart(context) : LongRun(context);

    /// <summary>For a chain whose stops are merged, the mean time until it stops or is lost.</summary>
    public double MeanTimeToStop(SolveContext context) =>
        HasTests ? PeriodicFrom(chain.Calendar.PeriodicFrom).MeanTimeToFailure(context) : core.UntilDown(context).Mean;

    private static Solution Own(Outcome outcome) => new(outcome.Values, outcome.Accuracy);

    private MissionCore MissionUpTo(double horizon)
    {
        var calendar = chain.Calendar;
        bool repeats = calendar.Period is { } period && calendar.PeriodicFrom + period <= horizon;
        return repeats
            ? PeriodicFrom(calendar.PeriodicFrom)
            : new([Stage.Whole(core, horizon + 1)], chain.Start, [.. StagesUpTo(horizon)]);
    }

    private MissionCore PeriodicFrom(double time)
    {
        double period = chain.Calendar.RequirePeriod("This question");
        bool needsLeadIn = time > 0 || chain.Calendar.NextAfter(-1) == 0;
        return new([.. Stages(time, time + period)], chain.Start, needsLeadIn ? [.. StagesUpTo(time)] : null);
    }

    private IEnumerable<Stage> StagesUpTo(double time) => [Stage.Whole(core, 0), .. JumpAt(0), .. Stages(0, time)];

    private IEnumerable<Stage> Stages(double from, double to)
    {
        if (chain.Calendar.CountWithin(to - from) > MostTests)
        {
            throw new SolverException(
                $"The tests of {chain.Cluster.Names} fall on over a million times before they repeat. Make their intervals multiples of one interval."
            );
        }

        var phase = Stage.Whole(core, 0);
        foreach (double stop in chain.Calendar.Stops(from, to))
        {
            yield return phase with
            {
                Duration = stop - from,
            };
            foreach (var jump in JumpAt(stop))
            {
                yield return jump;
            }

            from = stop;
        }
    }

    /// <summary>The jump for the tests of a time, unless they move nothing.</summary>
    private Stage[] JumpAt(double time)
    {
        int[] targets = chain.TestsAt(time);
        if (!jumps.TryGetValue(targets, out var jump))
        {
            var moves = new RateMatrixBuilder(targets.Length);
            foreach (int target in targets)
            {
                moves.Add(target, 1);
                moves.EndRow();
            }

            var matrix = moves.Build();
            int[] flows = [.. Enumerable.Repeat(NamedMatrix.Unnamed, matrix.EntryCount)];
            double[] stay = [.. targets.Select((target, state) => target == state ? 1.0 : 0)];
            jump = Stage.Whole(
                new ChainCore(new(new(matrix, flows), null, []), stay, core.Start, core.Labels, core.Info),
                null
            );
            jumps.Add(targets, jump);
        }

        return jump.Core.Graph.EntryCount == 0 ? [] : [jump];
    }
}
