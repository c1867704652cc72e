using MarkovDsl.Core;
using MarkovDsl.Features.Missions;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl;

// The way from the mission's named states to its numbered core, and back.
public sealed partial class Mission<TState, TDistribution, TTotals> : IMission<TState, TDistribution>
{
    private MissionLayout? layout;
    private MissionCore? core;

    TDistribution IMission<TState, TDistribution>.Initial =>
        Distribution(new(Core(default).Start, new MissionTally(Core(default)), MissionMass.Exact));

    /// <summary>The states that <typeparamref name="TState"/> can name. Those of an enum come first, with the first phase.</summary>
    internal StateSpace<TState> Space
    {
        get
        {
            var keys = layout!.Keys;
            return field ??= new ListedStates<TState>(
                typeof(TState).IsEnum
                    ? Array.ConvertAll(layout.Stages[0].Places, place =>
                        (TState)Enum.Parse(typeof(TState), (string)keys[place])
                    )
                    : [.. keys.Cast<TState>()],
                isExplored: !phases[0].IsNamed
            );
        }
    }

    Simulator<TState> IMission<TState, TDistribution>.UntypedSimulator(long seed)
    {
        var numbered = Core(default);
        return MissionSimulation.Of(numbered, Space, phases[0].Core.Info with { Unit = Unit }, seed);
    }

    /// <summary>The name of each state of any phase, in the order of an outcome's values.</summary>
    internal string[] StateNames(SolveContext context) => [.. Layout(context).Keys.Select(StateSpace<object>.Describe)];

    internal Outcome Over(double t, double discountRate, CycleCounting counting, SolveContext context) =>
        Core(context).Over(t, discountRate, counting, context);

    internal MissionLayout Layout(SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        return LazyInitializer.EnsureInitialized(ref layout, () => new(phases, context));
    }

    internal MissionCore Core(SolveContext context)
    {
        var laidOut = Layout(context);
        return LazyInitializer.EnsureInitialized(ref core, () =>
        {
            var repaired = new MissionCore(laidOut.Stages, laidOut.Start);
            return isRepaired ? repaired : repaired.WithoutRepair();
        });
    }

    private (double Reliability, double Unreliability, Accuracy Accuracy) Survival(double t, SolveContext context) =>
        Core(context).Survival([t], context)[0];

    private TDistribution Distribution(Outcome outcome) =>
        distribution(new(Space, OwnPart(outcome), state => ValueOf(outcome, state)));

    private Outcome OwnPart(Outcome outcome) =>
        outcome.Values.Length == Space.Count ? outcome : outcome with { Values = outcome.Values[..Space.Count] };

    private double ValueOf(Outcome outcome, Enum state) =>
        layout!.PlaceOf.TryGetValue(Phase.KeyOf(state), out int place)
            ? outcome.Values[place]
            : throw new ArgumentException($"No phase of the mission has a state named '{state}'.", nameof(state));
}
