using MarkovDsl.Core;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>A move of one copy.</summary>
/// <param name="To">The target, which is the source for a self-loop.</param>
/// <param name="Rate">The rate of a copy on its own.</param>
/// <param name="Flow">The index of its name, or <see cref="NamedMatrix.Unnamed"/>.</param>
internal readonly record struct ComponentMove(int To, double Rate, int Flow);

/// <summary>How one copy of a component behaves on its own. Immutable.</summary>
/// <param name="NameOf">The name of each state.</param>
/// <param name="Down">Which states are down.</param>
/// <param name="Start">The probability of starting in each.</param>
/// <param name="Moves">The moves out of each.</param>
/// <param name="FlowNames">The names of the moves.</param>
/// <param name="Tests">Its periodic tests, in the order in which those of one time are made.</param>
internal sealed record ComponentChain(
    Func<int, string> NameOf,
    bool[] Down,
    double[] Start,
    ComponentMove[][] Moves,
    string[] FlowNames,
    PeriodicTest[] Tests
)
{
    public int Size => Down.Length;

    /// <summary>Whether a test takes some up state to a down state.</summary>
    public bool TestsTakeDown => TestMoves.Any(move => !Down[move.From] && Down[move.To]);

    /// <summary>Whether a move or a test takes some down state to an up state.</summary>
    public bool Recovers =>
        Enumerable.Range(0, Size).Any(AwaitsRepair) || TestMoves.Any(move => Down[move.From] && !Down[move.To]);

    public double MovesPerState => Moves.Average(own => own.Length);

    private IEnumerable<(int From, int To)> TestMoves => Tests.SelectMany(test => test.Targets.Index());

    /// <summary>The chain of a model that has down states.</summary>
    public static ComponentChain Of(ChainCore core, Func<int, string> nameOf, PeriodicTest[] tests)
    {
        var moves = new ComponentMove[core.Size][];
        for (int state = 0; state < moves.Length; state++)
        {
            moves[state] =
            [
                .. core.Table.Row(state).Select(entry => new ComponentMove(entry.To, entry.Rate, entry.Flow)),
            ];
        }

        return new(nameOf, core.Labels.RequireDown().ToArray(), core.Start, moves, core.FlowNames, tests);
    }

    /// <summary>Whether a copy in a state needs a crew: it is down, and has a move to an up state.</summary>
    public bool AwaitsRepair(int state) => Down[state] && Array.Exists(Moves[state], move => !Down[move.To]);

    /// <summary>The chain with no way out of down states, by a move or by a test.</summary>
    public ComponentChain WithoutRepair() =>
        this with
        {
            Moves = [.. Moves.Select((moves, state) => Down[state] ? [] : moves)],
            Tests = Array.ConvertAll(Tests, test =>
                test with
                {
                    Targets = [.. test.Targets.Select((to, from) => Down[from] ? from : to)],
                }
            ),
        };
}

/// <summary>Alike copies of one component in a system, which are counted and not told apart.</summary>
/// <param name="Index">Its number in the system.</param>
/// <param name="Name">Its name, such as <c>Trains[1].Pumps</c>.</param>
/// <param name="Family">Its name without indices, under which flows are summed.</param>
/// <param name="Chain">How one copy behaves.</param>
/// <param name="Count">The number of copies.</param>
internal sealed record Copies(int Index, string Name, string Family, ComponentChain Chain, int Count);
