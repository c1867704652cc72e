using MarkovDsl.Core;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>A mission's distribution, which also knows the states of its other phases.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class MissionDistribution<TState> : Distribution<TState>
    where TState : notnull
{
    private readonly Func<Enum, double> byName;

    internal MissionDistribution(StateSpace<TState> space, Outcome outcome, Func<Enum, double> byName)
        : base(space, outcome) => this.byName = byName;

    /// <summary>The probability of a state of any phase. States match by name.</summary>
    /// <param name="state">The state.</param>
    /// <exception cref="ArgumentException">No phase has a state of that name.</exception>
    public double this[Enum state] => byName(state);
}

/// <summary>A mission's totals, which also know the states of its other phases.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class MissionTotals<TState> : Totals<TState>
    where TState : notnull
{
    private readonly Func<Enum, double> byName;

    internal MissionTotals(StateSpace<TState> space, Outcome outcome, Func<Enum, double> byName)
        : base(space, outcome) => this.byName = byName;

    /// <summary>The time in a state of any phase. States match by name.</summary>
    /// <param name="state">The state.</param>
    /// <exception cref="ArgumentException">No phase has a state of that name.</exception>
    public double this[Enum state] => byName(state);
}
