using System.Globalization;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Graphs;

namespace MarkovDsl;

/// <summary>The structure of a chain, which depends only on which transitions it has. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class Classification<TState>
    where TState : notnull
{
    private const int MostRows = 20;
    private const int MostNames = 6;

    internal Classification(StateSpace<TState> space, ChainCore core)
    {
        var components = core.Rates.Components;
        var reachable = Reachability.From(core.Rates, core.Start);
        Classes =
        [
            .. Enumerable
                .Range(0, components.Count)
                .OrderBy(c => components.Members(c)[0])
                .Select(c => new CommunicatingClass<TState>(
                    [.. components.Members(c).ToArray().Select(state => space[state])],
                    components.IsClosed(c),
                    core.Stay is null ? 1 : Reachability.Period(core.Rates, core.Stay, c),
                    reachable[components.Members(c)[0]]
                )),
        ];
        Absorbing = Where(state => core.Rates.Targets(state).IsEmpty);
        Transient = Where(state => !components.IsClosed(components.Of(state)));
        Unreachable = Where(state => !reachable[state]);

        IReadOnlyList<TState> Where(Func<int, bool> test) =>
            [.. Enumerable.Range(0, core.Size).Where(test).Select(state => space[state])];
    }

    /// <summary>The communicating classes, in the order of their first states.</summary>
    public IReadOnlyList<CommunicatingClass<TState>> Classes { get; }

    /// <summary>The states with no way out.</summary>
    public IReadOnlyList<TState> Absorbing { get; }

    /// <summary>The states that are in no closed class.</summary>
    public IReadOnlyList<TState> Transient { get; }

    /// <summary>The states that cannot be reached from the start.</summary>
    public IReadOnlyList<TState> Unreachable { get; }

    /// <summary>True if every state leads to every other.</summary>
    public bool IsIrreducible => Classes.Count == 1;

    /// <summary>True if no closed class has a period above 1.</summary>
    public bool IsAperiodic => Classes.All(each => !each.IsClosed || each.Period == 1);

    /// <summary>An aligned table of the classes.</summary>
    public override string ToString()
    {
        var table = new TextTable("Kind", "Period", "Reachable", "States");
        foreach (var each in Classes.Take(MostRows))
        {
            string period = each.Period.ToString(CultureInfo.InvariantCulture);
            table.Add(KindOf(each), period, each.IsReachable ? "yes" : "no", NamesOf(each.States));
        }

        if (Classes.Count > MostRows)
        {
            table.Add(FormattableString.Invariant($"... and {Classes.Count - MostRows:N0} more classes"));
        }

        return table.ToString();
    }

    private static string KindOf(CommunicatingClass<TState> states) =>
        states switch
        {
            { IsClosed: false } => "transient",
            { States.Count: 1 } => "absorbing",
            _ => "closed",
        };

    private static string NamesOf(IReadOnlyList<TState> states)
    {
        string names = string.Join(", ", states.Take(MostNames).Select(StateSpace<TState>.Describe));
        return states.Count > MostNames
            ? FormattableString.Invariant($"{names} and {states.Count - MostNames:N0} more")
            : names;
    }
}
