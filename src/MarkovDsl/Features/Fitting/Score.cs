using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Fitting;

/// <summary>A sum of log-likelihoods, which remembers the first row that had no chance at all.</summary>
internal struct Score
{
    private Sum total;

    /// <summary>The first row whose interval is impossible, if there is one.</summary>
    public int? ImpossibleRow { get; private set; }

    public readonly double Value => ImpossibleRow is null ? total.Value : double.NegativeInfinity;

    /// <summary>Adds the log-likelihood of some intervals, of which one ends at <paramref name="row"/>.</summary>
    public void Add(double logLikelihood, int row)
    {
        if (double.IsFinite(logLikelihood))
        {
            total.Add(logLikelihood);
        }
        else
        {
            ImpossibleRow = Math.Min(row, ImpossibleRow ?? row);
        }
    }

    public void Add(Score other) => Add(other.Value, other.ImpossibleRow ?? 0);
}
