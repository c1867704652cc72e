using System.Runtime.CompilerServices;
using MarkovDsl.CompilerServices;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// The first pass of exploration: a breadth-first search that keeps only the states. Threads run the rules and sift
/// their targets side by side; one thread then adds the few that are new.
/// </summary>
internal sealed class StateSearch<TState>
    where TState : notnull
{
    private const int StatesPerThread = 1024;
    private const int LeastParallel = 128;
    private const int MovesPerSift = 256;

    /// <summary>What a chain and its solvers will need, roughly, for each state and for each transition.</summary>
    private const int BytesPerState = 128,
        BytesPerTransition = 16;

    private readonly RuleSet<TState> rules;
    private readonly bool isDiscrete;
    private readonly SeenStates<TState> seen;
    private readonly Queue<TState> queue = [];
    private readonly Worker[] workers;
    private readonly TState[] round;

    private StateSearch(RuleSet<TState> rules, bool isDiscrete, TState[] seeds, int threads)
    {
        this.rules = rules;
        this.isDiscrete = isDiscrete;
        seen = new(rules.Codec, seeds[0]);
        workers = [.. Enumerable.Range(0, threads).Select(_ => new Worker())];
        round = new TState[threads * StatesPerThread];
        seen.Sift(seeds, workers[0].Unseen);
        seen.Add(workers[0].Unseen, queue);
    }

    /// <summary>The states that the seeds lead to, and the number of moves among them.</summary>
    /// <exception cref="ModelException">A rule is at fault, or there are too many states.</exception>
    public static (StateSpace<TState> Space, int Moves) Run(
        RuleSet<TState> rules,
        bool isDiscrete,
        TState[] seeds,
        WorkerTeam team,
        SolveContext context
    )
    {
        var search = new StateSearch<TState>(rules, isDiscrete, seeds, team.Count);
        search.Exhaust(team, context);
        return (search.seen.Freeze(), (int)search.MoveCount());
    }

    private long MoveCount() => workers.Sum(worker => worker.MoveCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exhaust(WorkerTeam team, SolveContext context)
    {
        var watch = new GrowthWatch<TState>(rules.Fields);
        int mostStates = context.Options.MaxStates;
        int count = 0;
        long nextCheck = 0;
        long reported = Environment.TickCount64;
        Action<int> expandShare = worker => Expand(workers[worker], team.Share(worker, count));
        while (queue.Count > 0)
        {
            if (seen.Count > mostStates)
            {
                throw watch.Stopped(
                    FormattableString.Invariant($"past the limit MaxStates = {mostStates:N0}"),
                    queue,
                    seen.Count
                );
            }

            if (seen.Count >= nextCheck)
            {
                nextCheck = seen.Count + (seen.Count / 8) + 1;
                watch.Sample(queue, seen.Count);
                RequireMemory(watch);
            }

            if (Environment.TickCount64 - reported > 50 || count == 0)
            {
                context.Report("Finding states", seen.Count);
                reported = Environment.TickCount64;
            }

            for (count = 0; count < round.Length && queue.Count > 0; count++)
            {
                round[count] = queue.Dequeue();
            }

            if (count < LeastParallel)
            {
                Expand(workers[0], (0, count));
            }
            else
            {
                team.Run(expandShare);
            }

            foreach (var worker in workers.AsSpan(0, count < LeastParallel ? 1 : workers.Length))
            {
                seen.Add(worker.Unseen, queue);
            }
        }

        RequireMemory(watch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Worker worker, (int Start, int End) share)
    {
        var moves = worker.Moves ??= new();
        for (int i = share.Start; i < share.End; i++)
        {
            rules.Expand(round[i], moves, isDiscrete);
            if (moves.Count >= MovesPerSift || i == share.End - 1)
            {
                seen.Sift(moves.Targets.AsSpan(0, moves.Count), worker.Unseen);
                worker.MoveCount += moves.Count;
                moves.Count = 0;
            }
        }
    }

    private void RequireMemory(GrowthWatch<TState> watch)
    {
        long moves = MoveCount();
        long needed = seen.Bytes + ((long)seen.Count * BytesPerState) + (moves * BytesPerTransition);
        if (
            seen.Count > SolveContext.SmallChain
            && (moves > Array.MaxLength || needed > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 0.8)
        )
        {
            throw watch.Stopped(
                FormattableString.Invariant($"since with {moves:N0} transitions memory would run out"),
                queue,
                seen.Count
            );
        }
    }

    private sealed class Worker
    {
        /// <summary>Made by the thread that uses it, which keeps it off the cache lines of the others.</summary>
        public Moves<TState>? Moves { get; set; }

        public SeenStates<TState>.Unseen Unseen { get; } = new();

        public long MoveCount { get; set; }
    }
}
