using System.Globalization;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl;

/// <summary>One simulated history of a model, from its start to a horizon. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SimulatedPath<TState>
    where TState : notnull
{
    private const int MostRows = 20;

    private readonly Visit<TState>[] visits;
    private readonly Lazy<Dictionary<TState, (int Visits, double Time)>> totals;

    internal SimulatedPath(Visit<TState>[] visits, TimeUnit unit, bool isDiscrete)
    {
        this.visits = visits;
        (Unit, IsDiscrete) = (unit, isDiscrete);
        totals = new(Tally);
    }

    /// <summary>
    /// The stays in order: each begins where the last one ends. A self-loop, or a step that stays put, continues a
    /// stay. A state that is entered exactly at the horizon gets a stay of no length.
    /// </summary>
    public IReadOnlyList<Visit<TState>> Visits => visits.AsReadOnly();

    /// <summary>The time or step at which the path ends.</summary>
    public double Horizon => visits[^1].End;

    /// <summary>The state at the horizon.</summary>
    public TState Final => visits[^1].State;

    /// <summary>The states that were visited, in the order of their first visits.</summary>
    public IReadOnlyList<TState> States => [.. totals.Value.Keys];

    /// <summary>The unit of time, or of one step.</summary>
    public TimeUnit Unit { get; }

    internal bool IsDiscrete { get; }

    /// <summary>The time, or the number of steps, spent in a state before the horizon.</summary>
    /// <param name="state">The state.</param>
    public double TimeIn(TState state) => totals.Value.GetValueOrDefault(state).Time;

    /// <summary>The number of stays in a state.</summary>
    /// <param name="state">The state.</param>
    public int VisitsTo(TState state) => totals.Value.GetValueOrDefault(state).Visits;

    /// <summary>The state at a time or step. A move at exactly that time has happened.</summary>
    /// <param name="t">The time, from the start of the path to its horizon.</param>
    public TState At(double t)
    {
        if (!(t >= visits[0].Start && t <= Horizon))
        {
            throw new ArgumentOutOfRangeException(
                nameof(t),
                t,
                "The time must lie between the path's start and its horizon."
            );
        }

        var (low, high) = (0, visits.Length - 1);
        while (low < high)
        {
            int middle = high - ((high - low) / 2);
            (low, high) = visits[middle].Start <= t ? (middle, high) : (low, middle - 1);
        }

        return visits[low].State;
    }

    /// <summary>An aligned table of the visits to and time in each state; the most occupied only, if many.</summary>
    public override string ToString()
    {
        var table = new TextTable("State", "Visits", "Time");
        foreach (var (state, (count, time)) in totals.Value.OrderByDescending(pair => pair.Value.Time).Take(MostRows))
        {
            table.Add(
                StateSpace<TState>.Describe(state),
                count.ToString(CultureInfo.InvariantCulture),
                TextTable.Number(time)
            );
        }

        int hidden = totals.Value.Count - MostRows;
        return (
            hidden > 0 ? table.Add(FormattableString.Invariant($"... and {hidden:N0} more states")) : table
        ).ToString();
    }

    private Dictionary<TState, (int Visits, double Time)> Tally()
    {
        var sums = new Dictionary<TState, (int Visits, double Time)>();
        foreach (var visit in visits)
        {
            var (count, time) = sums.GetValueOrDefault(visit.State);
            sums[visit.State] = (count + 1, time + visit.Duration);
        }

        return sums;
    }
}
