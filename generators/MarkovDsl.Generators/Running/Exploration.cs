using MarkovDsl.Generators.Interpreting;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>A state, and the move by which the search first came to it.</summary>
/// <param name="Parent">The visit before it, or -1 for one that the search began with.</param>
/// <param name="Source">Null for a start, and for staying put for a step.</param>
internal readonly record struct Visit(Value State, long Step, int Parent, MoveSource? Source);

/// <param name="From">An index into the visits, as is <paramref name="To"/>.</param>
/// <param name="Rate">Not a number if the move can happen at a rate that is not known.</param>
internal readonly record struct Move(int From, int To, MoveSource Source, double Rate);

/// <summary>A reason for which a model would be refused.</summary>
/// <param name="Distance">The number of moves from the start to the state at fault.</param>
internal sealed record Fault(Location Location, string Message, int Distance);

/// <summary>What running a model with one set of parameters has shown.</summary>
internal sealed class Exploration(Value model)
{
    private const int MostLegs = 6;

    private static readonly string[] Counts = ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

    public Value Model => model;

    /// <summary>In breadth-first order. The members of an enum that the start does not reach come last.</summary>
    public List<Visit> Visits { get; } = [];

    public List<Move> Moves { get; } = [];

    /// <summary>The number of visits that the start leads to.</summary>
    public int Reachable { get; set; }

    /// <summary>Whether every state was visited and no move out of one is missing.</summary>
    public bool IsComplete { get; set; }

    /// <summary>The first that was found, and so one of the nearest to the start.</summary>
    public Fault? Fault { get; set; }

    public bool StartsDown { get; set; }

    /// <summary>Whether a reachable state is down, or its test could not be run.</summary>
    public bool MayBeDown { get; set; }

    /// <summary>The visits that are known to be down.</summary>
    public HashSet<int> Down { get; } = [];

    /// <summary>The rewards that are earned somewhere, or that could not be run.</summary>
    public HashSet<ISymbol> MayEarn { get; } = new(SymbolEqualityComparer.Default);

    public long Steps { get; set; }

    /// <summary>The visits from a start to this one.</summary>
    public List<Visit> PathTo(int visit)
    {
        List<Visit> path = [];
        for (; visit >= 0; visit = Visits[visit].Parent)
        {
            path.Add(Visits[visit]);
        }

        path.Reverse();
        return path;
    }

    /// <summary>Notes a fault in a visit, unless there is one already.</summary>
    public void Refuse(Location location, int visit, string what) =>
        Fault ??= new(location, what + WayTo(visit), PathTo(visit).Count - 1);

    /// <summary>The end of a sentence about a visit, such as "; it is reached by Fail twice, then Repair."</summary>
    private string WayTo(int visit)
    {
        List<(string Name, int Count)> legs = [];
        foreach (string name in PathTo(visit).Skip(1).Select(each => each.Source?.Name ?? "staying"))
        {
            if (legs.Count > 0 && legs[legs.Count - 1].Name == name)
            {
                legs[legs.Count - 1] = (name, legs[legs.Count - 1].Count + 1);
            }
            else
            {
                legs.Add((name, 1));
            }
        }

        if (visit >= Reachable)
        {
            return ".";
        }

        string way = string.Join(", then ", legs.Take(MostLegs).Select(leg => leg.Name + Times(leg.Count)));
        string rest = legs.Count > MostLegs ? $", and {legs.Skip(MostLegs).Sum(leg => leg.Count)} more moves" : "";
        return legs.Count == 0 ? "; that is the start." : $"; it is reached by {way}{rest}.";
    }

    private static string Times(int count) =>
        count switch
        {
            1 => "",
            2 => " twice",
            <= 10 => $" {Counts[count - 2]} times",
            _ => $" {count} times",
        };
}
