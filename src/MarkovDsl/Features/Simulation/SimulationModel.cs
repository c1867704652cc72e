using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>A figure that runs estimate, and the bounds that it is known to keep.</summary>
/// <param name="Name">The name that results give it.</param>
/// <param name="Floor">The least that it can be, which may be infinite.</param>
/// <param name="Ceiling">The most.</param>
/// <param name="CountsMoves">True if it is seen only over a span.</param>
internal sealed record Figure(string Name, double Floor, double Ceiling, bool CountsMoves = false);

/// <summary>Which runs to draw.</summary>
internal readonly record struct RunPlan(long Seed, double Horizon, int Runs, SolveContext Context);

/// <summary>A model as the simulator's results need it. Immutable.</summary>
internal abstract record SimulationModel<TState>(ModelInfo Info, bool IsDiscrete, string[] FlowNames)
    where TState : notnull
{
    public double Origin { get; init; }

    /// <summary>The states, if they are few enough for a run to keep the time in each. Their numbers are its places.</summary>
    public StateSpace<TState>? Listed { get; init; }

    public abstract Figure[] Rewards { get; }

    public abstract bool HasDownStates { get; }

    /// <summary>False if a run can come to a place that has no state of this type.</summary>
    public abstract bool NamesEveryPlace { get; }

    /// <summary>Draws the runs, and observes one more function of the state if one is given.</summary>
    public abstract Observations Observe(RunPlan plan, Func<TState, double>? function);

    public abstract SimulatedPath<TState> Path(long seed, double horizon, int run, CancellationToken cancellationToken);

    /// <summary>The value of one of the <see cref="Observations"/>' columns in a listed state.</summary>
    public abstract double ValueIn(int state, int column);
}

/// <summary>A model with the places that its runs go through.</summary>
/// <param name="Info">The model's name and unit.</param>
/// <param name="IsDiscrete">True if time is counted in steps.</param>
/// <param name="FlowNames">The names of the transitions.</param>
/// <param name="Start">The places to start in, with their probabilities.</param>
/// <param name="StateOf">The state at a place.</param>
/// <param name="Labels">The down marks and rewards at first, with the bounds that hold throughout.</param>
/// <param name="Courses">For an origin and a horizon, a source of one course for each thread.</param>
internal sealed record SimulationModel<TState, TPlace>(
    ModelInfo Info,
    bool IsDiscrete,
    string[] FlowNames,
    (TPlace Place, double Probability)[] Start,
    Func<TPlace, TState> StateOf,
    SimulatedLabels<TPlace> Labels,
    Func<double, double, CancellationToken, Func<Course<TPlace>>> Courses
) : SimulationModel<TState>(Info, IsDiscrete, FlowNames)
    where TState : notnull
{
    /// <summary>A model that one walker takes from the origin to the horizon.</summary>
    public SimulationModel(
        ModelInfo info,
        bool isDiscrete,
        string[] flowNames,
        (TPlace Place, double Probability)[] start,
        Func<TPlace, TState> stateOf,
        SimulatedLabels<TPlace> labels,
        Func<double, double, CancellationToken, Func<Walker<TPlace>>> walkers
    )
        : this(info, isDiscrete, flowNames, start, stateOf, labels, CoursesOf(walkers, labels)) => Walkers = walkers;

    /// <summary>A test for the places that have a state; null if all do. A function of the state is 0 at the others.</summary>
    public Func<TPlace, bool>? HasState { get; init; }

    public override Figure[] Rewards =>
        Array.ConvertAll(Labels.Rewards, reward => new Figure(
            reward.Name,
            reward.Floor,
            reward.Ceiling,
            reward.CountsMoves
        ));

    public override bool HasDownStates => Labels.IsDown is not null;

    public override bool NamesEveryPlace => HasState is null;

    private Func<double, double, CancellationToken, Func<Walker<TPlace>>>? Walkers { get; }

    public override Observations Observe(RunPlan plan, Func<TState, double>? function)
    {
        var courses = Courses(Origin, plan.Horizon, plan.Context.CancellationToken);
        Func<TPlace, double>? atPlace = function is null
            ? null
            : place => HasState?.Invoke(place) == false ? 0 : function(StateOf(place));
        var seen = RunBatches.Observe(plan, checkpoint => new RunRecorder<TState, TPlace>(
            this,
            plan,
            courses(),
            atPlace,
            checkpoint
        ));
        seen.MeanRates = new(() => MeanRates(plan.Horizon));
        return seen;
    }

    public override SimulatedPath<TState> Path(long seed, double horizon, int run, CancellationToken cancellationToken)
    {
        var recorder = new PathRecorder<TState, TPlace>(this, horizon, cancellationToken);
        var start = Begin(recorder.Random, seed, run);
        return recorder.Record(start, Courses(Origin, horizon, cancellationToken)());
    }

    public override double ValueIn(int state, int column)
    {
        var (place, rewards) = ((TPlace)(object)state, Labels.Rewards);
        if (column < rewards.Length)
        {
            return rewards[column].InState(place);
        }

        bool countsDown = column == rewards.Length + Observations.Down;
        return Labels.IsDown?.Invoke(place) == countsDown ? 1 : 0;
    }

    /// <summary>Sets a stream to that of a run, and draws the run's start.</summary>
    public TPlace Begin(SeededRandom random, long seed, long run)
    {
        random.Reset(seed, run);
        double left = random.NextDouble();
        for (int index = 0; index < Start.Length - 1; index++)
        {
            left -= Start[index].Probability;
            if (left < 0)
            {
                return Start[index].Place;
            }
        }

        return Start[^1].Place;
    }

    private static Func<double, double, CancellationToken, Func<Course<TPlace>>> CoursesOf(
        Func<double, double, CancellationToken, Func<Walker<TPlace>>> walkers,
        SimulatedLabels<TPlace> labels
    ) =>
        (origin, horizon, token) =>
        {
            var source = walkers(origin, horizon, token);
            return () =>
            {
                var walker = source();
                return (start, follower) => follower.Follow(walker, labels, start, origin, horizon);
            };
        };

    private RateMatrix? MeanRates(double horizon) =>
        Walkers?.Invoke(Origin, Origin, default)().MeanRates(horizon - Origin);
}
