using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace MarkovDsl.Kernels;

/// <summary>
/// Threads that stay alive between pieces of work too short to pay for the thread pool. A waiting thread spins briefly
/// and then sleeps, and the caller takes over any share whose thread has not woken yet, so a busy machine falls back
/// to the speed of one thread. One caller at a time.
/// </summary>
internal sealed class WorkerTeam(int threads) : IDisposable
{
    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;

    private Worker[]? workers;
    private ExceptionDispatchInfo? failure;

    public int Count { get; } = Math.Max(1, threads);

    /// <summary>
    /// Calls <paramref name="work"/> once with each number below <see cref="Count"/>, 0 on the calling thread, and
    /// returns when all are done. If any throws, the first exception is rethrown here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Action<int> work)
    {
        workers ??= StartWorkers();
        foreach (var worker in workers)
        {
            worker.Post(work);
        }

        Attempt(work, 0);
        foreach (var worker in workers)
        {
            worker.TryTakeShare();
        }

        foreach (var worker in workers)
        {
            worker.AwaitShare();
        }

        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    /// <summary>The part of 0 up to <paramref name="length"/> that is one worker's when all take equal parts.</summary>
    public (int Start, int End) Share(int worker, int length) =>
        ((int)((long)length * worker / Count), (int)((long)length * (worker + 1) / Count));

    public void Dispose()
    {
        foreach (var worker in workers ?? [])
        {
            worker.Dismiss();
        }

        workers = null;
    }

    private Worker[] StartWorkers()
    {
        var started = new Worker[Count - 1];
        for (int i = 0; i < started.Length; i++)
        {
            started[i] = new(this, i + 1);
            new Thread(started[i].Serve) { IsBackground = true, Name = "MarkovDsl worker" }.Start();
        }

        return started;
    }

    private void Attempt(Action<int> work, int number)
    {
        try
        {
            work(number);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
        }
    }

    private sealed class Worker(WorkerTeam team, int number)
    {
        private readonly Signal posted = new();
        private readonly Signal finished = new();
        private Action<int>? share;
        private volatile bool dismissed;

        public void Post(Action<int> work)
        {
            Volatile.Write(ref share, work);
            posted.Raise();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void TryTakeShare()
        {
            if (Interlocked.Exchange(ref share, null) is { } work)
            {
                team.Attempt(work, number);
                finished.Raise();
            }
        }

        public void AwaitShare() => finished.Await();

        public void Dismiss()
        {
            dismissed = true;
            posted.Raise();
        }

        public void Serve()
        {
            while (!dismissed)
            {
                posted.Await();
                TryTakeShare();
            }
        }
    }

    /// <summary>An event for one waiter that resets itself, and takes no lock unless the waiter sleeps.</summary>
    private sealed class Signal
    {
        private const int Lowered = 0;
        private const int Raised = 1;
        private const int Sleeping = 2;

        private readonly object gate = new();
        private int state;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Raise()
        {
            if (Interlocked.Exchange(ref state, Raised) == Sleeping)
            {
                lock (gate)
                {
                    Monitor.Pulse(gate);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Await()
        {
            long deadline = Stopwatch.GetTimestamp() + SpinTicks;
            while (Volatile.Read(ref state) != Raised && Stopwatch.GetTimestamp() < deadline)
            {
                Thread.SpinWait(2);
            }

            if (Volatile.Read(ref state) != Raised)
            {
                lock (gate)
                {
                    while (Interlocked.CompareExchange(ref state, Sleeping, Lowered) != Raised)
                    {
                        Monitor.Wait(gate);
                    }
                }
            }

            Interlocked.Exchange(ref state, Lowered);
        }
    }
}
