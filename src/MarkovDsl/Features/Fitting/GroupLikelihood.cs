using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Features.Fitting;

/// <summary>
/// The likelihood of the intervals that share one chain (Kalbfleisch and Lawless, 1985). A visit has P(t)(i, j). An
/// exact entry has the sum over k of P(t)(i, k) Q(k, j). A stay has the chance of not leaving i, and a jump that times
/// Q(i, j). In steps, the move of an entry or a jump is the last step.
/// </summary>
/// <param name="core">The chain.</param>
/// <param name="indices">The chain's number for each observed state, or -1.</param>
/// <param name="table">All intervals.</param>
/// <param name="group">The number of the group.</param>
internal readonly struct GroupLikelihood(ProcessCore core, int[] indices, IntervalTable table, int group)
{
    /// <summary>The most distributions that are asked of a solver, and so held, at once.</summary>
    private const int Batch = 2048;

    private double Start => table.Groups[group].Start;

    /// <summary>Whether the state alone, and perhaps the time, decides what a chain does next.</summary>
    public static bool Serves(ProcessCore core) => core.AsConstant is not null || core is VaryingCore;

    public Score Exact(SolveContext context)
    {
        Score score = default;
        var constant = core.AsConstant;
        var series = constant is { IsDiscrete: false } ? new IntervalSeries(constant.Rates, table) : null;
        var moves = table.MovesOf(group);
        foreach (var move in moves)
        {
            if (indices[move.From] < 0 || indices[move.To] < 0)
            {
                score.Add(double.NegativeInfinity, table.Rows(move)[0]);
                return score;
            }
        }

        while (!moves.IsEmpty)
        {
            var sameStart = moves[..CountSameStart(moves)];
            moves = moves[sameStart.Length..];
            bool isThroughout = sameStart[0].Sighting is Sighting.Stay or Sighting.Jump;
            if (!isThroughout && series?.CanServe(sameStart) == true)
            {
                series.Add(sameStart, indices, ref score);
                continue;
            }

            foreach (var move in sameStart)
            {
                score.Add(
                    isThroughout && constant is not null ? InClosedForm(constant, move) : BySolver(move, context)
                );
            }
        }

        return score;
    }

    /// <summary>
    /// A crude likelihood, for start values: as if every move were seen as it happened, and every transition had been
    /// seen half a time more. It is concave in the logarithms of the rates, so it has no plateau to be lost on.
    /// </summary>
    public double Crude()
    {
        double sum = 0;
        int previous = -1;
        foreach (var move in table.MovesOf(group))
        {
            var (from, to) = (indices[move.From], indices[move.To]);
            if (from < 0 || to < 0)
            {
                continue;
            }

            double middle = Start + (move.Exposure / move.Count / 2);
            var chain = FrozenAt(core.IsDiscrete ? Math.Floor(middle) : middle);
            sum += IfFinite(LogStay(chain, move)) + (move.Count * IfFinite(Math.Log(chain.Rates[from, to])));
            if (from != previous)
            {
                double added = IfFinite(Math.Log(chain.Stay?[from] ?? 1));
                added += chain.Table.Row(from).Where(entry => entry.To != from).Sum(entry => Math.Log(entry.Rate));
                sum += 0.5 * added / table.Groups.Count;
                previous = from;
            }
        }

        return sum;

        static double IfFinite(double term) => double.IsFinite(term) ? term : 0;
    }

    private static int CountSameStart(ReadOnlySpan<ObservedMove> moves)
    {
        int count = 1;
        while (count < moves.Length && moves[count].From == moves[0].From)
        {
            count++;
        }

        return count;
    }

    private ChainCore FrozenAt(double time) => core.AsConstant ?? ((VaryingCore)core).FrozenAt(time);

    /// <summary>The logarithm of the chance that all of a move's intervals are spent in their first state.</summary>
    private double LogStay(ChainCore chain, ObservedMove move)
    {
        int from = indices[move.From];
        if (chain.Stay is null)
        {
            return -chain.Rates.ExitRates[from] * move.Exposure;
        }

        double stays = move.Exposure - (move.From == move.To ? 0 : move.Count);
        return stays > 0 ? stays * Math.Log(chain.Stay[from]) : 0;
    }

    private Score InClosedForm(ChainCore chain, ObservedMove move)
    {
        Score score = default;
        var rows = table.Rows(move);
        score.Add(LogStay(chain, move), rows[^1]);
        if (move.Sighting == Sighting.Jump)
        {
            bool hasNoStep = chain.IsDiscrete && table.Lengths(move)[0] == 0;
            double rate = hasNoStep ? 0 : chain.Rates[indices[move.From], indices[move.To]];
            score.Add(move.Count * Math.Log(rate), rows[0]);
        }

        return score;
    }

    private Score BySolver(ObservedMove move, SolveContext context)
    {
        Score score = default;
        int from = indices[move.From];
        var lengths = table.Lengths(move);
        double lastStep = core.IsDiscrete && move.Sighting is Sighting.Entry or Sighting.Jump ? 1 : 0;
        if (lengths[0] < lastStep)
        {
            score.Add(double.NegativeInfinity, table.Rows(move)[0]);
            return score;
        }

        var start = new double[core.Size];
        start[from] = 1;
        var chain = core.StartingAt(Start).WithStart(start);
        chain = move.Sighting is Sighting.Stay or Sighting.Jump ? chain.Keeping((source, _) => source == from) : chain;
        for (int first = 0; first < lengths.Length; first += Batch)
        {
            var horizons = new Horizon[Math.Min(Batch, lengths.Length - first)];
            for (int i = 0; i < horizons.Length; i++)
            {
                horizons[i] = core.HorizonAt(Start + lengths[first + i] - lastStep, "time");
            }

            Horizon[] distinct = [.. horizons.Distinct()];
            var outcomes = chain.At(distinct, context);
            for (int i = 0; i < horizons.Length; i++)
            {
                double chance = Chance(
                    move,
                    outcomes[Array.BinarySearch(distinct, horizons[i])].Values,
                    horizons[i].Time
                );
                score.Add(table.Counts(move)[first + i] * Math.Log(chance), table.Rows(move)[first + i]);
            }
        }

        return score;
    }

    /// <summary>The likelihood of one interval, from the distribution at its end or, in steps, before its last move.</summary>
    private double Chance(ObservedMove move, double[] values, double time)
    {
        var (from, to) = (indices[move.From], indices[move.To]);
        if (move.Sighting is Sighting.Visit or Sighting.Stay)
        {
            return values[to];
        }

        var rates = FrozenAt(time).Rates;
        return move.Sighting == Sighting.Jump
            ? values[from] * rates[from, to]
            : values.Select((chance, state) => chance * rates[state, to]).Sum();
    }
}
