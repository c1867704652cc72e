using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>
/// Decides which batches of iterates are left out of a horizon's sum, and bounds what that loses. A tiny figure needs
/// far Poisson tails only where it changes fast, so a batch is judged by the figures that it really holds.
/// </summary>
internal sealed class FaintTerms(TransientProblem problem, double tolerance)
{
    private readonly double faint = 1e-6 * tolerance;
    private readonly Dictionary<double[], Account> accounts = [];

    /// <summary>The mass and each figure of the present batch, summed over its iterates.</summary>
    private double[] held = [];

    public void BeginBatch(double[] sumOfIterates) => held = WeightedSums(sumOfIterates);

    /// <summary>
    /// After the bulk of the weights, a batch is skipped if it is faint beside what has been added. Before it, that is
    /// not yet known, and <see cref="Loss"/> tells in the end.
    /// </summary>
    public bool Skips(double[] sum, double leastWeight, double mostWeight)
    {
        if (!accounts.TryGetValue(sum, out var account))
        {
            account = new(new double[held.Length], new double[held.Length]);
            accounts.Add(sum, account);
        }

        bool isFaint = mostWeight <= faint;
        for (int j = 0; j < held.Length && account.HasBegun; j++)
        {
            isFaint &= mostWeight * held[j] <= faint * account.Added[j];
        }

        for (int j = 0; j < held.Length; j++)
        {
            account.Skipped[j] += isFaint ? mostWeight * held[j] : 0;
            account.Added[j] += isFaint ? 0 : leastWeight * held[j];
        }

        account.HasBegun |= !isFaint;
        return isFaint;
    }

    /// <summary>A bound on the largest share that a finished sum has lost of its mass or of a figure.</summary>
    public double Loss(double[] sum)
    {
        if (!accounts.Remove(sum, out var account))
        {
            return 0;
        }

        double loss = Beside(account.Added);
        return loss <= tolerance / 100 ? loss : Beside(WeightedSums(sum));

        double Beside(double[] figures) =>
            account.Skipped.Zip(figures, (skipped, figure) => skipped / Math.Max(figure, Rounding.Negligible)).Max();
    }

    private double[] WeightedSums(double[] values) =>
        [Sum.Of(values), .. problem.Functionals.Select(figure => TransientProblem.Figure(values, figure))];

    /// <summary>For the mass and each figure, at least what has been added and at most what has been skipped.</summary>
    private sealed record Account(double[] Added, double[] Skipped)
    {
        public bool HasBegun { get; set; }
    }
}
