using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Walks a model by running its rules in each state that the path comes to.</summary>
internal sealed class RuleWalker<TState> : Walker<TState>
    where TState : notnull
{
    private readonly DeclaredMoves<TState> declared;
    private readonly ExitHazards<TState>.Draw? drawExit;
    private readonly Moves<TState> moves = new();

    /// <param name="declared">The model's moves.</param>
    /// <param name="drawExit">Draws when a state is left, if rates vary in continuous time; else null.</param>
    public RuleWalker(DeclaredMoves<TState> declared, ExitHazards<TState>.Draw? drawExit)
    {
        (this.declared, this.drawExit) = (declared, drawExit);
        (Flows, Rewards) = (declared.Flows, declared.Rewards);
    }

    private Span<double> Rates => moves.Rates.AsSpan(0, moves.Count);

    public override double Next(ref TState place, double now, double horizon, SeededRandom random, out int fired)
    {
        fired = Nothing;
        if (declared.IsTimed && now >= horizon)
        {
            return double.PositiveInfinity;
        }

        if (drawExit is not null)
        {
            return NextInTime(ref place, now, horizon, random, ref fired);
        }

        double total = Expand(place, now);
        if (declared.IsTimed)
        {
            // The next step has other probabilities, so only this one is drawn.
            if (random.NextDouble() < total)
            {
                Fire(ref place, total, random, ref fired);
            }

            return now + 1;
        }

        if (total == 0)
        {
            return double.PositiveInfinity;
        }

        Fire(ref place, total, random, ref fired);
        return now + Wait(total, declared.IsDiscrete, random);
    }

    /// <summary>Draws the time from the sum of the rates, and then the move from the rates at that time.</summary>
    private double NextInTime(ref TState place, double now, double horizon, SeededRandom random, ref int fired)
    {
        double then = drawExit!(place, now, horizon, random);
        if (then > horizon)
        {
            return then;
        }

        double total = Expand(place, then);
        if (double.IsPositiveInfinity(total))
        {
            foreach (ref double rate in Rates)
            {
                rate = double.IsPositiveInfinity(rate) ? 1 : 0;
            }

            total = Sum.Of(Rates);
        }

        // Where the rates have just fallen to 0, the drawn time was a hair late and nothing happens.
        if (total > 0)
        {
            Fire(ref place, total, random, ref fired);
        }

        return then;
    }

    private double Expand(TState state, double time)
    {
        declared.Expand(state, time, moves);
        double total = Sum.Of(Rates);
        if (declared.IsDiscrete)
        {
            declared.CheckRow(state, time, moves, total);
        }

        return total;
    }

    private void Fire(ref TState place, double total, SeededRandom random, ref int fired)
    {
        int chosen = Choose(Rates, total, random);
        (place, fired) = (moves.Targets[chosen], moves.Rules[chosen]);
    }
}
