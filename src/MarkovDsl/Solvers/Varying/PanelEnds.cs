namespace MarkovDsl.Solvers.Varying;

/// <summary>Chooses where panels end: at breakpoints, at the edges found so far, and before a rate changes too much.</summary>
/// <param name="breakpoints">The times, ascending, at which a rate is known to jump or bend.</param>
internal sealed class PanelEnds(double[] breakpoints)
{
    private readonly PriorityQueue<double, double> edges = new();
    private double stride = double.PositiveInfinity;
    private int nearMisses;

    /// <summary>The number of times that a rate was found to be other than smooth.</summary>
    public long EdgeCount { get; private set; }

    /// <summary>The end of the next panel to try.</summary>
    public double After(double start, double limit)
    {
        while (edges.Count > 0 && edges.Peek() <= start)
        {
            edges.Dequeue();
        }

        int index = Array.BinarySearch(breakpoints, start);
        index = index < 0 ? ~index : index + 1;
        double end = index < breakpoints.Length ? Math.Min(limit, breakpoints[index]) : limit;
        end = edges.Count > 0 ? Math.Min(end, edges.Peek()) : end;
        return Math.Min(end, Math.Max(start + stride, Math.BitIncrement(start)));
    }

    /// <summary>Notes that a panel has failed.</summary>
    public void Shorten(double start, double end, Cut cut)
    {
        double time = cut.Time > start && cut.Time < end ? cut.Time : start + ((end - start) / 2);
        edges.Enqueue(time, time);
        if (cut.IsForScale)
        {
            stride = 2 * (time - start);
            return;
        }

        // Edges that grow towards the end would all be found, last first, though no mass may live to meet them.
        EdgeCount++;
        if (time - start > 0.9 * (end - start) && ++nearMisses % 4 == 0)
        {
            stride = (end - start) / 2;
        }
    }

    /// <summary>Notes that a panel has been crossed.</summary>
    public void Lengthen(double length)
    {
        nearMisses = 0;
        stride = Math.Max(stride, 2 * length);
    }

    public void Clear()
    {
        edges.Clear();
        stride = double.PositiveInfinity;
    }
}
