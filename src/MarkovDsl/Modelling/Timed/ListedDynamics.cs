using MarkovDsl.Core.Varying;

namespace MarkovDsl.Modelling.Timed;

/// <summary>A chain that reads the time, and whose states and transitions are all listed.</summary>
internal sealed class ListedDynamics<TState>(StateSpace<TState> space, VaryingCore core) : VaryingDynamics<TState>
    where TState : notnull
{
    public override StateSpace<TState> Space => space;

    public override VaryingCore Core => core;

    public override VaryingDynamics<TState> StartingAt(double origin) => With(core.StartingAt(origin));

    public override VaryingDynamics<TState> StartingWith((TState State, double Probability)[] start, string parameter)
    {
        Array.ForEach(start, mass => space.Find(mass.State, parameter));
        return With(core.WithStart(StartDistribution.Over(space, start)));
    }

    public override VaryingDynamics<TState> WithBreakpoints(IEnumerable<double> times) =>
        With(core.With(core.Law with { Breakpoints = [.. times.Union(core.Law.Breakpoints).Order()] }));

    public override VaryingDynamics<TState> WithoutRepair() => With(core.Keeping(core.NoRepair()));

    public override VaryingDynamics<TState> Without(TState state)
    {
        int barred = space.Find(state, nameof(state));
        return With(core.Keeping((from, to) => to != barred || from == to));
    }

    private ListedDynamics<TState> With(VaryingCore changed) => new(space, changed);
}
