namespace MarkovDsl.Generators.Running;

internal static class Graphs
{
    /// <summary>The starts, and all that the edges lead to from them.</summary>
    public static HashSet<int> Reached(IEnumerable<int> starts, ILookup<int, int> targets)
    {
        HashSet<int> reached = [];
        foreach (int start in starts.Where(start => !reached.Contains(start)))
        {
            Spread(start, targets, reached);
        }

        return reached;
    }

    /// <summary>Adds what the origin leads to, and gives what was not reached before, nearest first.</summary>
    public static List<int> Spread(int origin, ILookup<int, int> targets, HashSet<int> reached)
    {
        List<int> found = [origin];
        reached.Add(origin);
        for (int next = 0; next < found.Count; next++)
        {
            found.AddRange(targets[found[next]].Where(reached.Add));
        }

        return found;
    }
}
