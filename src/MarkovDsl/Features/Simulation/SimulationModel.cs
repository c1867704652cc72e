using System.Runtime.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>A function of the state whose expectation is estimated, and the bounds that it is known to keep.</summary>
internal sealed record Observable<TState>(Func<TState, double> Value, double Floor, double Ceiling);

/// <summary>
/// What a batch of runs saw of each observable at the horizon and over the span, of each flow, and of failure: whether
/// a run was ever down, and how often it went down.
/// </summary>
internal sealed record Observations(Sample[] At, Sample[] Mean, Sample[] Flows, Sample[] Failed)
{
    public Observations(int observables, int flows)
        : this(new Sample[observables], new Sample[observables], new Sample[flows], new Sample[2]) { }

    public Observations Add(Observations other)
    {
        foreach (
            var (own, more) in new[]
            {
                (At, other.At),
                (Mean, other.Mean),
                (Flows, other.Flows),
                (Failed, other.Failed),
            }
        )
        {
            for (int i = 0; i < own.Length; i++)
            {
                own[i].Add(more[i]);
            }
        }

        return this;
    }
}

/// <summary>A model as the simulator needs it. Immutable.</summary>
internal abstract record SimulationModel<TState>(ModelInfo Info, bool IsDiscrete, string[] FlowNames)
    where TState : notnull
{
    public double Origin { get; init; }

    public required Func<TState, bool>? IsDown { get; init; }

    public required (string Name, Observable<TState> Value)[] Rewards { get; init; }

    /// <summary>The states, if they are few enough for a run to keep the time in each.</summary>
    public StateSpace<TState>? Listed { get; init; }

    public abstract Observations Observe(
        Observable<TState>[] observables,
        long seed,
        double horizon,
        int runs,
        SolveContext context
    );

    public abstract SimulatedPath<TState> Path(long seed, double horizon, int run, CancellationToken cancellationToken);
}

