using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Keeps every visit of one run, and refuses to go on before they would fill the memory.</summary>
internal sealed class PathRecorder<TState, TPlace>(
    SimulationModel<TState, TPlace> model,
    double horizon,
    CancellationToken cancellationToken
) : Follower<TPlace>
    where TState : notnull
{
    private const int MostVisits = 20_000_000;
    private const string Advice = "Try a shorter horizon, or Run, which keeps no visits.";

    /// <summary>A guess at what a state that is an object takes beside its visit.</summary>
    private const int BytesOfAnObject = 64;

    private readonly List<Visit<TState>> visits = [];
    private readonly WorkMeter meter = new("Drawing the path", "Try a shorter horizon.", new(null, cancellationToken));

    public SimulatedPath<TState> Record(TPlace start, Course<TPlace> course)
    {
        visits.Add(new(model.StateOf(start), model.Origin, horizon, null));
        course(start, this);
        return new([.. visits], model.Info.Unit, model.IsDiscrete);
    }

    public override TPlace Follow(
        Walker<TPlace> walker,
        SimulatedLabels<TPlace> labels,
        TPlace place,
        double from,
        double to
    )
    {
        double now = from;
        while (true)
        {
            meter.Count(OperationsPerEvent, visits.Count, ShareDone(now));
            var next = place;
            now = walker.Next(ref next, now, to, Random, out int fired);
            if (now > to)
            {
                return place;
            }

            place = next;
            Visit(place, now, walker.FlowOf(fired));
        }
    }

    public override TPlace Jump(Walker<TPlace> walker, SimulatedLabels<TPlace> labels, TPlace place, double time)
    {
        var next = place;
        if (walker.Next(ref next, 0, 1, Random, out int fired) > 1)
        {
            return place;
        }

        Visit(next, time, walker.FlowOf(fired));
        return next;
    }

    private double ShareDone(double now) =>
        horizon > model.Origin ? (now - model.Origin) / (horizon - model.Origin) : 0;

    private void Visit(TPlace place, double time, int flow)
    {
        var state = model.StateOf(place);
        if (EqualityComparer<TState>.Default.Equals(state, visits[^1].State))
        {
            return;
        }

        if (visits.Count == visits.Capacity || visits.Count == MostVisits)
        {
            RequireRoom(time);
        }

        visits[^1] = visits[^1] with { End = time };
        visits.Add(new(state, time, horizon, flow < 0 ? null : model.FlowNames[flow]));
    }

    /// <summary>The list is about to double, and is copied once more at the end.</summary>
    private void RequireRoom(double time)
    {
        double each = (2 * Unsafe.SizeOf<Visit<TState>>()) + (typeof(TState).IsValueType ? 0 : BytesOfAnObject);
        if (!MemoryBudget.Fits(2.5 * visits.Count * each))
        {
            double expected = visits.Count / Math.Max(ShareDone(time), 1e-15);
            throw MemoryBudget.Exceeded(
                $"The path has {visits.Count:N0} visits by time {time:G6}. At that pace, keeping all of them",
                Math.Max(expected, 2.5 * visits.Count) * each,
                Advice
            );
        }

        if (visits.Count == MostVisits)
        {
            throw new SolverException(
                FormattableString.Invariant($"The path has over {MostVisits:N0} visits by time {time:G6}. {Advice}")
            );
        }
    }
}
