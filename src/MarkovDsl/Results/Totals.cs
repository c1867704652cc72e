using MarkovDsl.Core;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>
/// The expected time in each state, or visits to it, over a span. Over an endless span without discounting, a state
/// that keeps being visited has an infinite total.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public class Totals<TState> : Result<TState>
    where TState : notnull
{
    internal Totals(StateSpace<TState> space, Outcome outcome)
        : base(space, outcome) => Heading = "Total";

    /// <summary>The expected time in up states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double UpTime => Outage.Up;

    /// <summary>The expected time in down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double DownTime => Outage.Down;

    /// <summary>The expected number of moves from an up state to a down state.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Failures => Outage.Failures;

    /// <summary>An aligned table of the states, the most occupied only when there are many, and of the figures.</summary>
    public override string ToString() =>
        Tabulate(
            Heading,
            "Count",
            [(nameof(UpTime), () => UpTime), (nameof(DownTime), () => DownTime), (nameof(Failures), () => Failures)]
        );
}
