using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Squaring;

namespace MarkovDsl.Features.Missions;

/// <summary>
/// Carries a distribution through a mission. One pass through constant phases is itself a step of a discrete chain, so
/// whole repeats are covered by squaring its matrix. Totals are linear in the start, so those of all the repeats are
/// the totals of one pass from the discounted sum of their starts.
/// </summary>
/// <param name="layout">The mission.</param>
/// <param name="stages">Its phases, perhaps without repair.</param>
/// <param name="context">The caller's options.</param>
internal sealed class MissionRun(MissionLayout layout, Stage[] stages, SolveContext context)
{
    private const int MostStatesSquared = 2000;

    private readonly double length = Sum.Of([.. stages.Select(stage => stage.Duration ?? 0)]);
    private readonly WorkClock clock = new(
        "Repeating the mission",
        "Try a shorter horizon, or phases with constant rates and fewer states.",
        context
    );
    private Accuracy accuracy = new(SolverMethod.Squaring, Rounding.Unit, isProven: true, 0);
    private TransientProblem? repeat;
    private (long Repeats, double[] Mass) reached = (0, layout.Start);

    /// <summary>Whether mass that is down is moved to the last place, never to return.</summary>
    public bool StopsAtFailure { get; init; }

    public double DiscountRate { get; init; }

    public CycleCounting Counting { get; init; }

    private bool IsDiscrete => stages[0].Core.IsDiscrete;

    private int Size => layout.Start.Length;

    /// <summary>The distribution at a time. Asking in ascending order saves repeating earlier passes.</summary>
    public Outcome At(double t)
    {
        var (repeats, rest) = Split(t);
        reached = (repeats, Repeat(reached.Mass, reached.Repeats, repeats, null));
        var (mass, stage, offset) = Pass(reached.Mass, repeats * length, rest, null);
        var tally = new MissionTally(layout);
        tally.AddStates(stage, mass);
        if (!StopsAtFailure && Own(stage, mass, offset) is var (core, total))
        {
            tally.AddFlows(core.At([Horizon(core.Origin)], context)[0].Measures, total);
        }

        return new(tally.Values, tally, accuracy);
    }

    public Outcome Over(double t)
    {
        var (repeats, rest) = Split(t);
        var tally = new MissionTally(layout);
        Pass(Repeat(layout.Start, 0, repeats, tally), repeats * length, rest, tally);
        return new(tally.Values, tally, accuracy);
    }

    /// <summary>The whole repeats in a time and the rest, where a time within rounding of a phase's end is that end.</summary>
    private (long Repeats, double Left) Split(double t)
    {
        if (length == 0)
        {
            throw new ModelException(
                "The mission takes no time, so it would repeat without end. Give a phase a duration."
            );
        }

        double slack = IsDiscrete ? 0 : 4 * Rounding.Unit * t,
            rest = t % length,
            repeats = Math.Round((t - rest) / length);
        if (repeats > 1L << 53)
        {
            throw new ArgumentOutOfRangeException(
                nameof(t),
                t,
                "The time is too long beside the mission to tell which phase it is in."
            );
        }

        double nearest = Ends().MinBy(end => Math.Abs(end - rest));
        rest =
            Math.Abs(nearest - rest) <= slack ? nearest
            : rest <= slack ? 0
            : rest;
        return rest == length ? ((long)repeats + 1, 0) : ((long)repeats, rest);
    }

    private IEnumerable<double> Ends() =>
        stages.Select((_, i) => Sum.Of([.. stages.Take(i + 1).Select(stage => stage.Duration ?? 0)]));

    private double[] Repeat(double[] mass, long from, long to, MissionTally? tally)
    {
        bool canSquare = Size <= MostStatesSquared && stages.All(stage => stage.Core is ChainCore);
        if (!canSquare || to - from <= (Size <= SolveContext.SmallChain ? 1 : Size / 10))
        {
            for (long count = from; count < to; count++)
            {
                clock.Tick(count, (double)count / to);
                mass = Pass(mass, count * length, double.PositiveInfinity, tally).Mass;
            }

            return mass;
        }

        var problem = (repeat ??= PassMatrix()) with
        {
            Start = mass,
            Horizons = [Solvers.Transient.Horizon.OfSteps(to - from)],
        };
        if (tally is not null)
        {
            double growth = NearZero.Expm1(-LogWeight(length));
            Pass(
                Squared(problem with { Accumulate = true, DiscountRate = Math.Min(growth, 1e300) }),
                0,
                double.PositiveInfinity,
                tally
            );
        }

        return Squared(problem);
    }

    private double[] Squared(TransientProblem problem) => Noted(SquaringSolver.Solve(problem, context)[0]);

    private TransientProblem PassMatrix()
    {
        double[][] rows = [.. Enumerable.Range(0, Size).Select(place => new double[Size])];
        for (int place = 0; place < Size; place++)
        {
            rows[place][place] = 1;
        }

        foreach (var stage in stages)
        {
            var chain = (ChainCore)stage.Core;
            var own = TransientSolver.SolveFromEachState(
                chain.Problem(stage.Duration is { } time ? Horizon(time) : Solvers.Transient.Horizon.OfSteps(1)),
                context
            );
            Noted(own.MaxBy(row => row.Accuracy.Error));
            rows = Array.ConvertAll(rows, row => Fail(stage, Moved(stage, Fail(stage, row), part =>
                    {
                        context.CancellationToken.ThrowIfCancellationRequested();
                        var next = new double[part.Length];
                        for (int state = 0; state < part.Length; state++)
                        {
                            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(
                                own[state].Values,
                                part[state],
                                next,
                                next
                            );
                        }

                        return next;
                    })));
        }

        return new(RateMatrixBuilder.OffDiagonal(rows), [.. rows.Select((row, place) => row[place])], layout.Start, []);
    }

