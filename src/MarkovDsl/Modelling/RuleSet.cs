using System.ComponentModel;
using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;

namespace MarkovDsl.CompilerServices;

/// <summary>For generated code: all the rules of a model, behind one call for each state.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="names">The name of each rule; null for a transition that has none.</param>
/// <param name="expand">Calls <see cref="Moves{TState}.BeginRule"/> and then the rule, for each rule in turn.</param>
/// <param name="fields">The readable stored fields of a structured state, with bools and enums as numbers.</param>
/// <param name="canPack">True if two states are equal exactly when those fields are.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleSet<TState>(
    string?[] names,
    Action<TState, Moves<TState>> expand,
    (string Name, Func<TState, long> Read)[]? fields,
    bool canPack
)
    where TState : notnull
{
    internal string?[] Names => names;

    internal (string Name, Func<TState, long> Read)[]? Fields => fields;

    internal bool CanPack => canPack;

    /// <summary>Appends the moves out of a state.</summary>
    /// <exception cref="ModelException">A rule throws, or gives a rate that is negative, infinite or not a number.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Expand(TState state, Moves<TState> moves, bool isDiscrete)
    {
        int first = moves.Count;
        try
        {
            expand(state, moves);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            throw Validation.Threw($"The rule '{names[moves.CurrentRule]}'", StateSpace<TState>.Describe(state), error);
        }

        var rates = moves.Rates.AsSpan(first, moves.Count - first);
        for (int i = 0; i < rates.Length; i++)
        {
            if (!Validation.IsRate(rates[i]))
            {
                throw Validation.BadRate(
                    names[moves.Rules[first + i]],
                    StateSpace<TState>.Describe(state),
                    StateSpace<TState>.Describe(moves.Targets[first + i]),
                    rates[i],
                    isDiscrete
                );
            }
        }
    }
}
