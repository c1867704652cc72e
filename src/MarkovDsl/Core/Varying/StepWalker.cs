using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>Walks a chain whose probabilities vary by step, reading only the row of the state that the path is in.</summary>
internal sealed class StepWalker : Walker<int>
{
    private readonly VaryingSource source;
    private readonly CancellationToken cancellationToken;
    private readonly VaryingRow row = new();

    /// <param name="source">The probabilities.</param>
    /// <param name="transitions">What its counters stand for.</param>
    /// <param name="cancellationToken">Stops the walk.</param>
    public StepWalker(VaryingSource source, TransitionList transitions, CancellationToken cancellationToken)
    {
        (this.source, this.cancellationToken) = (source, cancellationToken);
        (Flows, Rewards) = (transitions.Flows, transitions.Rewards);
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        fired = Nothing;
        cancellationToken.ThrowIfCancellationRequested();
        if (now >= horizon)
        {
            return now + 1;
        }

        row.Clear();
        source.Read(place, now, row);
        double left = random.NextDouble();
        for (int i = 0; i < row.Count && left >= 0; i++)
        {
            var (target, counter) = row.Terms[i];
            left -= target == Term.Nowhere ? 0 : row.Values[i];
            if (left < 0)
            {
                (place, fired) = (target, counter);
            }
        }

        return now + 1;
    }
}
