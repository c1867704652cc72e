namespace MarkovDsl.Solvers.Matrices;

/// <summary>
/// The strongly connected components of a chain, by Tarjan's algorithm (1972) with an explicit stack, so that a path
/// of a million states is no harder than a short one. They are numbered so that every transition leads to the same
/// or a lower number.
/// </summary>
internal sealed class Components
{
    private readonly int[] componentOf;
    private readonly int[] members;
    private readonly List<int> starts = [0];
    private readonly List<bool> closed = [];

    public Components(RateMatrix moves)
    {
        int size = moves.Size;
        componentOf = new int[size];
        members = new int[size];
        Array.Fill(componentOf, -1);
        var lowLink = new int[size];
        var open = new Stack<int>();
        var path = new Stack<(int State, int NextEntry, int Number)>();
        int numbered = 0;

        for (int root = 0; root < size; root++)
        {
            if (lowLink[root] != 0)
            {
                continue;
            }

            Enter(root);
            while (path.TryPop(out var frame))
            {
                var (state, entry, number) = frame;
                int end = moves.RowStart[state + 1];
                for (; entry < end && lowLink[moves.Columns[entry]] != 0; entry++)
                {
                    int target = moves.Columns[entry];
                    if (componentOf[target] < 0)
                    {
                        lowLink[state] = Math.Min(lowLink[state], lowLink[target]);
                    }
                }

                if (entry < end)
                {
                    // The entry is looked at again on return, which is when the target's low link is known.
                    path.Push((state, entry, number));
                    Enter(moves.Columns[entry]);
                }
                else if (lowLink[state] == number)
                {
                    Close(state, open, moves);
                }
            }
        }

        void Enter(int state)
        {
            lowLink[state] = ++numbered;
            open.Push(state);
            path.Push((state, moves.RowStart[state], numbered));
        }
    }

    public int Count => closed.Count;

    public int Of(int state) => componentOf[state];

    /// <summary>The component's states in ascending order.</summary>
    public ReadOnlySpan<int> Members(int component) =>
        members.AsSpan(starts[component], starts[component + 1] - starts[component]);

    /// <summary>True if no transition leaves the component.</summary>
    public bool IsClosed(int component) => closed[component];

    private void Close(int root, Stack<int> open, RateMatrix moves)
    {
        int component = Count;
        int end = starts[^1];
        int state;
        do
        {
            state = open.Pop();
            componentOf[state] = component;
            members[end++] = state;
        } while (state != root);

        Array.Sort(members, starts[^1], end - starts[^1]);
        starts.Add(end);
        bool isClosed = true;
        foreach (int member in Members(component))
        {
            for (int k = moves.RowStart[member]; isClosed && k < moves.RowStart[member + 1]; k++)
            {
                isClosed = componentOf[moves.Columns[k]] == component;
            }
        }

        closed.Add(isClosed);
    }
}
