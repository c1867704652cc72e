using System.Collections.Concurrent;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// Explores clusters for a question: small ones in full, once, and large ones likeliest first, ever further until what
/// is left out is within half of the tolerance. Safe to use from many threads.
/// </summary>
internal sealed class Refinement(Reductions reductions)
{
    /// <summary>The most states of one cluster. Beyond this a question takes many minutes.</summary>
    private const int MostStates = 3_000_000;

    private const double FirstThreshold = 1e-5;

    /// <summary>A state's row, its place in the table and the solvers' vectors, beside its packed words.</summary>
    private const double BytesPerState = 700;

    private readonly ConcurrentDictionary<Cluster, JointChain?> complete = new(ReferenceEqualityComparer.Instance);

    /// <summary>The whole chain of a cluster, or null if it is one to truncate.</summary>
    public JointChain? Complete(Cluster cluster, SolveContext context) =>
        complete.GetOrAdd(cluster, _ => JointExplorer.Explore(cluster, null, reductions.CompleteUpTo, context));

    /// <summary>Answers a question on ever larger chains.</summary>
    /// <param name="clusters">The clusters that it needs.</param>
    /// <param name="horizon">The latest time that it asks about.</param>
    /// <param name="attempt">Gives the answer from the clusters' chains, and the relative error from what they leave out.</param>
    /// <param name="context">The caller's options.</param>
    public T Solve<T>(
        Cluster[] clusters,
        double horizon,
        Func<JointChain[], (T Answer, double Error)> attempt,
        SolveContext context
    )
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var chains = Array.ConvertAll(clusters, cluster => Complete(cluster, context));
        double allowed = context.Tolerance / 2;
        (double States, double Error) last = (0, double.PositiveInfinity);
        for (double threshold = FirstThreshold; ;)
        {
            for (int i = 0; i < chains.Length; i++)
            {
                if (chains[i] is not { LeftOut: null })
                {
                    int limit = Limit(clusters[i], context);
                    chains[i] = null;
                    chains[i] = JointExplorer.Explore(clusters[i], new(threshold, horizon), limit, context)
                        ?? throw TooLarge(clusters[i], limit, last.Error, context);
                }
            }

            var (answer, error) = attempt(chains!);
            if (
                error <= allowed
                || chains.Where(chain => chain!.LeftOut is not null).MaxBy(chain => chain!.Size) is not { } largest
            )
            {
                return answer;
            }

            RequireHope(largest, last, error, context);
            last = (largest.Size, error);

            // What is left out falls about as the threshold to the power 2/3. Going too far costs less than another round.
            threshold *= Math.Clamp(Math.Pow(allowed / error, 1.5) / 8, largest.Size < 1000 ? 1e-4 : 1e-3, 0.125);
        }
    }

    private static int Limit(Cluster cluster, SolveContext context)
    {
        double fitting = MemoryBudget.Bytes / (BytesPerState + (2 * cluster.Components.Length));
        return (int)Math.Min(Math.Min(context.Options.MaxStates, MostStates), fitting);
    }

    /// <summary>Refuses early if, at the pace of the last round, the states needed would be far beyond the limit.</summary>
    private static void RequireHope(
        JointChain chain,
        (double States, double Error) last,
        double error,
        SolveContext context
    )
    {
        int limit = Limit(chain.Cluster, context);
        if (chain.Size < limit / 30 || !(error < last.Error / 2) || last.Error >= 1)
        {
            return;
        }

        double growth = Math.Log(chain.Size / last.States) / Math.Log(last.Error / error);
        if (chain.Size * Math.Pow(error / context.Tolerance, growth) > 2.0 * limit)
        {
            throw TooLarge(chain.Cluster, limit, error, context);
        }
    }

    private static SolverException TooLarge(Cluster cluster, int limit, double error, SolveContext context)
    {
        string need = FormattableString.Invariant(
            $"This question needs the joint states of {cluster.Names}, and to reach the tolerance {context.Tolerance:0.0e+0} would take over {limit:N0} of them. "
        );
        if (!(error < 0.1))
        {
            return new(need + "Use the simulator, give unlike components as alike copies, or couple fewer of them.");
        }

        return new(
            need
                + FormattableString.Invariant(
                    $"The likeliest gave an error of about {error:0.0e+0}: ask with new() {{ Tolerance = {3 * error:0e+0} }}, or use the simulator."
                ),
            new(SolverMethod.Automatic, error, isProven: false, 0)
        );
    }
}