/// <summary>Draws runs. Each has a stream of its own and batches are merged in order, so threads change nothing.</summary>
/// <param name="Info">The model's name and unit.</param>
/// <param name="IsDiscrete">True if time is counted in steps.</param>
/// <param name="FlowNames">The names of the transitions.</param>
/// <param name="Start">The places to start in, with their probabilities.</param>
/// <param name="StateOf">The state at a place.</param>
/// <param name="Walkers">For an origin and a horizon, a source of one walker for each thread.</param>
internal sealed record SimulationModel<TState, TPlace>(
    ModelInfo Info,
    bool IsDiscrete,
    string[] FlowNames,
    (TPlace Place, double Probability)[] Start,
    Func<TPlace, TState> StateOf,
    Func<double, double, CancellationToken, Func<Walker<TPlace>>> Walkers
) : SimulationModel<TState>(Info, IsDiscrete, FlowNames)
    where TState : notnull
{
    private const int MostBatches = 256;
    private const int MostVisits = 20_000_000;

    public override Observations Observe(
        Observable<TState>[] observables,
        long seed,
        double horizon,
        int runs,
        SolveContext context
    )
    {
        var walkers = Walkers(Origin, horizon, context.CancellationToken);
        var batches = new Observations[Math.Min(runs, MostBatches)];
        var clock = new WorkClock("Simulating", "Try fewer runs or a shorter horizon, or solve the chain.", context);
        using var team = new WorkerTeam(Math.Min(context.Threads, batches.Length));
        int taken = -1,
            done = 0;
        bool hasFailed = false;
        team.Run(worker =>
        {
            try
            {
                var recorder = new Recorder(this, observables, walkers(), horizon, now =>
                {
                    context.CancellationToken.ThrowIfCancellationRequested();
                    if (worker == 0)
                    {
                        clock.Tick(
                            done,
                            Math.Min(1, (done + ((now - Origin) / Math.Max(horizon - Origin, double.Epsilon))) / runs)
                        );
                    }

                    return !Volatile.Read(ref hasFailed);
                });
                for (
                    int batch;
                    !Volatile.Read(ref hasFailed) && (batch = Interlocked.Increment(ref taken)) < batches.Length;

                )
                {
                    batches[batch] = new(observables.Length, FlowNames.Length);
                    for (
                        long run = (long)runs * batch / batches.Length;
                        run < runs * (batch + 1L) / batches.Length && !hasFailed;
                        run++
                    )
                    {
                        recorder.Record(seed, run, batches[batch]);
                        Interlocked.Increment(ref done);
                    }
                }
            }
            catch
            {
                Volatile.Write(ref hasFailed, true);
                throw;
            }
        });
        return batches.Aggregate((all, batch) => all.Add(batch));
    }

    public override SimulatedPath<TState> Path(long seed, double horizon, int run, CancellationToken cancellationToken)
    {
        var (walker, random) = (Walkers(Origin, horizon, cancellationToken)(), new SeededRandom());
        var place = Begin(random, seed, run);
        List<Visit<TState>> visits = [new(StateOf(place), Origin, horizon, null)];
        var clock = new WorkClock("Drawing the path", "Try a shorter horizon.", new(null, cancellationToken));
        for (double now = Origin; (now = walker.Next(ref place, now, horizon, random, out int flow)) <= horizon; )
        {
            clock.Tick(visits.Count, (now - Origin) / (horizon - Origin));
            if (StateOf(place) is var state && !state.Equals(visits[^1].State))
            {
                visits[^1] = visits[^1] with { End = now };
                visits.Add(
                    visits.Count < MostVisits
                        ? new(state, now, horizon, flow == NamedMatrix.Unnamed ? null : FlowNames[flow])
                        : throw new SolverException(
                            FormattableString.Invariant(
                                $"The path has over {MostVisits:N0} visits by time {now:G6}. Try a shorter horizon, or Run, which keeps none."
                            )
                        )
                );
            }
        }

        return new([.. visits], Info.Unit, IsDiscrete);
    }

    private TPlace Begin(SeededRandom random, long seed, long run)
    {
        random.Reset(seed, run);
        double left = random.NextDouble();
        int index = 0;
        while (index < Start.Length - 1 && (left -= Start[index].Probability) >= 0)
        {
            index++;
        }

        return Start[index].Place;
    }

    /// <summary>One thread's runs. With listed states it keeps the time in each, and weighs those when a run is over.</summary>
    private sealed class Recorder(
        SimulationModel<TState, TPlace> model,
        Observable<TState>[] observables,
        Walker<TPlace> walker,
        double horizon,
        Func<double, bool> goOn
    )
    {
        private readonly SeededRandom random = new();
        private readonly double[] sums = new double[observables.Length];
        private readonly long[] firings = new long[model.FlowNames.Length + 1];
        private readonly double[]? times = model.Listed is null ? null : new double[model.Listed.Count];
        private readonly bool[] down = model.IsDown is null
            ? new bool[model.Listed?.Count ?? 0]
            : model.Listed?.Mark(model.IsDown) ?? [];
        private readonly (int State, double Value)[][] weights = Array.ConvertAll(observables, each =>
            (model.Listed ?? Enumerable.Empty<TState>())
                .Select((state, index) => (index, each.Value(state)))
                .Where(pair => pair.Item2 != 0)
                .ToArray()
        );

        private int events;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Record(long seed, long run, Observations seen)
        {
            var place = model.Begin(random, seed, run);
            var (spent, counts, marks) = (times, firings, down);
            bool hasFailed = false,
                wasDown = true,
                isDown;
            long failures = 0;
            for (double now = model.Origin; ; )
            {
                var next = place;
                double then = walker.Next(ref next, now, horizon, random, out int flow),
                    stay = (then < horizon ? then : horizon) - now;
                if (typeof(TPlace) == typeof(int) && spent is not null)
                {
                    spent[(int)(object)place!] += stay;
                    isDown = marks[(int)(object)place!];
                }
                else
                {
                    isDown = Weigh(model.StateOf(place), stay);
                }

                failures += isDown & !wasDown ? 1 : 0;
                hasFailed |= wasDown = isDown;

                if ((++events & 0x3FF) == 0 && !goOn(now) || then > horizon)
                {
                    break;
                }

                counts[flow + 1]++;
                (place, now) = (next, then);
            }

            seen.Failed[0].Add(hasFailed ? 1 : 0);
            seen.Failed[1].Add(failures);
            Finish(model.StateOf(place), seen);
        }

        private bool Weigh(TState state, double stay)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += stay * observables[i].Value(state);
            }

            return model.IsDown?.Invoke(state) == true;
        }

        private void Finish(TState last, Observations seen)
        {
            double span = horizon - model.Origin;
            for (int i = 0; i < sums.Length; i++)
            {
                foreach (var (state, value) in weights[i])
                {
                    sums[i] += times![state] * value;
                }

                // Stays sum to the span only within rounding, which must not pass for a difference between runs.
                double final = observables[i].Value(last),
                    mean = span > 0 ? sums[i] / span : final;
                seen.At[i].Add(final);
                seen.Mean[i].Add(Math.Abs(mean - final) <= 1e4 * Rounding.Unit * Math.Abs(final) ? final : mean);
            }

            for (int flow = 0; flow < seen.Flows.Length; flow++)
            {
                seen.Flows[flow].Add(firings[flow + 1]);
            }

            Array.Clear(sums);
            Array.Clear(firings);
            times.AsSpan().Clear();
        }
    }
}