    /// <summary>Goes through the phases for at most <paramref name="rest"/>, and tells in which one and when it ended.</summary>
    private (double[] Mass, Stage Stage, double Time) Pass(
        double[] mass,
        double offset,
        double rest,
        MissionTally? tally
    )
    {
        double begun = 0;
        foreach (var (index, end) in Ends().Index().Where(each => stages[each.Index].Duration is not null))
        {
            var stage = stages[index];
            double duration = end <= rest ? stage.Duration!.Value : rest - begun;
            mass = Fail(stage, mass);
            if (duration > 0)
            {
                Earn(stage, mass, offset + begun, duration, tally);
                mass = Fail(
                    stage,
                    Own(stage, mass, offset + begun) is var (core, total)
                        ? Moved(stage, mass, _ =>
                            Scaled(Noted(core.At([Horizon(core.Origin + duration)], context)[0]), total)
                        )
                        : mass
                );
            }

            if (end > rest)
            {
                return (mass, stage, offset + rest);
            }

            mass = Cross(index, mass, Math.Exp(LogWeight(offset + end)), tally);
            begun = end;
        }

        return (mass, stages[0], offset + length);
    }

    /// <summary>Takes the jumps after a timed phase. Mass that was up before them and is down after them has failed.</summary>
    private double[] Cross(int index, double[] mass, double weight, MissionTally? tally)
    {
        double[] wasUp = [.. mass.Select((value, place) => stages[index].IsDown(place) ? 0 : value)];
        for (
            index = (index + 1) % stages.Length;
            stages[index] is { Duration: null, Core: ChainCore jump } stage;
            index = (index + 1) % stages.Length
        )
        {
            double[] part = [.. stage.Places.Select(place => mass[place])];
            tally?.AddFlows(
                new ChainMeasures(new(jump.Table, jump.Stay, part, new(null, [], []), jump.Info), part, part),
                weight
            );
            (mass, wasUp) = (
                Moved(stage, mass, values => jump.Step(values, 1)),
                Moved(stage, wasUp, values => jump.Step(values, 1))
            );
        }

        tally?.AddFailures(weight * wasUp.Where((_, place) => stages[index].IsDown(place)).Sum());
        return mass;
    }

    private void Earn(Stage stage, double[] mass, double offset, double duration, MissionTally? tally)
    {
        if (tally is null)
        {
            return;
        }

        // States that the phase cannot name stay where they are for all of it.
        double weight = Math.Exp(LogWeight(offset)),
            decay = -LogWeight(1);
        double span =
            decay == 0 ? duration : NearZero.Expm1(-decay * duration) / (IsDiscrete ? NearZero.Expm1(-decay) : -decay);
        var times = Scaled(mass, weight * Accumulation.Counted([span], () => [span / (1 + DiscountRate)], Counting)[0]);
        if (Own(stage, mass, offset) is var (core, total))
        {
            var totals = core.Over(Horizon(core.Origin + duration), DiscountRate, Counting, context);
            total *= core is VaryingCore ? 1 : weight;
            times = Moved(stage, times, _ => Scaled(Noted(totals), total));
            tally.AddFlows(totals.Measures, total);
        }

        tally.AddStates(stage, times);
    }

    /// <summary>The phase's chain, started at a mission time with the mass that it can name, and how much that is.</summary>
    private static (ProcessCore Core, double Total)? Own(Stage stage, double[] mass, double offset)
    {
        double[] part = [.. stage.Places.Select(place => mass[place])];
        double total = Sum.Of(part);
        var core = stage.Core is VaryingCore varying ? varying.With(varying.Law with { Origin = offset }) : stage.Core;
        return total > 0 ? (core.WithStart(Array.ConvertAll(part, value => value / total)), total) : null;
    }

    private static double[] Moved(Stage stage, double[] mass, Func<double[], double[]> move)
    {
        double[] next = [.. mass];
        foreach (var (state, value) in move([.. stage.Places.Select(place => mass[place])]).Index())
        {
            next[stage.Places[state]] = value;
        }

        return next;
    }

    private static double[] Scaled(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);

    private double[] Fail(Stage stage, double[] mass) =>
        StopsAtFailure && stage.Duration is not null
            ?
            [
                .. mass[..^1].Select((value, place) => stage.IsDown(place) ? 0 : value),
                mass[^1] + mass.Where((_, place) => stage.IsDown(place)).Sum(),
            ]
            : mass;

    private Horizon Horizon(double time) => Arguments.TimeOrSteps(time, IsDiscrete);

    private double LogWeight(double time) => -time * (IsDiscrete ? NearZero.Log1p(DiscountRate) : DiscountRate);

    private double[] Noted(Outcome outcome) => Noted(new Solution(outcome.Values, outcome.Accuracy));

    private double[] Noted(Solution solution)
    {
        accuracy = accuracy.Then(solution.Accuracy);
        return solution.Values;
    }
}
