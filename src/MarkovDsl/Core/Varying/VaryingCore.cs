using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>A transition's rate or probability: a constant, or a function of global time.</summary>
internal readonly record struct VaryingRate(double Constant, Func<double, double>? Function);

/// <summary>What a time-varying chain is, apart from its start and labels.</summary>
/// <param name="Transitions">The ends and names.</param>
/// <param name="Rates">The rate of each.</param>
/// <param name="NameOf">Names a state.</param>
/// <param name="IsDiscrete">True if the rates are probabilities.</param>
internal sealed record VaryingLaw(
    TransitionList Transitions,
    VaryingRate[] Rates,
    Func<int, string> NameOf,
    bool IsDiscrete
)
{
    /// <summary>Which transitions are left, if some have been taken out. The rest are still read, to check their rows.</summary>
    public bool[]? Kept { get; init; }

    public double Origin { get; init; }

    public double[] Breakpoints { get; init; } = [];
}

/// <summary>A chain whose rates or probabilities vary with global time, with its states as numbers. Immutable.</summary>
internal sealed class VaryingCore : ProcessCore
{
    /// <summary>The promise for these chains is this many times the tolerance: 1e-8 by default.</summary>
    private const double Leeway = 100;

    private readonly int[] kept;

    public VaryingCore(VaryingLaw law, double[] start, StateLabels labels, ModelInfo info)
        : base(start, labels, info)
    {
        Law = law;
        kept =
        [
            .. Enumerable.Range(0, law.Rates.Length).Where(i => law.Kept?[i] != false && law.Rates[i] is not (0, null)),
        ];
        Transitions = law.Transitions.Pick(kept);
        int[] varying = [.. Enumerable.Range(0, kept.Length).Where(i => law.Rates[kept[i]].Function is not null)];
        Matrix = new(
            Size,
            Transitions.From,
            Transitions.To,
            Read,
            (i, time) => Probe(kept[i], time),
            varying,
            law.Breakpoints
        );
    }

    public VaryingLaw Law { get; }

    public TransitionList Transitions { get; }

    public VaryingMatrix Matrix { get; }

    public override bool IsDiscrete => Law.IsDiscrete;

    public override string Kind => IsDiscrete ? "probabilities that vary by step" : "rates that vary with time";

    public override double Origin => Law.Origin;

    public override string[] FlowNames => Transitions.FlowNames;

    public override RateMatrix Graph => field ??= Transitions.Graph();

    public override IEnumerable<Arrow> Arrows =>
        kept.Select(
            (index, i) =>
                new Arrow(
                    Transitions.From[i],
                    Transitions.To[i],
                    Transitions.NameOf(i),
                    Law.Rates[index].Function is null ? TextTable.Brief(Law.Rates[index].Constant) : "varies"
                )
        );

    public static void Require(Accuracy accuracy, SolveContext context) => context.Require(accuracy, Leeway);

    public VaryingCore With(VaryingLaw law) => new(law, Start, Labels, Info);

    public override VaryingCore WithStart(double[] newStart) => new(Law, newStart, Labels, Info);

    public override VaryingCore StartingAt(double origin) => With(Law with { Origin = origin });

    public override Func<Walker<int>> Walkers(double origin, double horizon, CancellationToken cancellationToken)
    {
        if (IsDiscrete)
        {
            return () => new StepWalker(this, cancellationToken);
        }

        var shared = new HazardWalker(StartingAt(origin), horizon, cancellationToken);
        return () => shared;
    }

    public override VaryingCore Keeping(Func<int, int, bool> keep) =>
        With(
            Law with
            {
                Kept =
                [
                    .. Law.Transitions.From.Select(
                        (from, i) => Law.Kept?[i] != false && keep(from, Law.Transitions.To[i])
                    ),
                ],
            }
        );

    public override PassageCore Until(bool[] target, bool[]? avoided, SolveContext context) =>
        new VaryingPassage(this, target, avoided, context);

    public override Outcome[] At(Horizon[] ascending, SolveContext context)
    {
        var march = Begin(context);
        return Array.ConvertAll(ascending, horizon =>
        {
            Advance(march, horizon.Time, ascending[^1].Time, context);
            var mass = march.Mass;
            return Outcome(
                mass,
                () =>
                    Matrix.CanMove(mass)
                        ? [.. RatesAt(horizon.Time).Select((rate, i) => rate * mass[Transitions.From[i]])]
                        : new double[Matrix.Count],
                march
            );
        });
    }

    public override Outcome Over(Horizon horizon, double discountRate, CycleCounting counting, SolveContext context)
    {
        var march = Begin(context, discountRate);
        Advance(march, horizon.Time, horizon.Time, context);
        var values = march is StepMarch steps
            ? Accumulation.Counted(march.Occupancy, () => steps.EndOccupancy, counting)
            : march.Occupancy;
        return Outcome(values, () => march.Fired, march);
    }

    public override Outcome Forever(double discountRate, CycleCounting counting, SolveContext context) =>
        VaryingTotals.Forever(this, discountRate, counting, context);

