using System.Runtime.CompilerServices;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>
/// Counts the interpreter's steps, so that what it finds does not depend on the machine, and watches its comparisons. A
/// step is about one operation of the user's code.
/// </summary>
internal sealed class Meter(CancellationToken token)
{
    private const int DeepestCall = 48;

    private int depth;

    public long StepsLeft { get; set; }

    /// <summary>If not null, receives the left side minus the right side of each comparison and subtraction.</summary>
    public List<double>? Gaps { get; set; }

    /// <summary>If not null, receives what goes into each remainder and mask, whose results follow no straight line.</summary>
    public List<double>? Cycles { get; set; }

    /// <summary>Whether the size of a real number has decided anything, as a threshold's does and a rate's does not.</summary>
    public bool RealsDecide { get; set; }

    public void Spend(long steps)
    {
        token.ThrowIfCancellationRequested();
        StepsLeft -= steps;
        if (StepsLeft < 0)
        {
            throw new Halt(HaltReason.OutOfSteps, "The steps are spent.");
        }
    }

    /// <summary>Notes a comparison of two structs as one of each pair of their fields.</summary>
    public void NoteGaps(Value left, Value right)
    {
        if (Gaps is not null && left.Is<Value[]>() && right.Is<Value[]>())
        {
            for (int slot = 0; slot < left.Fields.Length; slot++)
            {
                NoteGaps(left.Fields[slot], right.Fields[slot]);
            }
        }

        Gaps?.Add((double)left.Integer - right.Integer);
    }

    /// <summary>Runs the body of a method or lambda.</summary>
    public void Run(Statement body, Value[] frame, int steps)
    {
        Spend(steps);
        try
        {
            if (++depth > DeepestCall)
            {
                throw Halt.Unknown();
            }

            if (depth % 4 == 0)
            {
                RequireStack();
            }

            body(frame);
        }
        finally
        {
            depth--;
        }
    }

    /// <summary>The items of an array, list or query, at a step each.</summary>
    public IEnumerable<Value> Items(Value sequence)
    {
        RequireStack();
        if (sequence.Is<List<Value>>())
        {
            // By index, since a loop may write to the array that it walks.
            var list = sequence.As<List<Value>>();
            for (int index = 0; index < list.Count; index++)
            {
                Spend(4);
                yield return list[index].Known;
            }

            yield break;
        }

        foreach (var item in sequence.Is<Value[]>() ? throw Halt.Unknown() : sequence.As<IEnumerable<Value>>())
        {
            Spend(4);
            yield return item;
        }
    }

    private static void RequireStack()
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
        catch (InsufficientExecutionStackException)
        {
            throw Halt.Unknown();
        }
    }
}
