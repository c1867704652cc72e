using MarkovDsl.Foundation;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>A chain whose rates or probabilities vary with global time, with its states as numbers. Immutable.</summary>
internal sealed class VaryingCore : ProcessCore
{
    public VaryingCore(VaryingLaw law, double[] start, StateLabels labels, ModelInfo info)
        : this(law, new(law, start.Length), start, labels, info) { }

    private VaryingCore(VaryingLaw law, ListedRates rates, double[] start, StateLabels labels, ModelInfo info)
        : base(start, labels, info) => (Law, Rates) = (law, rates);

    public VaryingLaw Law { get; }

    public ListedRates Rates { get; }

    public TransitionList Transitions => Rates.Transitions;

    public override bool IsDiscrete => Law.IsDiscrete;

    public override string Kind => IsDiscrete ? "probabilities that vary by step" : "rates that vary with time";

    public override double Origin => Law.Origin;

    public override string[] FlowNames => Transitions.FlowNames;

    public override RateMatrix Graph => field ??= Transitions.Graph();

    public override IEnumerable<DrawnTransition> DrawnTransitions =>
        Rates.Rates.Select(
            (rate, i) =>
                new DrawnTransition(
                    Transitions.From[i],
                    Transitions.To[i],
                    Transitions.NameOf(i),
                    rate.Function is null ? TextTable.Brief(rate.Constant) : "varies"
                )
        );

    public VaryingCore With(VaryingLaw law) => new(law, Start, Labels, Info);

    public override VaryingCore WithStart(double[] newStart) => new(Law, Rates, newStart, Labels, Info);

    public override VaryingCore StartingAt(double origin) =>
        new(Law with { Origin = origin }, Rates, Start, Labels, Info);

    public override VaryingCore Keeping(Func<int, int, bool> keep)
    {
        var all = Law.Transitions;
        return With(
            Law with
            {
                Kept = [.. all.From.Select((from, i) => Law.Kept?[i] != false && keep(from, all.To[i]))],
            }
        );
    }

    public override bool EarnsOnMoves(int reward) =>
        Transitions.Reward(reward) is not null || Labels.StayReward(reward) is not null;

    public override Func<Walker<int>> Walkers(double origin, double horizon, CancellationToken cancellationToken)
    {
        if (IsDiscrete)
        {
            return () => new StepWalker(Rates, Transitions, cancellationToken);
        }

        var tables = new HazardTables(Rates, origin, horizon, cancellationToken);
        return () => new HazardWalker(tables, Transitions);
    }

    public override PassageCore Until(bool[] target, bool[]? avoided, SolveContext context) =>
        new VaryingPassage(this, target, avoided, context);

    public override Outcome[] At(Horizon[] ascending, SolveContext context)
    {
        double[] times = Array.ConvertAll(ascending, horizon => Checked(horizon.Time));
        var rewarded = new RewardedRates(Rates, Labels);
        ForwardSolver solver = IsDiscrete
            ? new StepRecursion(Rates, Start, Origin, context)
            : new ForwardIntegrator(Rates, Start, Origin, context);
        return solver.Sample(times, index =>
        {
            var mass = solver.Mass;
            return new Outcome(mass, rewarded.Moment(mass, times[index]), solver.Accuracy);
        });
    }

    public override Outcome Over(Horizon horizon, double discountRate, CycleCounting counting, SolveContext context)
    {
        double time = Checked(horizon.Time);
        return IsDiscrete
            ? Weighted(new((long)Origin, horizon.Steps, discountRate, counting), context)
            : VaryingTotals.Integrated(this, time, discountRate, context);
    }

    public override Outcome Weighted(CycleWeights weights, SolveContext context) =>
        VaryingTotals.Weighted(this, weights, context);

    public override Outcome Forever(double discountRate, CycleCounting counting, SolveContext context) =>
        VaryingTotals.Forever(this, discountRate, counting, context);

    /// <summary>The constant-rate chain with the rates of one moment.</summary>
    public ChainCore FrozenAt(double time)
    {
        Checked(time);
        var (rates, row) = (new double[Transitions.Count], new VaryingRow());
        for (int state = 0; state < Size; state++)
        {
            row.Clear();
            Rates.Read(state, time, row);
            for (int i = 0; i < row.Count; i++)
            {
                // A row that has lost a move no longer sums to 1 with its written self-loop, so that becomes what is left.
                bool isRest = IsDiscrete && row.Terms[i].Target == state && Rates.HasLostMove(state);
                rates[row.Terms[i].Counter] = isRest ? 0 : row.Values[i];
            }
        }

        var (earning, labels) = FrozenRewards.At(time, Transitions, Labels, Size, IsDiscrete);
        TransitionTable table;
        try
        {
            table = earning.Fill(rates, Law.NameOf, IsDiscrete);
        }
        catch (ModelException fault)
        {
            throw Rates.Timed(time, fault);
        }

        return new(table, IsDiscrete ? DiscreteRows.Stay(table, Law.NameOf) : null, Start, labels, Info);
    }

    private double Checked(double t) => NotBefore(Origin, t);

    public static double NotBefore(double origin, double t) =>
        t >= origin
            ? t
            : throw new ArgumentOutOfRangeException(
                nameof(t),
                t,
                $"The chain starts at {TextTable.Number(origin)}, and times are absolute, so none can be earlier."
            );
}
