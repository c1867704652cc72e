using MarkovDsl.Core;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Features.Systems.Solving;
using MarkovDsl.Solvers;
using MarkovDsl.Systems;

namespace MarkovDsl.Features.Systems.Composition;

/// <summary>
/// Makes a declared system flat. A system inside it is laid out component by component, so that its independent parts
/// stay apart. One that a coupling acts on as a whole is a single component, whose states are those of its own chain.
/// </summary>
/// <param name="reductions">When alike inner systems are counted.</param>
/// <param name="repairs">False to take from every component its ways out of down states.</param>
/// <param name="context">The caller's options.</param>
internal sealed class Composer(Reductions reductions, bool repairs, SolveContext context)
{
    private const int MostInnerStates = 100_000;

    private readonly List<Copies> components = [];
    private readonly List<Dependence> dependences = [];

    /// <exception cref="ModelException">A coupling has a wrong argument, or does not go with another.</exception>
    public ComposedSystem Compose(SystemDefinition system)
    {
        var placements = LayOut(system, "", "");
        var flat = new FlatSystem([.. components], [.. dependences], Placement.Resolve(system.Works, placements));
        CouplingChecks.Run(flat);
        return new(system, flat, placements);
    }

    private Placement[] LayOut(SystemDefinition system, string path, string family)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var uses = (
            from coupling in system.Couplings
            from target in coupling.Coupling.Targets
            from component in target.Components
            select (component.Number, Use: new Use(family + coupling.Name, coupling.Coupling, target.IsInside))
        ).ToLookup(each => each.Number, each => each.Use);
        var placements = Array.ConvertAll(system.Components, component =>
            Place(
                component with
                {
                    Name = path + component.Name,
                    Member = family + component.Member,
                },
                [.. uses[component.Number]],
                system.Info.Unit
            )
        );
        foreach (var (name, coupling) in system.Couplings)
        {
            if (coupling.Resolve(new Scope(family + name, placements, coupling)) is { } dependence)
            {
                dependences.Add(dependence);
            }
        }

        return placements;
    }

    private Placement Place(Component component, Use[] uses, TimeUnit unit)
    {
        var inside = Array.Find(uses, use => use.IsInside);
        if (component.Inner is not { } inner)
        {
            return inside is null
                ? Add(component, TestedChain.Of(component, [.. uses.Select(use => (use.Name, use.Coupling))], unit))
                : throw new ModelException(
                    $"The coupling '{inside.Name}' acts inside '{component.Name}', which is no system."
                );
        }

        if (Array.Find(uses, use => !use.IsInside) is { } whole)
        {
            if (whole.Coupling.Test is not null || inside is not null)
            {
                throw new ModelException(
                    inside is null
                        ? $"The coupling '{whole.Name}' tests '{component.Name}', which is a system. Test its components, in that system."
                        : $"The coupling '{whole.Name}' acts on '{component.Name}' as a whole, and '{inside.Name}' on what is inside it. Choose one way for both."
                );
            }

            return Add(component, AsOneChain(inner, MostInnerStates) ?? throw TooLarge(whole, component));
        }

        if (inside is null && component.Count > 1 && AsOneChain(inner, reductions.InnerCountedUpTo) is { } small)
        {
            return Add(component, small);
        }

        int first = components.Count;
        var copies = new Formula[component.Count];
        for (int copy = 0; copy < copies.Length; copy++)
        {
            string name =
                copies.Length == 1 ? component.Name : FormattableString.Invariant($"{component.Name}[{copy}]");
            copies[copy] = Placement.Resolve(inner.Works, LayOut(inner, name + ".", component.Member + "."));
        }

        return new([.. Enumerable.Range(first, components.Count - first)], copies);
    }

    private static SolverException TooLarge(Use use, Component component) =>
        new(
            FormattableString.Invariant(
                $"The coupling '{use.Name}' takes the system '{component.Name}' as one component, but it has over {MostInnerStates:N0} states. "
            ) + "To act on each of its components, give the coupling its Inside()."
        );

    private Placement Add(Component component, ComponentChain chain)
    {
        components.Add(
            new(
                components.Count,
                component.Name,
                component.Member,
                repairs ? chain : chain.WithoutRepair(),
                component.Count
            )
        );
        return new([components.Count - 1], null);
    }

    /// <summary>A system as one component, or null if it has more than so many states.</summary>
    private ComponentChain? AsOneChain(SystemDefinition inner, int mostStates)
    {
        var flat = new Composer(reductions, repairs, context).Compose(inner).Flat;
        if (JointExplorer.Explore(flat.Whole, null, mostStates, context) is not { } chain)
        {
            return null;
        }

        var labels = new StateLabels(chain.Mark(new Negation(flat.Works)), [], []);
        return ComponentChain.Of(
            new(chain.Table, null, chain.Start, labels, inner.Info),
            state => $"({chain.Layout.Describe(chain.States[state])})",
            [.. chain.Calendar.Schedules.Select(timing => new PeriodicTest(timing, chain.Tests(timing.HasSameTimes)))]
        );
    }

    private sealed record Use(string Name, Coupling Coupling, bool IsInside);

    private sealed class Scope(string name, Placement[] placements, Coupling coupling) : ICouplingScope
    {
        public string Name => name;

        public int[] Find(params IParts[] parts)
        {
            Component[] named = [.. parts.SelectMany(part => part.Selection.Components)];
            if (named.CountBy(component => component.Name).FirstOrDefault(each => each.Value > 1).Key is { } twice)
            {
                throw Refuse($"'{twice}' twice");
            }

            return [.. named.SelectMany(component => placements[component.Number].Components)];
        }

        public Formula Find(Block block) =>
            block.Owner is null || block.Owner == coupling.Targets[0].Owner
                ? Placement.Resolve(block.Formula, placements)
                : throw Refuse("a condition on the parts of another system");

        public ModelException Refuse(string what) => new($"The coupling '{name}' has {what}.");
    }
}
