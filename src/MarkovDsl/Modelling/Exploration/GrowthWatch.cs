using MarkovDsl.Features.Simulation;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>Watches the range of each field during a search, to name those that keep growing if it must be stopped.</summary>
internal sealed class GrowthWatch<TState>(StateField<TState>[] fields)
    where TState : notnull
{
    private const int MostSamples = 4096;

    private readonly (long Least, long Most, int GrewAt)[] ranges = Array.ConvertAll(fields, _ =>
        (long.MaxValue, long.MinValue, 0)
    );

    /// <summary>Looks at the newest states when <paramref name="count"/> have been found.</summary>
    public void Sample(Queue<TState> newest, int count)
    {
        int stride = (newest.Count / MostSamples) + 1;
        int index = 0;
        foreach (var state in newest)
        {
            for (int i = index++ % stride == 0 ? 0 : fields.Length; i < fields.Length; i++)
            {
                long value = fields[i].Read(state);
                var (least, most, _) = ranges[i];
                ranges[i] =
                    value < least || value > most ? (Math.Min(least, value), Math.Max(most, value), count) : ranges[i];
            }
        }
    }

    public ModelException Stopped(string limit, Queue<TState> newest, int count)
    {
        Sample(newest, count);
        int latest = ranges.Select(range => range.GrewAt).DefaultIfEmpty().Max();
        var growing = fields
            .Zip(ranges)
            .Where(pair => pair.Second.GrewAt > latest / 2)
            .OrderByDescending(pair => (double)pair.Second.Most - pair.Second.Least)
            .Take(3)
            .Select(pair =>
                FormattableString.Invariant(
                    $"The field {pair.First.Name} keeps growing: it now runs from {pair.Second.Least} to {pair.Second.Most}. "
                )
            );
        return new(
            FormattableString.Invariant($"Exploring the rules was stopped at {count:N0} states, {limit}. ")
                + string.Concat(growing)
                + $"The newest states include {string.Join("; ", newest.TakeLast(3).Select(StateSpace<TState>.Describe))}. "
                + "Give a rule the rate 0 at a bound, raise SolverOptions.MaxStates if the model is finite, or use Simulator."
        );
    }
}
