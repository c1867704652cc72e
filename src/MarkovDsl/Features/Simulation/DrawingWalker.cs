using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Walks a model whose one rule draws each next state.</summary>
internal sealed class DrawingWalker<TState>(string name, Func<TState, Random, TState> draw) : Walker<TState>
    where TState : notnull
{
    public override double Next(ref TState place, double now, double horizon, SeededRandom random, out int fired)
    {
        fired = 0;
        try
        {
            place = now < horizon ? draw(place, random) : place;
            return now + 1;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw($"The rule '{name}'", StateSpace<TState>.Describe(place), error);
        }
    }
}
