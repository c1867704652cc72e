using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// A chain that reads the time, and whose moves come from rules. Each question runs them on the states that its own
/// mass reaches. The chain as a whole is listed only for what needs that, by a <see cref="RuleSurvey"/>.
/// </summary>
internal sealed class RuleDynamics<TState>(TimedModel<TState> model) : VaryingDynamics<TState>
    where TState : notnull
{
    private readonly Lazy<ListedDynamics<TState>> listed = new(() => SurveyedChain<TState>.Of(model, [], []));

    public override StateSpace<TState> Space => model.Space ?? listed.Value.Space;

    public override VaryingCore Core => listed.Value.Core;

    public override int KnownStates => model.Space?.Count ?? model.Start.Length;

    public override bool IsDiscrete => model.IsDiscrete;

    public override double Origin => model.Origin;

    public override ModelInfo Info => model.Info;

    public override (StateSpace<TState> Space, Outcome Outcome)[] At(Horizon[] ascending, SolveContext context)
    {
        double[] times = Array.ConvertAll(ascending, horizon => VaryingCore.NotBefore(Origin, horizon.Time));
        var source = new RuleSource<TState>(model, context);
        ForwardSolver solver = model.IsDiscrete
            ? new StepRecursion(source, source.Catalogue.Start, Origin, context)
            : new ForwardIntegrator(source, source.Catalogue.Start, Origin, context);
        var samples = solver.Sample(times, index => (Time: times[index], solver.Mass, solver.Accuracy));

        // All the times get the same states, so that they can stand in one table.
        var space = source.Catalogue.First(source.StateCount);
        var labels = source.Catalogue.Labels(space);
        return Array.ConvertAll(samples, sample =>
        {
            Array.Resize(ref sample.Mass, space.Count);
            var measures = new MomentMeasures<TState>(model, space, labels, sample.Mass, sample.Time);
            return (space, new Outcome(sample.Mass, measures, sample.Accuracy));
        });
    }

    public override (StateSpace<TState> Space, Outcome Outcome) TotalOver(
        Horizon horizon,
        double discountRate,
        CycleCounting counting,
        SolveContext context
    )
    {
        (discountRate, counting) = (Arguments.DiscountRate(discountRate), Arguments.Counting(counting));
        VaryingCore.NotBefore(Origin, horizon.Time);
        if (model.IsDiscrete)
        {
            return Weighted(new((long)Origin, horizon.Steps, discountRate, counting), context);
        }

        var source = new RuleSource<TState>(model, context);
        return Totals(
            source,
            VaryingTotals.Integrate(source, source.Catalogue.Start, Origin, horizon.Time, discountRate, context)
        );
    }

    public override (StateSpace<TState> Space, Outcome Outcome) Weighted(CycleWeights weights, SolveContext context)
    {
        var source = new RuleSource<TState>(model, context);
        return Totals(source, VaryingTotals.Sum(source, source.Catalogue.Start, weights, context));
    }

    public override (StateSpace<TState> Space, Outcome Outcome) Forever(
        double discountRate,
        CycleCounting counting,
        SolveContext context
    )
    {
        var source = new RuleSource<TState>(model, context);
        var isLive = source.LiveStates(countsLoops: discountRate > 0);
        var question = new OpenQuestion(source, source.Catalogue.Start, Origin, model.IsDiscrete, isLive, context)
        {
            DiscountRate = discountRate,
        };
        var (limit, times, laterSteps) = OpenTotals.Of(question, counting);

        // What has come to rest goes on staying put, and that may be counted or earn a reward.
        double[] resting = [.. limit.Mass.Select((mass, state) => mass > 0 && !isLive(state) ? mass : 0)];
        var later = source.RatesOfCounters(resting, Origin);
        return source.Answer(
            [.. times.Select((time, state) => source.Stops(state) ? 0 : time)],
            counter => limit.Counted(counter) + (later(counter) == 0 ? 0 : later(counter) * laterSteps),
            limit.Accuracy
        );
    }

    public override (Func<int, StateSpace<TState>> States, PassageCore Core) Until(
        StateTest<TState> target,
        StateTest<TState>? avoided,
        SolveContext context
    )
    {
        if (model.Space is { } all)
        {
            // This refuses a state that the model does not have.
            _ = (target.Mark(all), avoided?.Mark(all));
        }

        var passage = RulePassage<TState>.Of(model, target.Holds, avoided is { } test ? test.Holds : null, context);
        return (passage.First, passage);
    }

    public override PassageCore UntilDown(SolveContext context) =>
        RulePassage<TState>.Of(model, model.RequireDown(), null, context);

    public override Dynamics<TState> Including(TState[] entered, TState[] all) =>
        model.Space is null && all.Length > 0 ? SurveyedChain<TState>.Of(model, entered, all) : this;

    public override ChainParts<TState> FrozenAt(double time)
    {
        VaryingCore.NotBefore(Origin, time);
        if (model.Space is not null)
        {
            return new RuleDynamics<TState>(model with { Breakpoints = [time] }).listed.Value.FrozenAt(time);
        }

        var frozen = model
            .DescribedAt(time)
            .Build(model.IsDiscrete, new(new() { MaxStates = model.MaxStates }, default));
        return model.Keeps is { } keeps
            ? frozen.Changed(parts => parts.Core.Keeping((from, to) => keeps(parts.Space[from], parts.Space[to])))
            : frozen;
    }

    public override VaryingDynamics<TState> StartingAt(double origin) => With(model with { Origin = origin });

    public override VaryingDynamics<TState> StartingWith((TState State, double Probability)[] start, string parameter)
    {
        Array.ForEach(start, mass => model.Space?.Find(mass.State, parameter));
        return With(model with { Start = start });
    }

    public override VaryingDynamics<TState> WithBreakpoints(IEnumerable<double> times) =>
        With(model with { Breakpoints = [.. times.Union(model.Breakpoints).Order()] });

    public override VaryingDynamics<TState> WithoutRepair()
    {
        var isDown = model.RequireDown();
        return With(model.Keeping((from, _) => !isDown(from)));
    }

    public override VaryingDynamics<TState> Without(TState state)
    {
        var barred = StateTest<TState>.Of(state);
        model.Space?.Find(state, nameof(state));
        return With(model.Keeping((from, to) => !barred.Holds(to) || barred.Holds(from)));
    }

    private static RuleDynamics<TState> With(TimedModel<TState> changed) => new(changed);

    private static (StateSpace<TState> Space, Outcome Outcome) Totals(
        RuleSource<TState> source,
        ForwardSolver solver
    ) => source.Answer(solver.Occupancy, solver.Counted, solver.Accuracy);
}