    public March Begin(SolveContext context, double discountRate = 0, double[]? target = null, double centre = 0) =>
        IsDiscrete
            ? new StepMarch(Matrix, Start, Origin)
            {
                DiscountRate = discountRate,
                Target = target,
                Centre = centre,
            }
            : new ExtrapolationMarch(Matrix, Start, Origin, context.Tolerance)
            {
                DiscountRate = discountRate,
                Target = target,
                Centre = centre,
            };

    public Outcome Outcome(double[] values, Func<double[]> fired, March march) =>
        new(values, new FiredMeasures(Labels, values, Transitions, fired), march.Accuracy);

    /// <summary>The constant-rate chain with the rates of one moment.</summary>
    public ChainCore FrozenAt(double time)
    {
        var rates = RatesAt(Checked(time));
        for (int i = 0; IsDiscrete && Law.Kept is not null && i < rates.Length; i++)
        {
            // A row that has lost a move no longer sums to 1 with its written self-loop, so that becomes what is left.
            int from = Transitions.From[i];
            bool hasLost = Law.Kept.Where((isKept, k) => !isKept && Law.Transitions.From[k] == from).Any();
            rates[i] = from == Transitions.To[i] && hasLost ? 0 : rates[i];
        }

        var table = Transitions.Fill(rates, Law.NameOf, IsDiscrete);
        return new(table, IsDiscrete ? DiscreteRows.Stay(table, Law.NameOf) : null, Start, Labels, Info);
    }

    private double Checked(double t) =>
        t >= Origin
            ? t
            : throw new ArgumentOutOfRangeException(
                nameof(t),
                t,
                $"The chain starts at {TextTable.Number(Origin)}, and times are absolute, so none can be earlier."
            );

    private double[] RatesAt(double time)
    {
        var rates = new double[kept.Length];
        Read(time, rates);
        return rates;
    }

    private void Advance(March march, double time, double last, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var clock = new WorkClock(
            "Following the rates",
            "Try a shorter horizon, a mission of constant phases, or the simulator.",
            context
        );
        march.AdvanceTo(Checked(time), last - Origin, () =>
            clock.Tick(march.Steps, (march.Time - Origin) / (last - Origin))
        );
        Require(march.Accuracy, context);
    }

    private double Probe(int transition, double time)
    {
        try
        {
            return Law.Rates[transition] is { Function: { } function }
                ? function(time)
                : Law.Rates[transition].Constant;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            string name = Law.Transitions.NameOf(transition) is { } given ? $"'{given}' " : "";
            throw Validation.Threw(
                $"{When(time)}the transition {name}".TrimEnd(),
                Law.NameOf(Law.Transitions.From[transition]),
                error
            );
        }
    }

    private void Read(double time, double[] rates)
    {
        for (int i = 0; i < kept.Length; i++)
        {
            if (!Validation.IsRate(rates[i] = Probe(kept[i], time)))
            {
                throw Timed(
                    time,
                    Validation.BadRate(
                        Transitions.NameOf(i),
                        Law.NameOf(Transitions.From[i]),
                        Law.NameOf(Transitions.To[i]),
                        rates[i],
                        IsDiscrete
                    )
                );
            }
        }

        if (IsDiscrete)
        {
            CheckRows(time, rates);
        }
    }

    private void CheckRows(double time, double[] rates)
    {
        var list = Law.Transitions;
        var rows =
            Size <= 64
                ? stackalloc (Sum Moving, double Written, int Entries)[Size]
                : new (Sum Moving, double Written, int Entries)[Size];
        for (int i = 0, next = 0; i < list.Count; i++)
        {
            double chance = next < kept.Length && kept[next] == i ? rates[next++] : Probe(i, time);
            ref var row = ref rows[list.From[i]];
            row.Moving.Add(list.From[i] == list.To[i] ? 0 : chance);
            (row.Written, row.Entries) = (row.Written + (list.From[i] == list.To[i] ? chance : 0), row.Entries + 1);
        }

        for (int state = 0; state < Size; state++)
        {
            var (moving, written, entries) = rows[state];
            if (Validation.Stay(moving, written, entries) is null)
            {
                throw BadRow(time, state, moving.Value + written, written > 0);
            }
        }
    }

    private ModelException BadRow(double time, int state, double total, bool hasLoop) =>
        Timed(
            time,
            Validation.BadRow(
                Law.NameOf(state),
                total,
                hasLoop,
                Enumerable
                    .Range(0, Law.Rates.Length)
                    .Where(i => Law.Transitions.From[i] == state)
                    .Select(i =>
                        Validation.Entry(Probe(i, time), Law.NameOf(Law.Transitions.To[i]), Law.Transitions.NameOf(i))
                    )
            )
        );

    private string When(double time) => $"At {(IsDiscrete ? "step" : "time")} {TextTable.Number(time)}, ";

    private ModelException Timed(double time, ModelException fault) => new($"{When(time)}t{fault.Message[1..]}");
}
