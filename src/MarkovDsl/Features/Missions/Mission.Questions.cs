using MarkovDsl.Core;
using MarkovDsl.Features.Missions;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl;

public sealed partial class Mission<TState, TDistribution, TTotals>
{
    private MissionLayout? layout;

    internal bool HasDownStates => phases.Any(phase => phase.Core.Labels.Down is not null);

    internal bool IsDiscrete => phases[0].Core.IsDiscrete;

    /// <summary>The probability of each state at a mission time. A jump at exactly that time has happened.</summary>
    /// <param name="t">The time or, in discrete time, a whole number of steps.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TDistribution At(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        At([Checked(t)], options, cancellationToken)[0];

    /// <summary>The distributions at several mission times, in the order given.</summary>
    /// <param name="times">The times or, in discrete time, whole numbers of steps.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Array.ConvertAll(Outcomes([.. times], stopsAtFailure: false, new(options, cancellationToken)), Distribution);

    /// <inheritdoc cref="At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (double)t), options, cancellationToken);

    /// <summary>The share of [0, t] that is spent in each state. Its unavailability is PFDavg.</summary>
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MeanOver(t, CycleCounting.Start, options, cancellationToken);

    /// <inheritdoc cref="DiscreteChain{TState}.MeanOver(long, CycleCounting, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        double t,
        CycleCounting counting,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        t == 0
            ? At(0, options, cancellationToken)
            : Distribution(Over(t, 0, counting, new(options, cancellationToken)).Per(t));

    /// <summary>The expected time in each state during [0, t], with the rewards and flows in it.</summary>
    /// <param name="t">The time or, in discrete time, a whole number of steps.</param>
    /// <param name="discountRate">Mission time s is weighted by exp(-rate s), and step k by (1 + rate)^-k.</param>
    /// <param name="counting">In discrete time, which state a cycle counts. It earns its own phase's rewards.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TTotals TotalOver(
        double t,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var outcome = Over(t, discountRate, counting, new(options, cancellationToken));
        var (space, own) = OwnStates(outcome);
        return totals(new(space, own, state => ValueOf(outcome, state)));
    }

    /// <summary>The chance of no down state up to and including a mission time.</summary>
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    /// <exception cref="ModelException">No phase has down states.</exception>
    public double Reliability(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Math.Min(
            1,
            Kernels.Sum.Of(Outcomes([t], stopsAtFailure: true, new(options, cancellationToken))[0].Values.AsSpan(..^1))
        );

    /// <summary>The chance of some down state by a mission time. It is summed directly, so it keeps its digits when tiny.</summary>
    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Math.Min(1, Outcomes([t], stopsAtFailure: true, new(options, cancellationToken))[0].Values[^1]);

    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public TDistribution At(TimeSpan t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        At(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="MeanOver(double, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MeanOver(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="TotalOver(double, double, CycleCounting, SolverOptions, CancellationToken)"/>
    public TTotals TotalOver(
        TimeSpan t,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => TotalOver(Unit.Measure(t), discountRate, counting, options, cancellationToken);

    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double Reliability(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Reliability(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="Unreliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Unreliability(Unit.Measure(t), options, cancellationToken);

    /// <summary>The name of each state of any phase, in the order of an outcome's values.</summary>
    internal string[] StateNames(SolveContext context) => [.. Layout(context).Keys.Select(StateSpace<object>.Describe)];

    /// <summary>The distributions over the states of all phases, and one more value: what has failed, if that stops.</summary>
    internal Outcome[] Outcomes(double[] times, bool stopsAtFailure, SolveContext context)
    {
        var run = new MissionRun(Layout(context), Stages(stopsAtFailure, context), context)
        {
            StopsAtFailure = stopsAtFailure,
        };
        var outcomes = times.Select(Checked).Distinct().Order().ToDictionary(t => t, run.At);
        return Array.ConvertAll(times, t => outcomes[t]);
    }

    internal Outcome Over(double t, double discountRate, CycleCounting counting, SolveContext context) =>
        new MissionRun(Layout(context), Stages(stopsAtFailure: false, context), context)
        {
            DiscountRate = Arguments.DiscountRate(discountRate),
            Counting =
                IsDiscrete || counting == CycleCounting.Start
                    ? Arguments.Counting(counting)
                    : throw new ArgumentException(
                        "Only a mission in discrete time has cycles to count.",
                        nameof(counting)
                    ),
        }.Over(Checked(t));

    private double Checked(double t) => Arguments.TimeOrSteps(t, IsDiscrete).Time;

    internal MissionLayout Layout(SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        return LazyInitializer.EnsureInitialized(ref layout, () => new(phases, context));
    }

    private Stage[] Stages(bool stopsAtFailure, SolveContext context) =>
        stopsAtFailure && !HasDownStates
            ? throw StateLabels.NoDownStates()
            :
            [
                .. Layout(context)
                    .Stages.Select(stage =>
                        !isRepaired || (stopsAtFailure && stage.Duration is not null) ? stage.WithoutRepair() : stage
                    ),
            ];

    private TDistribution Distribution(Outcome outcome)
    {
        var (space, own) = OwnStates(outcome);
        return distribution(new(space, own, state => ValueOf(outcome, state)));
    }

    /// <summary>The states that <typeparamref name="TState"/> can name. Those of an enum come first, with the first phase.</summary>
    private (StateSpace<TState> Space, Outcome Own) OwnStates(Outcome outcome)
    {
        TState[] states = typeof(TState).IsEnum
            ?
            [
                .. layout!
                    .Stages[0]
                    .Places.Select(place => (TState)Enum.Parse(typeof(TState), (string)layout.Keys[place])),
            ]
            : [.. layout!.Keys.Cast<TState>()];
        return (
            new ListedStates<TState>(states, isExplored: !phases[0].IsNamed),
            outcome with
            {
                Values = outcome.Values[..states.Length],
            }
        );
    }

    private double ValueOf(Outcome outcome, Enum state) =>
        layout!.PlaceOf.TryGetValue(Phase.KeyOf(state), out int place)
            ? outcome.Values[place]
            : throw new ArgumentException($"No phase of the mission has a state named '{state}'.", nameof(state));
}
