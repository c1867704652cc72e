using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Walks a model by running its rules in each state that the path comes to.</summary>
internal sealed class RuleWalker<TState>(RuleSet<TState> rules, int[] flowOfRule, bool isDiscrete) : Walker<TState>
    where TState : notnull
{
    private readonly Moves<TState> moves = new();

    public override double Next(ref TState place, double now, double horizon, SeededRandom random, out int flow)
    {
        moves.Count = 0;
        rules.Expand(place, moves, isDiscrete);
        if (moves.Count == 0)
        {
            flow = NamedMatrix.Unnamed;
            return double.PositiveInfinity;
        }

        var rates = moves.Rates.AsSpan(0, moves.Count);
        double total = Sum.Of(rates);
        if (isDiscrete)
        {
            CheckRow(place, total);
        }

        int chosen = Choose(rates, total, random);
        (place, flow) = (moves.Targets[chosen], flowOfRule[moves.Rules[chosen]]);
        return now + Wait(total, isDiscrete, random);
    }

    private void CheckRow(TState state, double total)
    {
        bool hasLoop =
            total < 1 && moves.Targets.AsSpan(0, moves.Count).Contains(state, EqualityComparer<TState>.Default);
        if (Math.Abs(total - 1) > Validation.Slack(moves.Count) && (total > 1 || hasLoop))
        {
            throw Validation.BadRow(
                StateSpace<TState>.Describe(state),
                total,
                hasLoop,
                Enumerable
                    .Range(0, moves.Count)
                    .Select(i =>
                        Validation.Entry(
                            moves.Rates[i],
                            StateSpace<TState>.Describe(moves.Targets[i]),
                            rules.Names[moves.Rules[i]]
                        )
                    )
            );
        }
    }
}

/// <summary>Walks a model whose one rule draws each next state.</summary>
internal sealed class DrawingWalker<TState>(string name, Func<TState, Random, TState> draw) : Walker<TState>
    where TState : notnull
{
    public override double Next(ref TState place, double now, double horizon, SeededRandom random, out int flow)
    {
        flow = 0;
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
