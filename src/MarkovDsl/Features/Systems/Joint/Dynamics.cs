using System.Runtime.InteropServices;
using MarkovDsl.Core;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Foundation;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>A named flow: a transition of a component, or an event of a coupling, which has none.</summary>
internal readonly record struct FlowLabel(Copies? Component, string Name);

/// <summary>A move of a cluster. For an event that moves several copies, the component is one of those moved.</summary>
internal readonly record struct JointMove(double Rate, int Flow, int Component, int From, int To);

/// <summary>
/// The rules by which a cluster moves. In each state the couplings first scale the components' rates, and then every
/// copy makes its own moves. Components are numbered by their place in the cluster. One thread at a time.
/// </summary>
internal sealed class Dynamics
{
    private readonly Dictionary<int, int> places;
    private readonly Dictionary<int, int> ranks = [];
    private readonly DecisionDiagram conditions;
    private readonly int runsWhile;
    private readonly int[] firstFlow;
    private readonly bool[][] awaitsRepair;
    private readonly List<Presence> present = [];
    private readonly List<ulong> targets = [];
    private readonly ulong[] current;

    public Dynamics(Cluster cluster, StateLayout layout, CancellationToken cancellationToken)
    {
        Layout = layout;
        conditions = new(place => ranks[place], cancellationToken);
        int count = layout.Components.Length;
        places = layout.Components.Index().ToDictionary(each => each.Item.Index, each => each.Index);
        (Working, Waiting, firstFlow) = (new int[count], new int[count], new int[count]);
        Factors = new RateFactors[count];
        current = new ulong[layout.Words];
        OwnMoves = new ComponentMove[count][][];
        awaitsRepair = new bool[count][];
        foreach (var (place, component) in layout.Components.Index())
        {
            var chain = component.Chain;
            OwnMoves[place] = Array.ConvertAll(chain.Moves, moves => moves.ToArray());
            awaitsRepair[place] = [.. Enumerable.Range(0, chain.Size).Select(chain.AwaitsRepair)];
            firstFlow[place] = Flows.Count;
            Flows.AddRange(chain.FlowNames.Select(name => new FlowLabel(component, $"{component.Family}.{name}")));
        }

        runsWhile = Compile(cluster.RunsWhile ?? Formula.True);
        Array.ForEach(cluster.Dependences, dependence => dependence.AddTo(this));
    }

    public StateLayout Layout { get; }

    public List<FlowLabel> Flows { get; } = [];

    /// <summary>For each component and state, the moves that a copy makes alone. A coupling may lower their rates.</summary>
    public ComponentMove[][][] OwnMoves { get; }

    /// <summary>What the couplings do in each state to <see cref="Factors"/>.</summary>
    public List<Action> Scalings { get; } = [];

    /// <summary>The couplings that add moves of their own, once the factors are known.</summary>
    public List<Action> Events { get; } = [];

    /// <summary>The state whose moves are being listed.</summary>
    public ReadOnlySpan<ulong> Current => current;

    /// <summary>In the current state, each component's copies that are up.</summary>
    public int[] Working { get; }

    /// <summary>In the current state, each component's copies that need a crew.</summary>
    public int[] Waiting { get; }

    public RateFactors[] Factors { get; }

    public List<JointMove> Moves { get; } = [];

    /// <summary>The place in the cluster of each of the system's components given.</summary>
    public int[] PlacesOf(int[] components) => Array.ConvertAll(components, component => places[component]);

    /// <summary>Prepares a condition on the system's components for <see cref="Holds"/>.</summary>
    public int Compile(Formula formula)
    {
        foreach (var (component, _) in formula.Ranks().OrderBy(rank => rank.Value))
        {
            ranks.TryAdd(places[component], ranks.Count);
        }

        return conditions.Compile(formula.Substitute(atom => new Atom(places[atom.Component], atom.Needed)));
    }

    /// <summary>Whether a condition holds in the current state.</summary>
    public bool Holds(int condition) => conditions.Holds(condition, Working);

    /// <summary>Whether a condition holds in any state. Many threads may ask this at once.</summary>
    public bool HoldsIn(int condition, ReadOnlySpan<ulong> state)
    {
        while (!DecisionDiagram.IsLeaf(condition))
        {
            var decision = conditions[condition];
            condition = Layout.Working(state, decision.Component) >= decision.Needed ? decision.Yes : decision.No;
        }

        return condition == DecisionDiagram.True;
    }

    public bool HasStopped(ReadOnlySpan<ulong> state) => !HoldsIn(runsWhile, state);

    /// <summary>The state to which one of <see cref="Moves"/> leads.</summary>
    public Span<ulong> Target(int move) =>
        CollectionsMarshal.AsSpan(targets).Slice(move * current.Length, current.Length);

    /// <summary>Adds a move, and gives its target to be changed from the current state.</summary>
    public Span<ulong> Add(JointMove move)
    {
        if (!Validation.IsRate(move.Rate))
        {
            throw new ModelException(
                $"The couplings take a rate of '{Layout.Components[move.Component].Name}' to {Validation.Exact(move.Rate)}; it must be at most 1e298."
            );
        }

        Moves.Add(move);
        foreach (ulong word in current)
        {
            targets.Add(word);
        }

        return Target(Moves.Count - 1);
    }

    /// <summary>Lists the moves out of a state in <see cref="Moves"/>.</summary>
    public void Expand(ReadOnlySpan<ulong> state)
    {
        Moves.Clear();
        targets.Clear();
        Read(state);
        if (!Holds(runsWhile))
        {
            return;
        }

        Array.Fill(Factors, RateFactors.None);
        Scalings.ForEach(scale => scale());
        foreach (var presence in present)
        {
            AddOwnMoves(presence);
        }

        Events.ForEach(add => add());
    }

    /// <summary>Makes on a state all the tests that are due, unless it has stopped.</summary>
    public void Test(Span<ulong> state, Func<Schedule, bool> isDue)
    {
        if (HasStopped(state))
        {
            return;
        }

        foreach (var (place, component) in Layout.Components.Index())
        {
            foreach (var test in component.Chain.Tests.Where(test => isDue(test.Schedule)))
            {
                present.Clear();
                Layout.Read(state, place, present);
                foreach (var presence in present)
                {
                    Layout.Move(state, place, presence.State, test.Targets[presence.State], presence.Count);
                }
            }
        }
    }

    private void Read(ReadOnlySpan<ulong> state)
    {
        state.CopyTo(current);
        present.Clear();
        for (int component = 0; component < Working.Length; component++)
        {
            Layout.Read(state, component, present);
        }

        Array.Clear(Working);
        Array.Clear(Waiting);
        foreach (var (component, own, count) in present)
        {
            Working[component] += Layout.Components[component].Chain.Down[own] ? 0 : count;
            Waiting[component] += awaitsRepair[component][own] ? count : 0;
        }
    }

    private void AddOwnMoves(Presence presence)
    {
        var (component, from, count) = presence;
        bool[] down = Layout.Components[component].Chain.Down;
        foreach (var move in OwnMoves[component][from])
        {
            double rate = count * move.Rate * Factors[component].For(down[from], down[move.To]);
            if (rate != 0)
            {
                int flow = move.Flow == NamedMatrix.Unnamed ? move.Flow : firstFlow[component] + move.Flow;
                Layout.Move(Add(new(rate, flow, component, from, move.To)), component, from, move.To, 1);
            }
        }
    }
}
