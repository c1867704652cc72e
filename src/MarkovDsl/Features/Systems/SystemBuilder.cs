using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Features.Systems.Solving;

namespace MarkovDsl.Systems;

/// <summary>
/// Builds a system that is known only at run time. Each <c>Add</c> gives the part from which blocks and couplings are
/// made. A builder is not thread-safe, and what it has built does not follow later changes to it.
/// </summary>
/// <param name="name">The system's name, for reports.</param>
/// <param name="unit">The unit of time. Without one, the system has that of its components.</param>
public sealed class SystemBuilder(string? name = null, TimeUnit unit = TimeUnit.None)
{
    private readonly List<Member> members = [];
    private readonly HashSet<string> names = [];
    private readonly List<(string Name, Coupling Coupling)> couplings = [];
    private readonly List<(string Name, Formula Holds)> rewards = [];
    private readonly List<(string Name, object? Value)> parameters = [];
    private (TimeUnit Unit, string Of) time = (unit, "the system");
    private Formula? works;
    private int components;

    /// <summary>Adds one component.</summary>
    /// <typeparam name="TState">The type of its states.</typeparam>
    /// <param name="name">Its name.</param>
    /// <param name="chain">Its chain: continuous, with constant rates and down states.</param>
    /// <exception cref="ModelException">The chain is of another kind, or has another unit of time.</exception>
    public Part<TState> Add<TState>(string name, IChain<TState> chain)
        where TState : notnull => new(this, AddAlike(name, 1, blank => OfChain(blank, chain)).Components[0]);

    /// <summary>Adds alike copies of a component.</summary>
    /// <typeparam name="TState">The type of its states.</typeparam>
    /// <param name="name">Their name.</param>
    /// <param name="chain">The chain of one: continuous, with constant rates and down states.</param>
    /// <param name="count">The number of copies.</param>
    /// <exception cref="ModelException">The chain is of another kind, or has another unit of time.</exception>
    public PartGroup<TState> Add<TState>(string name, IChain<TState> chain, int count)
        where TState : notnull => new(AddAlike(name, count, blank => OfChain(blank, chain)));

    /// <summary>Adds a list of unlike components.</summary>
    /// <typeparam name="TState">The type of their states.</typeparam>
    /// <param name="name">Their name.</param>
    /// <param name="chains">Their chains: continuous, with constant rates and down states.</param>
    /// <exception cref="ModelException">A chain is of another kind, or has another unit of time.</exception>
    public PartList<TState> Add<TState>(string name, IEnumerable<IChain<TState>> chains)
        where TState : notnull => new(AddUnlike(name, chains, OfChain));

    /// <summary>Adds a system as one component.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="system">The system.</param>
    public Part<SystemState> Add(string name, MarkovSystem system) =>
        new(this, AddAlike(name, 1, blank => OfSystem(blank, system)).Components[0]);

    /// <summary>Adds alike copies of a system.</summary>
    /// <param name="name">Their name.</param>
    /// <param name="system">The system.</param>
    /// <param name="count">The number of copies.</param>
    public PartGroup<SystemState> Add(string name, MarkovSystem system, int count) =>
        new(AddAlike(name, count, blank => OfSystem(blank, system)));

    /// <summary>Adds a list of unlike systems.</summary>
    /// <param name="name">Their name.</param>
    /// <param name="systems">The systems.</param>
    public PartList<SystemState> Add(string name, IEnumerable<MarkovSystem> systems) =>
        new(AddUnlike(name, systems, OfSystem));

    /// <summary>Says when the system works.</summary>
    /// <param name="works">The block.</param>
    public SystemBuilder Structure(Block works)
    {
        this.works = this.works is null
            ? Own(works, "The structure")
            : throw new ModelException("A system has one structure.");
        return this;
    }

    /// <summary>Adds couplings under one name.</summary>
    /// <param name="name">The name that messages and flows give them.</param>
    /// <param name="couplings">The couplings.</param>
    public SystemBuilder Couple(string name, params IEnumerable<Coupling> couplings)
    {
        ArgumentNullException.ThrowIfNull(name);
        foreach (var coupling in couplings ?? [null!])
        {
            if (coupling is null || Array.Exists(coupling.Targets, target => target.Owner != this))
            {
                throw new ModelException(
                    $"The coupling '{name}' {(coupling is null ? "is null" : "acts on the parts of another system")}."
                );
            }

            this.couplings.Add((name, coupling));
        }

        return this;
    }

