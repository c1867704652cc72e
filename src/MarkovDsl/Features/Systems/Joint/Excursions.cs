using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>
/// How long a lone copy takes to come back to its usual start from each state, with a test taken for a move at the rate
/// of one an interval. A rate times the time away is about how likely its target is beside its source.
/// </summary>
internal sealed class Excursions
{
    /// <summary>Each state takes a solve, so a component with more than this many is explored as if it never came back.</summary>
    private const int MostStates = 200;

    private readonly int[] steps;

    public Excursions(ComponentChain chain, SolveContext context)
    {
        Home = Array.IndexOf(chain.Start, chain.Start.Max());
        MeanTimes = [.. chain.Down.Select((_, state) => state == Home ? 0 : double.PositiveInfinity)];
        steps = [.. chain.Down.Select((_, state) => state == Home ? 0 : chain.Size)];
        if (chain.Size > MostStates)
        {
            return;
        }

        var moves = StoppedAtHome(chain);
        for (int from = 0; from < chain.Size; from++)
        {
            var start = new double[chain.Size];
            start[from] = 1;
            var fate = new Absorption(moves, start);
            if (from != Home && Enumerable.Range(0, chain.Size).All(state => state == Home || !fate.Recurs(state)))
            {
                MeanTimes[from] = (double)fate.Transit([], new(null, context.CancellationToken)).Total;
            }

            CountSteps(moves);
        }
    }

    public int Home { get; }

    /// <summary>The mean time to come back; infinite if a copy may never do so.</summary>
    public double[] MeanTimes { get; }

    /// <summary>Whether a move is on a shortest way back.</summary>
    public bool LeadsBack(int from, int to) => steps[to] < steps[from];

    private RateMatrix StoppedAtHome(ComponentChain chain)
    {
        var builder = new RateMatrixBuilder(chain.Size);
        for (int state = 0; state < chain.Size; state++)
        {
            if (state != Home)
            {
                Array.ForEach(chain.Moves[state], move => builder.Add(move.To, move.Rate));
                Array.ForEach(chain.Tests, test => builder.Add(test.Targets[state], 1 / test.Schedule.Every));
            }

            builder.EndRow();
        }

        return builder.Build();
    }

    /// <summary>One pass of Bellman and Ford's relaxation. As many passes as states find all shortest ways.</summary>
    private void CountSteps(RateMatrix moves)
    {
        for (int state = 0; state < steps.Length; state++)
        {
            foreach (int target in moves.Targets(state))
            {
                steps[state] = Math.Min(steps[state], steps[target] + 1);
            }
        }
    }
}
