using MarkovDsl.Foundation;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>Walks a chain whose rates vary with time, by inverting each state's cumulative hazard.</summary>
internal sealed class HazardWalker : Walker<int>
{
    private readonly HazardTables tables;
    private double[] weights = [];

    /// <summary>The moves in a row that infinite rates have made without any time passing.</summary>
    private int instantMoves;

    /// <param name="tables">The hazards, which all threads share.</param>
    /// <param name="transitions">What their counters stand for.</param>
    public HazardWalker(HazardTables tables, TransitionList transitions)
    {
        this.tables = tables;
        (Flows, Rewards) = (transitions.Flows, transitions.Rewards);
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        fired = Nothing;
        var (time, piece) = tables.Of(place).Leave(now, Ziggurat.Exponential(random));
        while (time < horizon && piece!.Fault is not null)
        {
            // The row may be valid for a spell too brief to have been noticed. If it is not, this throws.
            (time, piece) = tables.From(place, time).Leave(time, Ziggurat.Exponential(random));
        }

        if (piece is null || piece.Fault is not null)
        {
            return double.PositiveInfinity;
        }

        instantMoves = piece.IsInstant && time == now ? instantMoves + 1 : 0;
        if (instantMoves > tables.Source.StateCount)
        {
            throw new ModelException(
                $"At time {TextTable.Number(now)}, infinite rates lead from state {tables.Source.NameOf(place)} round in a circle."
            );
        }

        StageSystem.Reserve(ref weights, piece.Exits.Length);
        var rates = weights.AsSpan(0, piece.Exits.Length);
        piece.RatesAt(time, rates);
        (place, fired) = piece.Exits[Choose(rates, Kernels.Sum.Of(rates), random)].Term;
        return time;
    }
}
