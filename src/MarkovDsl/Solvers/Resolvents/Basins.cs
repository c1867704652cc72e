using System.Runtime.CompilerServices;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Resolvents;

/// <summary>
/// The sets in which a chain lingers. Following each state's fastest transition leads round a cycle in the end, and the
/// states that lead to one cycle are its basin. A state that leaks faster than it moves is in none, nor are those that
/// lead to it. There are at most half as many basins as states.
/// </summary>
/// <remarks>
/// Along a queue or a grid, mass wanders both ways and sweeps even it out only over a few states. So a long path of
/// transitions that are often undone is cut into short pieces, each a basin of its own.
/// </remarks>
internal sealed class Basins
{
    public const int None = -1;

    private const int Unseen = -2;
    private const int OnPath = -3;

    /// <summary>The states along one piece of a path that is cut.</summary>
    private const int Piece = 4;

    /// <summary>A transition is often undone if the way back has at least this share of its rate.</summary>
    private const double OftenUndone = 0.2;

    private readonly RateMatrix moves;

    /// <summary>The entry of each state's fastest transition, or <see cref="None"/>.</summary>
    private readonly int[] fastest;
    private readonly int[] basinOf;
    private readonly int[] members;
    private readonly bool[]? endsPiece;
    private int[] starts = [];

    /// <param name="moves">The chain.</param>
    /// <param name="longestWhole">Paths are cut if one has more steps than this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Basins(RateMatrix moves, int longestWhole)
    {
        this.moves = moves;
        fastest = new int[moves.Size];
        basinOf = new int[moves.Size];
        members = new int[moves.Size];
        var rates = moves.Rates;
        for (int state = 0; state < fastest.Length; state++)
        {
            double most = 0;
            fastest[state] = None;
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                if (rates[k] > most)
                {
                    most = rates[k];
                    fastest[state] = k;
                }
            }
        }

