using System.Runtime.CompilerServices;

namespace MarkovDsl.Modelling;

/// <summary>The states that a user has named in an argument: one state, or those that pass a test.</summary>
internal readonly struct StateTest<TState>
    where TState : notnull
{
    private readonly TState? only;
    private readonly Func<TState, bool>? test;
    private readonly string parameter;

    private StateTest(TState? only, Func<TState, bool>? test, string parameter) =>
        (this.only, this.test, this.parameter) = (only, test, parameter);

    public static StateTest<TState> Of(TState state, [CallerArgumentExpression(nameof(state))] string parameter = "") =>
        new(state ?? throw new ArgumentNullException(parameter), null, parameter);

    public static StateTest<TState> Of(
        Func<TState, bool> test,
        [CallerArgumentExpression(nameof(test))] string parameter = ""
    ) => new(default, test ?? throw new ArgumentNullException(parameter), parameter);

    public bool Holds(TState state) => test?.Invoke(state) ?? EqualityComparer<TState>.Default.Equals(state, only);

    /// <summary>For each state of a chain, whether it is named.</summary>
    /// <exception cref="ArgumentException">The chain's states are listed, and the one named is not among them.</exception>
    public bool[] Mark(StateSpace<TState> space)
    {
        if (test is not null)
        {
            return space.Mark(test);
        }

        var marks = new bool[space.Count];
        if (space.Find(only!, parameter) is >= 0 and int index)
        {
            marks[index] = true;
        }

        return marks;
    }
}
