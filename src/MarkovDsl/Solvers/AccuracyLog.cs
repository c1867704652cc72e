namespace MarkovDsl.Solvers;

/// <summary>
/// Collects the accuracy of every answer that is accepted on this thread while it is open. A user's function returns a
/// bare number, and this is how its caller learns how many of the digits to trust.
/// </summary>
internal sealed class AccuracyLog : IDisposable
{
    [ThreadStatic]
    private static AccuracyLog? current;

    private readonly AccuracyLog? outer = current;
    private readonly bool isChainSmall;

    /// <param name="isChainSmall">True if the chain is small enough for every entry to be kept relatively accurate.</param>
    public AccuracyLog(bool isChainSmall)
    {
        this.isChainSmall = isChainSmall;
        current = this;
    }

    /// <summary>The largest relative error that a figure of those answers may have.</summary>
    public double Error { get; private set; }

    public static void Note(Accuracy reached, double tolerance)
    {
        if (current is not { } log)
        {
            return;
        }

        // Accuracy.Error is in the 1-norm. Unless the method keeps each entry's digits, a tiny figure has the tolerance.
        bool keepsEntries = reached.Method switch
        {
            SolverMethod.Elimination => true,
            SolverMethod.Uniformization or SolverMethod.Squaring or SolverMethod.Spectral => log.isChainSmall,
            _ => false,
        };
        log.Error = Math.Max(log.Error, Math.Max(reached.Error, keepsEntries ? 0 : tolerance));
    }

    public void Dispose() => current = outer;
}
