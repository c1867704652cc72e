using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace MarkovDsl;

/// <summary>Collects the outcomes of a rule in one state. It is valid only during the call that it is passed to.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class Moves<TState>
    where TState : notnull
{
    internal Moves() { }

    /// <summary>For generated code: the time at which the rules are run, or the step that their moves leave.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double Time { get; internal set; }

    internal TState[] Targets { get; private set; } = new TState[16];

    internal double[] Rates { get; private set; } = new double[16];

    /// <summary>For each move, the rule that added it.</summary>
    internal int[] Rules { get; private set; } = new int[16];

    internal int Count { get; set; }

    internal int CurrentRule { get; private set; }

    /// <summary>Adds an outcome.</summary>
    /// <param name="next">The state to move to.</param>
    /// <param name="rate">Its rate or, in a discrete model, its probability. Zero adds nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TState next, double rate)
    {
        if (rate != 0)
        {
            int at = Count++;
            if (at == Rates.Length)
            {
                Grow();
            }

            Targets[at] = next;
            Rates[at] = rate;
            Rules[at] = CurrentRule;
        }
    }

    /// <summary>For generated code: says which rule is about to run, so that its moves and faults carry its name.</summary>
    /// <param name="rule">The rule's index in its rule set.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void BeginRule(int rule) => CurrentRule = rule;

    private void Grow()
    {
        (Targets, Rates, Rules) = (Doubled(Targets), Doubled(Rates), Doubled(Rules));

        static T[] Doubled<T>(T[] items)
        {
            Array.Resize(ref items, 2 * items.Length);
            return items;
        }
    }
}
