using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Solves the forward equation x' = x Q(t). Time is cut into panels on which the rates of the states that hold mass
/// are polynomials (<see cref="Panel"/>), and each panel is crossed by steps of <see cref="Radau"/>'s method, whose
/// length holds the error both in the 1-norm and relatively in each entry. An infinite rate is a huge one, which the
/// method passes over in one step.
/// </summary>
internal sealed class ForwardIntegrator : ForwardSolver
{
    /// <summary>Noise in the rates that sampling could not remove may be this many times the tolerance.</summary>
    private const double NoiseLeeway = 100;

    private const double StepOperations = 2000;

    private readonly ErrorBudget budget;
    private readonly List<int> wanted = [];
    private Parts? parts;

    /// <summary>Where the panel is left, or null between panels.</summary>
    private double? panelStop;

    /// <summary>The time since the panel's start.</summary>
    private double position;
    private double stride = double.PositiveInfinity;
    private double moving;
    private double firstSpan;
    private int rejections;

    /// <summary>A step in this panel that needed no halves, with the most that others may bend to do without.</summary>
    private (double Length, StepError Bend, StepError Error)? precedent;

    public ForwardIntegrator(VaryingSource source, double[] start, double origin, SolveContext context)
        : base(source, start, origin, context) => budget = new(context.Tolerance);

    /// <summary>If set, the rates are merely averaged over each stretch asked for, and no accuracy is kept.</summary>
    public bool IsRough { get; init; }

    /// <summary>The last time at which an infinite rate moved mass.</summary>
    public double? LastInstant { get; private set; }

    /// <summary>The number of times that a rate was found to be other than smooth.</summary>
    public long EdgeCount => Work.Fitter.Ends.EdgeCount;

    /// <summary>The least ratio of a panel's length to the time at its end, apart from panels that were cut off.</summary>
    public double FinestScale { get; private set; } = 1;

    /// <summary>True if some rate has been seen to change.</summary>
    public bool HasVaried { get; private set; }

    public override bool HasMetNoise => budget.Total(Work.Panel.Curves, Work.Fitter.Bias).Noise > 0;

    public override double Elapsed => panelStop is null ? Time - Epoch : Work.Panel.Start - Epoch + position;

    public override Accuracy Accuracy
    {
        get
        {
            var (error, noise) = budget.Total(Work.Panel.Curves, Work.Fitter.Bias);
            return new(SolverMethod.Extrapolation, error + noise + Dropped, isProven: false, Steps);
        }
    }

    private Parts Work => parts ??= new(this);

    private bool IsSmall => Source.StateCount <= SolveContext.SmallChain;

    /// <summary>Entries below this are held absolutely.</summary>
    private double Floor => Math.Max((IsSmall ? 1e-30 : 1e-14) * moving, Rounding.Negligible);

    /// <summary>A state with no more mass than this need not be read.</summary>
    private double Idle => IsSmall ? 0 : 1e-25 * moving;

    public override void RequireAccuracy()
    {
        var reached = Accuracy;
        double noise = budget.Total(Work.Panel.Curves, Work.Fitter.Bias).Noise;
        if (reached.Error - noise <= Context.Tolerance && noise <= NoiseLeeway * Context.Tolerance)
        {
            Context.Require(reached, reached.Error <= Context.Tolerance ? 1 : NoiseLeeway + 1);
            return;
        }

        string cause =
            noise > Context.Tolerance
                ? "The rates are noisy, as values in single precision are. Compute them in double precision, or loosen"
                : "The rates cannot be read, or followed, as closely as that. Loosen";
        throw new SolverException(
            FormattableString.Invariant($"The tolerance {Context.Tolerance:0.0e+0} was not reached: {reached}. ")
                + $"{cause} SolverOptions.Tolerance.",
            reached
        );
    }

    protected override bool Advance(double time, Func<bool>? isDone)
    {
        while (Time < time)
        {
            if (panelStop is null)
            {
                BeginPanel(time);
                continue;
            }

            double stop = Math.Min(time, panelStop.Value);
            if (TryStep(stop) && isDone?.Invoke() == true)
            {
                return true;
            }
        }

        return false;
    }

    protected override void Restart()
    {
        base.Restart();
        (panelStop, stride, LastInstant) = (null, double.PositiveInfinity, null);
        wanted.Clear();
        budget.Restart();
        Work.Integrals.Restart();
        Work.Fitter.Ends.Clear();
    }

