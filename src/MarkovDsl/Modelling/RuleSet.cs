using System.ComponentModel;
using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;

namespace MarkovDsl.CompilerServices;

/// <summary>For generated code: all the rules of a model, behind one call for each state.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="names">The name of each rule; null for a transition that has none.</param>
/// <param name="expand">Calls <see cref="Moves{TState}.BeginRule"/> and then the rule, for each rule in turn.</param>
/// <param name="codec">The fields of a structured state; null for an enum.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleSet<TState>(string?[] names, Action<TState, Moves<TState>> expand, StateCodec<TState>? codec)
    where TState : notnull
{
    /// <summary>The rules of a model that was compiled against the first release, which knows no words for its fields.</summary>
    /// <param name="names">The name of each rule; null for a transition that has none.</param>
    /// <param name="expand">Calls <see cref="Moves{TState}.BeginRule"/> and then the rule, for each rule in turn.</param>
    /// <param name="fields">The readable stored fields of a structured state, with bools and enums as numbers.</param>
    /// <param name="canPack">True if two states are equal exactly when those fields are.</param>
    public RuleSet(
        string?[] names,
        Action<TState, Moves<TState>> expand,
        (string Name, Func<TState, long> Read)[]? fields,
        bool canPack
    )
        : this(
            names,
            expand,
            fields is null ? null : new([.. fields.Select(f => new StateField<TState>(f.Name, f.Read))], canPack)
        )
    { }

    /// <summary>True if some rule reads <see cref="Moves{TState}.Time"/>.</summary>
    public bool IsTimed { get; init; }

    /// <summary>The rules whose firings the program counts, so that they have a use even if they change no state.</summary>
    public IReadOnlyList<string> Counted { get; init; } = [];

    internal string?[] Names => names;

    /// <summary>The names of the other rules, found only when they are read.</summary>
    internal IEnumerable<string> Uncounted => names.OfType<string>().Except(Counted);

    internal StateCodec<TState>? Codec => codec;

    internal StateField<TState>[] Fields => codec?.Fields ?? [];

    /// <summary>Appends the moves out of a state at a time, or from a step to the next.</summary>
    /// <exception cref="ModelException">A rule throws, or gives a rate that is negative, infinite or not a number.</exception>
    internal void Expand(TState state, double time, Moves<TState> moves, bool isDiscrete)
    {
        moves.Time = time;
        try
        {
            Expand(state, moves, isDiscrete);
        }
        catch (ModelException fault) when (IsTimed)
        {
            throw Labelling.At(time, isDiscrete, fault);
        }
    }

    /// <summary>Appends the moves out of a state at a time, whether or not their rates are valid.</summary>
    internal void ExpandUnchecked(TState state, double time, Moves<TState> moves)
    {
        moves.Time = time;
        expand(state, moves);
    }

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
