using System.Runtime.CompilerServices;

namespace MarkovDsl.Solvers;

/// <summary>The caller's options and cancellation token, which every solver is handed.</summary>
internal readonly struct SolveContext(SolverOptions? options, CancellationToken cancellationToken)
{
    /// <summary>Chains of up to this many states are solved to about 12 digits in every entry.</summary>
    public const int SmallChain = 500;

    public SolverOptions Options => options ?? SolverOptions.Default;

    public CancellationToken CancellationToken => cancellationToken;

    public double Tolerance => Options.Tolerance;

    public int Threads => Math.Min(Options.MaxThreads, Environment.ProcessorCount);

    public SolveContext With(SolverOptions changed) => new(changed, cancellationToken);

    /// <summary>Refuses an answer whose error is above the tolerance, or a multiple of it that is all that is promised.</summary>
    public void Require(Accuracy reached, double leeway = 1)
    {
        if (!(reached.Error <= leeway * Tolerance))
        {
            throw new SolverException(
                FormattableString.Invariant($"The tolerance {Tolerance:0.0e+0} was not reached: {reached}. ")
                    + "Loosen SolverOptions.Tolerance or try another Method.",
                reached
            );
        }

        AccuracyLog.Note(reached, leeway * Tolerance);
    }

    /// <summary>Reports progress and stops if cancelled. Call it on the caller's thread, a few times a second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(string stage, long completed, double? fraction = null)
    {
        options?.Progress?.Report(new(stage, completed, fraction));
        cancellationToken.ThrowIfCancellationRequested();
    }
}
