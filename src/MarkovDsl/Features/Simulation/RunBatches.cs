using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Simulation;

/// <summary>Draws and keeps the runs of one thread.</summary>
internal interface IRunRecorder
{
    /// <summary>Begins a batch, and gives the observations that its runs will be added to.</summary>
    Observations BeginBatch();

    void Record(long run, Observations seen);
}

/// <summary>
/// Spreads runs over threads. Each run has a stream of its own, batches are merged in order, and each batch judges the
/// work by its own count, so the number of threads changes neither the answer nor whether there is one.
/// </summary>
internal sealed class RunBatches
{
    private const int LeastBatches = 16;
    private const int MostBatches = 256;
    private const int RunsInABatch = 32;
    private const string Stage = "Simulating";
    private const string Advice = "Try fewer runs or a shorter horizon, or solve the chain.";

    /// <summary>A batch says nothing of the pace before it has done this much, since runs may begin in a rush.</summary>
    private const double OperationsPerVerdict = 3e8;

    private readonly RunPlan plan;
    private readonly Observations?[] finished;
    private readonly Lock gate = new();
    private Observations? merged;
    private int taken = -1,
        mergedCount,
        runsDone;
    private volatile bool hasFailed;

    private RunBatches(RunPlan plan)
    {
        this.plan = plan;
        finished = new Observations?[
            Math.Min(plan.Runs, Math.Clamp(plan.Runs / RunsInABatch, LeastBatches, MostBatches))
        ];
    }

    /// <param name="plan">The runs.</param>
    /// <param name="recorders">
    /// Makes a thread's recorder, which must now and then tell its operations and the share of its run that is done.
    /// </param>
    public static Observations Observe(RunPlan plan, Func<Action<double, double>, IRunRecorder> recorders)
    {
        var batches = new RunBatches(plan);
        using var team = new WorkerTeam(Math.Min(plan.Context.Threads, batches.finished.Length));
        team.Run(worker => batches.Work(reports: worker == 0, recorders));
        return batches.merged!;
    }

    private void Work(bool reports, Func<Action<double, double>, IRunRecorder> recorders)
    {
        var progress = reports ? new WorkMeter(Stage, Advice, plan.Context) : null;
        var quiet = new SolveContext(null, plan.Context.CancellationToken);
        WorkMeter? verdict = null;
        var (first, run, end, uncounted) = (0L, 0L, 0L, 0.0);
        try
        {
            var recorder = recorders(Checkpoint);
            for (int batch = Next(); batch < finished.Length && !hasFailed; batch = Next())
            {
                (first, end) = (FirstRun(batch), FirstRun(batch + 1));
                (verdict, uncounted) = (null, 0);
                var seen = recorder.BeginBatch();
                for (run = first; run < end; run++)
                {
                    recorder.Record(run, seen);
                }

                Merge(batch, seen, (int)(end - first));
            }
        }
        catch (AbandonedException)
        {
            // The thread that failed has the exception that counts.
        }
        catch
        {
            hasFailed = true;
            throw;
        }

        void Checkpoint(double operations, double shareOfRun)
        {
            plan.Context.CancellationToken.ThrowIfCancellationRequested();
            if (hasFailed)
            {
                throw new AbandonedException();
            }

            double done = runsDone + (run - first) + shareOfRun;
            progress?.Count(0, (long)done, Math.Min(1, done / plan.Runs));
            uncounted += operations;
            if (uncounted >= OperationsPerVerdict)
            {
                verdict ??= new(Stage, Advice, quiet);
                verdict.Count(uncounted * finished.Length, run, (run - first + shareOfRun) / (end - first));
                uncounted = 0;
            }
        }
    }

    private int Next() => Interlocked.Increment(ref taken);

    private long FirstRun(int batch) => (long)plan.Runs * batch / finished.Length;

    private void Merge(int batch, Observations seen, int runs)
    {
        lock (gate)
        {
            finished[batch] = seen;
            runsDone += runs;
            for (; mergedCount < finished.Length && finished[mergedCount] is { } next; mergedCount++)
            {
                merged?.Add(next);
                merged ??= next;
                finished[mergedCount] = null;
            }
        }
    }

    private sealed class AbandonedException : Exception;
}
