using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling;

/// <summary>Runs a model's rewards and down marks, reporting their faults by name and state.</summary>
internal static class Labelling
{
    public static double Reward<TState>(TState state, string name, Func<TState, double> reward)
        where TState : notnull
    {
        double value;
        try
        {
            value = reward(state);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw($"The reward '{name}'", StateSpace<TState>.Describe(state), error);
        }

        return double.IsFinite(value)
            ? value
            : throw new ModelException(
                $"The reward '{name}' is {Validation.Exact(value)} in state {StateSpace<TState>.Describe(state)}; it must be finite."
            );
    }

    public static bool IsDown<TState>(TState state, Func<TState, bool> isDown)
        where TState : notnull
    {
        try
        {
            return isDown(state);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw("The test for down states", StateSpace<TState>.Describe(state), error);
        }
    }

    public static Coded<double> Reward<TState>(StateSpace<TState> space, string name, Func<TState, double> reward)
        where TState : notnull
    {
        var values = new double[space.Count];
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = Reward(space[state], name, reward);
        }

        return values;
    }

    public static Coded<bool> Down<TState>(
        StateSpace<TState> space,
        Func<TState, bool> isDown,
        Coded<bool>? marked = null
    )
        where TState : notnull
    {
        var down = new bool[space.Count];
        for (int state = 0; state < down.Length; state++)
        {
            down[state] = marked?[state] == true || IsDown(space[state], isDown);
        }

        return down;
    }
}