    /// <summary>Adds a reward, whose expected value is the probability that a block is true.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="block">The block.</param>
    public SystemBuilder Reward(string name, Block block)
    {
        rewards.Add((Unused(name), Own(block, $"The reward '{name}'")));
        return this;
    }

    /// <summary>Records a value that the system was made from, for reports.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="value">Its value.</param>
    public SystemBuilder Parameter(string name, object? value)
    {
        parameters.Add((name ?? throw new ArgumentNullException(nameof(name)), value));
        return this;
    }

    /// <summary>Checks the system and builds it. Nothing is solved until a question is asked.</summary>
    /// <param name="options">Progress; null for none.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">There is no structure, or a coupling is not valid.</exception>
    public ComponentSystem Build(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        var definition = new SystemDefinition(
            new(
                name,
                time.Unit,
                [.. parameters.Select(each => each.Name)],
                parameters.Select(each => each.Value).ToArray()
            ),
            [.. members],
            works ?? throw new ModelException("The system has no structure, which says when it works."),
            [.. couplings],
            [.. rewards]
        );
        return new(new(definition, Reductions.Default, repairs: true, new(options, cancellationToken)));
    }

    private Formula Own(Block block, string what)
    {
        if (block is null || (block.Owner is not null && block.Owner != this))
        {
            throw new ModelException($"{what} {(block is null ? "is null" : "reads the parts of another system")}.");
        }

        return block.Formula;
    }

    private string Unused(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return names.Add(name)
            ? name
            : throw new ArgumentException($"There is already a component or reward named '{name}'.", nameof(name));
    }

    private Selection AddAlike(string name, int count, Func<Component, Component> fill)
    {
        if (count < 0)
        {
            throw new ModelException(
                FormattableString.Invariant(
                    $"The component '{name}' has {count} copies; their number cannot be negative."
                )
            );
        }

        return AddMember(new(name, [fill(new(components, name, name, count))], IsList: false));
    }

    private Selection AddUnlike<T>(string name, IEnumerable<T> models, Func<Component, T, Component> fill)
    {
        ArgumentNullException.ThrowIfNull(models);
        var all = models.Select(
            (model, i) => fill(new(components + i, FormattableString.Invariant($"{name}[{i}]"), name, 1), model)
        );
        return AddMember(new(name, [.. all], IsList: true));
    }

    private Selection AddMember(Member member)
    {
        Unused(member.Name);
        members.Add(member);
        components += member.Components.Length;
        return new(this, member.Name, member.Components);
    }

    private Component OfChain<TState>(Component blank, IChain<TState> chain)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(chain);
        if (chain.Untyped is not ContinuousChain<TState> { Parts: var parts })
        {
            throw new ModelException(
                $"The component '{blank.Name}' must be a continuous chain with constant rates, but is {chain.Untyped}."
            );
        }

        if (parts.Core.Labels.Down is null)
        {
            throw new ModelException(
                $"The component '{blank.Name}' has no down states, so it can never fail. Mark some with Down."
            );
        }

        RequireUnit(blank, parts.Core.Info.Unit);
        return blank with
        {
            Model = parts.Core.Info,
            Including = states =>
            {
                var wider = parts.Space.IsExplored
                    ? parts.Including([.. states.Cast<TState>()], nameof(chain), default)
                    : parts;
                return (
                    ComponentChain.Of(wider.Core, wider.Space.NameOf, []),
                    [.. states.Cast<TState>().Select(wider.Space.IndexOf)]
                );
            },
        };
    }

    private Component OfSystem(Component blank, MarkovSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        if (system.Core.StopsWhenDown || !system.Core.Repairs)
        {
            throw new ModelException(
                $"The component '{blank.Name}' is a system without repair. Add the system itself, or its Expand()."
            );
        }

        RequireUnit(blank, system.Unit);
        return blank with { Inner = system.Core.System.Definition, Model = system.Core.System.Definition.Info };
    }

    private void RequireUnit(Component component, TimeUnit own)
    {
        if (time.Unit == TimeUnit.None)
        {
            time = (own, $"'{component.Name}'");
        }
        else if (own != TimeUnit.None && own != time.Unit)
        {
            throw new ModelException(
                $"The component '{component.Name}' counts time in {own}, but {time.Of} in {time.Unit}. Give both one unit."
            );
        }
    }
}
