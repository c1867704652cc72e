using MarkovDsl.Modelling;
using MarkovDsl.Results.Symbolic;

namespace MarkovDsl;

/// <summary>
/// The closed forms that every small chain has. Each is worked out when it is first read, and refused with a
/// <see cref="SolverException"/> if it has over 2,000 terms. Safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public class LongRunFormulas<TState>
    where TState : notnull
{
    private protected LongRunFormulas(StateFormulas<TState> steadyState) => SteadyState = steadyState;

    /// <summary>The long-run share of time in each state, from the chain's start.</summary>
    public StateFormulas<TState> SteadyState { get; }
}

/// <summary>The closed forms of a small chain, with those that need down states.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class ChainFormulas<TState> : LongRunFormulas<TState>
    where TState : notnull
{
    private readonly FormulaSolver forms;

    internal ChainFormulas(StateSpace<TState> space, FormulaSolver forms)
        : base(new(space, forms)) => this.forms = forms;

    /// <summary>The long-run share of time in up states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public ClosedForm Availability => field ??= forms.ShareOf(down: false);

    /// <summary>The long-run share of time in down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public ClosedForm Unavailability => field ??= forms.ShareOf(down: true);

    /// <summary>The mean time, or number of steps, to the first down state; infinite if failure can be missed.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public ClosedForm MeanTimeToFailure => field ??= forms.MeanTimeToFailure();

    /// <summary>A line for each formula, and the value of each symbol.</summary>
    public override string ToString() =>
        forms.HasDownStates
            ? SteadyState.Print([
                .. SteadyState.Rows,
                (nameof(Availability), () => Availability),
                (nameof(Unavailability), () => Unavailability),
                (nameof(MeanTimeToFailure), () => MeanTimeToFailure),
            ])
            : SteadyState.ToString();
}