    private void BeginPanel(double time)
    {
        var (fitter, panel) = (Work.Fitter, Work.Panel);
        budget.Close(panel.Curves);
        Holdings.Prune();
        moving = Holdings.In(Work.Moves);
        foreach (int state in Holdings.Occupied)
        {
            if (Holdings[state] > Idle)
            {
                wanted.Add(state);
            }
        }

        // Each time asked for is surveyed as finely as if it were the only one.
        firstSpan = firstSpan > 0 ? firstSpan : time - Origin;
        double span = Math.Min(time - Origin, Math.Max(firstSpan, 4 * (Time - Origin)));
        double limit = Math.Min(Last ?? time, Math.Max(Origin + (2 * span), Math.BitIncrement(Time)));
        panel.SurveyBudget = SurveyBudget(span);
        fitter.RoughReadings = IsRough ? 8 * Math.Clamp(2048 / Math.Max(1, panel.Terms.Length), 1, 512) : 0;
        int ahead = IsSmall ? SolveContext.SmallChain : 16 + (wanted.Count / 8);
        bool hasBegun = panel.Begin(Time, IsRough ? time : limit, Origin - Epoch + span, wanted, ahead);
        wanted.Clear();
        if (!hasBegun)
        {
            Restart();
            return;
        }

        (panelStop, position, precedent) = (fitter.End, 0, null);
        FinestScale = fitter.End < limit ? Math.Min(FinestScale, panel.Length / fitter.End) : FinestScale;
        moving = Holdings.In(Work.Moves);
        MeetFaults();
    }

    /// <summary>The readings for one span. Without a horizon, hundreds of spans lie beyond any calendar.</summary>
    private double SurveyBudget(double span)
    {
        if (Last is { } last)
        {
            return Math.Max(1 << 19, (1 << 22) * (span / (last - Origin)));
        }

        return span < 1e12 ? 1 << 19 : 1 << 10;
    }

    /// <summary>Tries one step towards a time in the panel, and says whether it was taken.</summary>
    private bool TryStep(double stop)
    {
        var step = Work.Step;
        double left = stop - Work.Panel.Start - position;

        // A first step far beyond 1 / rate would see only weights of 0, and take that for accuracy.
        double length = Math.Min(stride, Math.Max(1 / DiscountRate, Elapsed));
        length = left <= 1.1 * length ? left : Math.Min(length, left / 2);
        (budget.IsThrifty, budget.StepShare) = (!IsSmall, length / (Last - Origin) ?? 0);
        var goal = new StageGoal(Math.Max(moving, Floor), budget.StageAllowance, budget.Relative / 1000, Floor);
        Effort.Count(StepOperations + (4 * Work.Panel.System.PassOperations));
        var error = step.TakeWhole(Holdings, position, Elapsed, length, goal);
        if (error?.Summed <= 1e-4 * moving && MustGrow())
        {
            return false;
        }

        bool isStraight = !Work.Integrals.AreWanted && error is { } slight && budget.Excess(slight) <= 1;
        if (error is { } bend && !isStraight)
        {
            error = ErrorOfWholeOrHalves(length, bend);
        }
        double excess = error is { } found ? budget.Excess(found) : double.NaN;
        if (!(excess <= 1))
        {
            Reject(length, excess);
            return false;
        }

        if (MustGrow())
        {
            return false;
        }

        double factor = step.IsHalved ? Math.Min(4, 0.9 * Math.Pow(excess, -1.0 / 14)) : 4;
        stride = length < stride && factor >= 1 ? Math.Max(stride, length * factor) : length * factor;
        rejections = 0;
        budget.Charge(error!.Value);
        Commit(length);
        MoveClock(length == left ? stop : null, length);
        return true;
    }

    /// <summary>
    /// Steps between many close times are shorter than they need be. Once halves have shown that such a step is good
    /// enough whole, the next ones that are no longer and bend little more are taken whole too.
    /// </summary>
    private StepError? ErrorOfWholeOrHalves(double length, StepError bend)
    {
        if (
            precedent is { } known
            && length <= 1.01 * known.Length
            && 2 * length <= stride
            && bend.IsWithin(known.Bend)
        )
        {
            return known.Error;
        }

        var error = Work.Step.TakeHalves();
        var whole = error is { } gap && !Work.Integrals.AreWanted ? budget.OfWhole(gap) : null;
        precedent = whole is null ? null : (length, bend.Times(2), whole.Value);
        return error;
    }

    private void Reject(double length, double excess)
    {
        // A step that fails again has met a fast transient, whose error does not fall until it is resolved.
        bool isStubborn = ++rejections > 1 || double.IsNaN(excess);
        stride = length * (isStubborn ? 0.125 : Math.Clamp(0.85 * Math.Pow(excess, -1.0 / 14), 0.125, 0.8));
        if (!(position + stride > position) || stride < 1e-305)
        {
            throw new SolverException($"The rates near time {TextTable.Number(Time)} are too large to be followed.");
        }
    }

