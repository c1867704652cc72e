using System.Runtime.ExceptionServices;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Studies;

/// <summary>Runs numbered pieces of work on several threads, and fails as one thread would: at the lowest number.</summary>
internal static class OrderedWork
{
    private const int LongestBlock = 512;
    private const int BlocksPerThread = 64;

    /// <summary>Calls <paramref name="work"/> for each number from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static void Run(int first, int end, Action<int> work, int threads, string stage, SolveContext context)
    {
        int length = Math.Clamp((end - first) / (threads * BlocksPerThread), 1, LongestBlock);
        long next = first;
        int stop = end;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();
        using var team = new WorkerTeam(Math.Min(threads, end - first));
        team.Run(TakeBlocks);
        context.CancellationToken.ThrowIfCancellationRequested();
        failure?.Throw();

        void TakeBlocks(int worker)
        {
            long index = 0;
            try
            {
                while (Volatile.Read(ref next) < Volatile.Read(ref stop))
                {
                    long start = Interlocked.Add(ref next, length) - length;
                    for (index = start; index < Math.Min(start + length, Volatile.Read(ref stop)); index++)
                    {
                        context.CancellationToken.ThrowIfCancellationRequested();
                        work((int)index);
                    }

                    if (worker == 0 && index < end)
                    {
                        context.Report(stage, index, (double)index / end);
                    }
                }
            }
            catch (Exception error)
            {
                lock (gate)
                {
                    if (index < stop)
                    {
                        (stop, failure) = ((int)index, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }
    }
}