        (Order, int deepest) = OrderByDepth();
        endsPiece = deepest > longestWhole ? CutPaths(longestWhole) : null;
    }

    public bool HasPieces => endsPiece is not null;

    /// <summary>The states, those farthest from their cycles first, so that one sweep follows the fastest flows down.</summary>
    public int[] Order { get; }

    public int Count { get; private set; }

    public int Of(int state) => basinOf[state];

    public ReadOnlySpan<int> Members(int basin) => members.AsSpan(starts[basin]..starts[basin + 1]);

    /// <summary>The weights, changed within each piece so that the flows along it and back are equal.</summary>
    public double[] Balanced(double[] weights)
    {
        double[] balanced = [.. weights];
        for (int place = Order.Length - 1; place >= 0; place--)
        {
            int state = Order[place];
            double undone = ShareUndone(state);
            if (undone >= OftenUndone && endsPiece?[state] != true && basinOf[state] != None)
            {
                int next = moves.Columns[fastest[state]];
                balanced[state] =
                    basinOf[next] == None ? weights[state] : balanced[next] * Math.Min(undone, 1 / OftenUndone);
            }
        }

        return balanced;
    }

    /// <param name="leak">The rate at which mass vanishes from a state.</param>
    /// <param name="matters">False for a state that is to be in no basin.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(Func<int, double> leak, Func<int, bool> matters)
    {
        Array.Fill(basinOf, Unseen);
        int cycles = 0;
        for (int first = 0; first < basinOf.Length; first++)
        {
            int length = 0;
            int state = first;
            while (state != None && basinOf[state] == Unseen)
            {
                basinOf[state] = OnPath;
                members[length++] = state;
                int entry = fastest[state];
                if (entry == None || moves.Rates[entry] <= leak(state))
                {
                    state = None;
                }
                else if (endsPiece?[state] != true)
                {
                    state = moves.Columns[entry];
                }
            }

            int basin = state == None ? None : basinOf[state];
            if (basin == OnPath)
            {
                basin = cycles++;
            }

            foreach (int member in members.AsSpan(0, length))
            {
                basinOf[member] = basin;
            }
        }

        List(cycles, matters);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Order, int Deepest) OrderByDepth()
    {
        int[] depths = basinOf;
        Array.Fill(depths, Unseen);
        int deepest = 0;
        for (int first = 0; first < depths.Length; first++)
        {
            int length = 0;
            int state = first;
            while (state != None && depths[state] == Unseen)
            {
                depths[state] = OnPath;
                members[length++] = state;
                state = fastest[state] == None ? None : moves.Columns[fastest[state]];
            }

            // A cycle is cut at its slowest state, where the chain rests.
            int depth = state == None ? -1 : depths[state];
            if (depth == OnPath)
            {
                int entry = Array.LastIndexOf(members, state, length - 1);
                depth = NumberCycle(members.AsSpan(entry..length), depths);
                deepest = Math.Max(deepest, length - entry);
                length = entry;
            }

            while (length > 0)
            {
                depths[members[--length]] = ++depth;
            }

            deepest = Math.Max(deepest, depth);
        }

        var next = new int[deepest + 2];
        foreach (int depth in depths)
        {
            next[deepest - depth + 1]++;
        }

        for (int place = 1; place < next.Length; place++)
        {
            next[place] += next[place - 1];
        }

        var order = new int[depths.Length];
        for (int state = 0; state < order.Length; state++)
        {
            order[next[deepest - depths[state]]++] = state;
        }

        return (order, deepest);
    }

    /// <summary>Marks the last state of each piece, or gives null if no path is long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[]? CutPaths(int longestWhole)
    {
        // The longest way to each state: from the start of its path, and from the start of its piece.
        var (inPath, inPiece) = (basinOf, members);
        Array.Clear(inPath);
        Array.Clear(inPiece);
        var ends = new bool[fastest.Length];
        int longest = 0;
        foreach (int state in Order)
        {
            if (!(ShareUndone(state) >= OftenUndone))
            {
                continue;
            }

            int next = moves.Columns[fastest[state]];
            ends[state] = inPiece[state] + 1 >= Piece;
            inPiece[next] = Math.Max(inPiece[next], ends[state] ? 0 : inPiece[state] + 1);
            inPath[next] = Math.Max(inPath[next], inPath[state] + 1);
            longest = Math.Max(longest, inPath[next]);
        }

        return longest > longestWhole ? ends : null;
    }

    /// <summary>The rate back along a state's fastest transition, over the rate of that transition.</summary>
    private double ShareUndone(int state)
    {
        if (fastest[state] == None)
        {
            return 0;
        }

        int next = moves.Columns[fastest[state]];
        int back = moves.Targets(next).IndexOf(state);
        return back < 0 ? 0 : moves.Rates[moves.RowStart[next] + back] / moves.Rates[fastest[state]];
    }

    /// <summary>Gives each state of a cycle its distance to the slowest, and returns that of the first.</summary>
    private int NumberCycle(ReadOnlySpan<int> cycle, int[] depths)
    {
        int slowest = 0;
        for (int i = 1; i < cycle.Length; i++)
        {
            slowest = moves.ExitRates[cycle[i]] < moves.ExitRates[cycle[slowest]] ? i : slowest;
        }

        for (int i = 0; i < cycle.Length; i++)
        {
            depths[cycle[i]] = (slowest - i + cycle.Length) % cycle.Length;
        }

        return depths[cycle[0]];
    }

    /// <summary>Numbers the basins in the order of their first states that matter, and lists those states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(int cycles, Func<int, bool> matters)
    {
        var numbers = new int[cycles];
        Array.Fill(numbers, None);
        starts = new int[cycles + 2];
        Count = 0;
        for (int state = 0; state < basinOf.Length; state++)
        {
            int cycle = basinOf[state];
            if (cycle == None || !matters(state))
            {
                basinOf[state] = None;
                continue;
            }

            if (numbers[cycle] == None)
            {
                numbers[cycle] = Count++;
            }

            basinOf[state] = numbers[cycle];
            starts[numbers[cycle] + 2]++;
        }

        for (int basin = 2; basin < starts.Length; basin++)
        {
            starts[basin] += starts[basin - 1];
        }

        for (int state = 0; state < basinOf.Length; state++)
        {
            if (basinOf[state] != None)
            {
                members[starts[basinOf[state] + 1]++] = state;
            }
        }
    }
}
