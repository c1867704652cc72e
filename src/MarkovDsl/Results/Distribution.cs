using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl;

/// <summary>The probability of each state at a time, or its share of a span.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public class Distribution<TState> : Result<TState>, IComputedDistribution
    where TState : notnull
{
    internal Distribution(StateSpace<TState> space, Outcome outcome)
        : base(space, outcome) { }

    /// <summary>The probability of being in an up state.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Availability => Math.Min(1, Outage.Up);

    /// <summary>The probability of being in a down state. It is summed directly, so it keeps its digits when tiny.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Unavailability => Math.Min(1, Outage.Down);

    /// <summary>The flow from up states to down states, in failures per unit time or step.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double FailureFrequency => Outage.Failures;

    /// <summary>An aligned table of the states, the likeliest only when there are many, and of the figures.</summary>
    public override string ToString() => Tabulate("Probability", "Flow", Headlines());

    /// <summary>The distributions at horizons in any order, from a solver that takes them distinct and ascending.</summary>
    internal static Distribution<TState>[] InOrderOf(
        Horizon[] horizons,
        Func<Horizon[], (StateSpace<TState> Space, Outcome Outcome)[]> solve
    )
    {
        Horizon[] ascending = [.. horizons.Distinct().Order()];
        var answers = ascending.Length == 0 ? [] : solve(ascending);
        return Array.ConvertAll(horizons, horizon =>
        {
            var (space, outcome) = answers[Array.BinarySearch(ascending, horizon)];
            return new Distribution<TState>(space, outcome);
        });
    }

    private protected virtual (string Name, Func<double> Value)[] Headlines() =>
        [
            (nameof(Availability), () => Availability),
            (nameof(Unavailability), () => Unavailability),
            (nameof(FailureFrequency), () => FailureFrequency),
        ];
}