    /// <summary>If the step has brought mass to states that were not read, reads them so that it can be tried again.</summary>
    private bool MustGrow()
    {
        var panel = Work.Panel;
        var states = panel.System.States;
        for (int place = 0; place < states.Length && panel.RowCount < states.Length; place++)
        {
            if (panel.IsSink(states[place]) && Work.Step.End(place) > Idle)
            {
                wanted.Add(states[place]);
            }
        }

        // A panel that is about to end for a state's sake has only a sliver left to cross.
        if (wanted.Count == 0 || panelStop < Work.Fitter.End && panelStop <= Math.BitIncrement(Math.BitIncrement(Time)))
        {
            return false;
        }

        precedent = null;
        var outcome = panel.Grow(wanted, 16 + (panel.RowCount / 4));
        if (outcome == RowOutcome.Fitted)
        {
            wanted.Clear();
        }
        else if (outcome == RowOutcome.PulseMissed)
        {
            Restart();
        }
        else
        {
            EndPanelSoon();
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Commit(double length)
    {
        var (panel, step) = (Work.Panel, Work.Step);
        var states = panel.System.States;
        Work.Integrals.Commit();
        HasVaried |= panel.Curves.Count > 1;
        foreach (var (state, (term, factor, curve)) in panel.Curves.HasDoubts ? panel.Terms : [])
        {
            double firings = term.Leaves(state) ? length * factor * step.Mean(panel.System.PlaceOf(state)) : 0;
            budget.Expose(curve, firings * (Importance ?? 1));
        }

        Sum total = default;
        for (int place = 0; place < states.Length; place++)
        {
            total.Add(Math.Max(0, step.End(place)));
        }

        double scale =
            Math.Abs(total.Value - step.Total) > 4 * Rounding.Unit * total.Value ? step.Total / total.Value : 1;
        foreach (int state in panel.Instant)
        {
            LastInstant = Holdings[state] > 0 ? Time : LastInstant;
        }

        for (int place = 0; place < states.Length; place++)
        {
            Holdings.Set(states[place], scale * step.End(place));
        }

        panel.Instant.ForEach(Empty);
        MeetFaults();
    }

    /// <summary>Clears what the stand-in for an infinite rate has left behind.</summary>
    private void Empty(int state)
    {
        if (Holdings[state] > 1e-20 * moving)
        {
            throw new ModelException(
                $"At time {TextTable.Number(Time)}, infinite rates lead from state {Source.NameOf(state)} round in a circle."
            );
        }

        Holdings.Set(state, 0);
    }

    private void MeetFaults()
    {
        foreach (var (state, fault) in Work.Panel.Faults)
        {
            if (Holdings[state] > Idle)
            {
                Drop(state, fault);
            }
        }
    }

    /// <summary>Moves the clock over a step that has been taken, which may have reached the time that it aimed for.</summary>
    private void MoveClock(double? reached, double length)
    {
        var panel = Work.Panel;
        position = reached - panel.Start ?? position + length;
        Time = reached ?? Math.Max(Time, Math.BitDecrement(panel.Start + position));
        moving = Holdings.In(Work.Moves);
        CountStep(0);
        if (Time == panelStop)
        {
            Work.Fitter.Ends.Lengthen(panel.Length);
            panelStop = null;
        }
        else if (!IsSmall && panel.RowCount > 256 && 2 * CountHolders() < panel.RowCount)
        {
            // The mass has moved on, and most of the panel's states are no longer needed.
            EndPanelSoon();
        }
    }

    private int CountHolders()
    {
        var (count, idle) = (0, Idle);
        foreach (int state in Work.Panel.System.States)
        {
            count += Holdings[state] > idle ? 1 : 0;
        }

        return count;
    }

    /// <summary>Ends the panel at the first time, from now on, that a double can hold.</summary>
    private void EndPanelSoon()
    {
        double start = Work.Panel.Start;
        double stop = start + position;
        stop = stop - start < position ? Math.BitIncrement(stop) : stop;
        panelStop = Math.Min(panelStop!.Value, stop);
        if (panelStop - start == position)
        {
            (Time, panelStop) = (panelStop.Value, null);
        }
    }

    private MassHeld Held(int state)
    {
        bool isDeclining = Holdings.HasFallen(state, 1e-3);
        double bound = (isDeclining ? Holdings[state] : moving) * (Importance ?? 1);
        return new(Math.Min(1, bound), isDeclining, Holdings.IsSpent(state, Spent));
    }

    /// <summary>The helpers, which are made once the solver's properties have been set.</summary>
    private sealed class Parts
    {
        public Parts(ForwardIntegrator owner)
        {
            Action<double> count = owner.Effort.Count;
            Fitter = new(new(owner.Source, owner.Accumulates, count), owner.Epoch, owner.budget.RateTolerance);
            Panel = new(owner.Source, Fitter, owner.Held) { LeastThinning = owner.Context.Options.SurveyThinning };
            Integrals = new(owner, Panel);
            Step = new(Panel, new(Panel.System, count, owner.Context.CancellationToken), Integrals);
            Moves = state => !Panel.Rests(state);
        }

        public RowFitter Fitter { get; }

        public Panel Panel { get; }

        public StepIntegrals Integrals { get; }

        public RadauStep Step { get; }

        public Func<int, bool> Moves { get; }
    }
}
