namespace MarkovDsl.Features.Sensitivity;

/// <summary>
/// Extrapolates difference quotients over ever shorter steps to a step of 0 (Ridders, 1982). Entry k of a row is the
/// value at 0 of the polynomial through the latest k + 1 quotients, by Neville's scheme. Its error is its distance from
/// its two neighbours in the row before, plus the quotients' own noise, carried through the same scheme.
/// </summary>
/// <param name="negligible">A slope below this is as good as 0, so errors are measured against it too.</param>
internal sealed class RiddersTable(double negligible)
{
    private const int MostPoints = 7;

    private readonly List<double> nodes = [];
    private Slope[] row = [];
    private int rowsSinceBest;
    private bool isNoiseGrowing;

    /// <summary>The entry with the least relative error so far.</summary>
    public Slope Best { get; private set; } = new(0, double.PositiveInfinity);

    public double RelativeError { get; private set; } = double.PositiveInfinity;

    public bool IsEmpty => nodes.Count == 0;

    /// <summary>True if the quotients agree as well as their noise lets them, as they do not across a jump.</summary>
    public bool HasConverged => RelativeError <= 1e-3 || isNoiseGrowing;

    /// <summary>True if shorter steps would gain nothing.</summary>
    public bool IsFinished => RelativeError <= 1e-9 || (RelativeError <= 1e-6 && rowsSinceBest >= 2) || isNoiseGrowing;

    /// <param name="node">The step or, for central quotients, whose errors are even in it, its square.</param>
    /// <param name="quotient">The quotient, with its noise as the error.</param>
    public void Add(double node, Slope quotient)
    {
        if (IsFinished)
        {
            return;
        }

        nodes.Add(node);
        var next = new Slope[Math.Min(row.Length + 1, MostPoints)];
        next[0] = quotient;
        rowsSinceBest++;
        double leastNoiseRatio = double.PositiveInfinity;
        for (int k = 1; k < next.Length; k++)
        {
            double weight = node / (nodes[^(k + 1)] - node);
            var (shorter, longer) = (next[k - 1], row[k - 1]);
            next[k] = new(
                shorter.Value + (weight * (shorter.Value - longer.Value)),
                shorter.Error + (weight * (shorter.Error + longer.Error))
            );
            if (k < row.Length)
            {
                double spread = Math.Max(
                    Math.Abs(next[k].Value - longer.Value),
                    Math.Abs(next[k].Value - row[k].Value)
                );
                Consider(new(next[k].Value, spread + next[k].Error), quotient);
                leastNoiseRatio = Math.Min(leastNoiseRatio, spread / next[k].Error);
            }
        }

        isNoiseGrowing = leastNoiseRatio <= 1;
        row = next;
    }

    private void Consider(Slope entry, Slope quotient)
    {
        double size = Math.Abs(entry.Value) + (negligible > 0 ? negligible : 1e-6 * Math.Abs(quotient.Value));
        double relative = entry.Error == 0 ? 0 : entry.Error / size;
        if (relative < RelativeError || double.IsInfinity(RelativeError))
        {
            (Best, RelativeError, rowsSinceBest) = (entry, relative, 0);
        }
    }
}
