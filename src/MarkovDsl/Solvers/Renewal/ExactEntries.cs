namespace MarkovDsl.Solvers.Renewal;

/// <summary>The entries into states that come at exact times: the start, and what follows it by fixed times alone.</summary>
internal static class ExactEntries
{
    private const int MostEntries = 2_000_000;
    private const double LeastMass = 1e-18;

    /// <summary>Times that differ by this share of the horizon are the same time, as 0.1 + 0.2 and 0.3 are.</summary>
    public const double Slack = 1e-13;

    /// <summary>The entries up to a horizon, and the firings of fixed times that cause them.</summary>
    public static (
        List<(int State, double Time, double Mass)> Entries,
        List<(int Transition, double Time, double Mass)> Firings
    ) Until(HoldingLaw law, double[] start, double horizon, SolveContext context)
    {
        List<(int, double, double)> entries = [],
            firings = [];
        var queue = new PriorityQueue<(int State, double Mass), Kernels.Sum>(
            Comparer<Kernels.Sum>.Create((a, b) => a.Value.CompareTo(b.Value))
        );
        queue.EnqueueRange(start.Select((mass, state) => (state, mass)).Where(entry => entry.mass > 0), default);
        var arriving = new Dictionary<int, double>();
        while (queue.TryPeek(out _, out var time))
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            arriving.Clear();
            while (queue.TryPeek(out var entry, out var next) && next.Value <= time.Value + (Slack * horizon))
            {
                arriving[entry.State] = arriving.GetValueOrDefault(entry.State) + queue.Dequeue().Mass;
            }

            foreach (var (state, mass) in arriving)
            {
                entries.Add((state, Math.Min(time.Value, horizon), mass));
                foreach (var race in law.RacesOf[state])
                {
                    var due = time;
                    due.Add(race.Deadline.Time);
                    double passed =
                        due.Value <= horizon * (1 + Slack) ? mass * law.Chances[race.Deadline.Transition] : 0;
                    if (passed > LeastMass)
                    {
                        firings.Add((race.Deadline.Transition, due.Value, passed));
                        queue.Enqueue((law.To[race.Deadline.Transition], passed), due);
                    }
                }
            }

            if (entries.Count > MostEntries)
            {
                throw new SolverException(
                    FormattableString.Invariant(
                        $"The fixed times fire at over {MostEntries:N0} distinct moments before the horizon. "
                    ) + "Try a shorter horizon, SteadyState() or the simulator."
                );
            }
        }

        return (entries, firings);
    }
}
