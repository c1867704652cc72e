using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>The states of a chain in classes.</summary>
internal sealed class StateLumping(JointChain chain, int[] classOf, int classes) : Lumping
{
    /// <summary>The moves that change the class, grouped by the two classes.</summary>
    private Crossing[] Crossings => field ??= FindCrossings();

    public override IEnumerable<PaletteVector<double>> Functionals(bool withFlows)
    {
        ushort[]? codes = classes <= ushort.MaxValue ? Array.ConvertAll(classOf, each => (ushort)each) : null;
        for (int each = 0; each < classes; each++)
        {
            var indicator = new double[classes];
            indicator[each] = 1;
            yield return new(codes is null ? Array.ConvertAll(classOf, own => indicator[own]) : indicator, codes);
        }

        // Flows are many, so those out of one class make one figure.
        foreach (var crossings in withFlows ? Crossings.GroupBy(crossing => crossing.From) : [])
        {
            var rates = new double[classOf.Length];
            foreach (var (state, rate) in crossings.SelectMany(crossing => crossing.Moves))
            {
                rates[state] += rate;
            }

            yield return rates;
        }
    }

    public override double[] Probabilities(double[] values)
    {
        var sums = new Sum[classes];
        for (int state = 0; state < classOf.Length; state++)
        {
            sums[classOf[state]].Add(values[state]);
        }

        return Array.ConvertAll(sums, sum => sum.Value);
    }

    public override IEnumerable<Change> Flows(double[] values)
    {
        foreach (var crossing in Crossings)
        {
            Sum flow = default;
            foreach (var (state, rate) in crossing.Moves)
            {
                flow.Add(values[state] * rate);
            }

            yield return new(crossing.From, crossing.To, flow.Value);
        }
    }

    public override IEnumerable<Change> Tests(double[] values, double time) =>
        chain
            .TestsAt(time)
            .Index()
            .AggregateBy(
                move => (classOf[move.Index], classOf[move.Item]),
                0.0,
                (sum, move) => sum + values[move.Index]
            )
            .Select(pair => new Change(pair.Key.Item1, pair.Key.Item2, pair.Value));

    private Crossing[] FindCrossings()
    {
        var moves = chain.Table.Changes.Matrix;
        Dictionary<(int, int), Crossing> found = [];
        for (int state = 0; state < classOf.Length; state++)
        {
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                var (from, to) = (classOf[state], classOf[moves.Columns[k]]);
                if (from == to)
                {
                    continue;
                }

                if (!found.TryGetValue((from, to), out var crossing))
                {
                    crossing = new(from, to, []);
                    found.Add((from, to), crossing);
                }

                crossing.Moves.Add((state, moves.Rates[k]));
            }
        }

        return [.. found.Values];
    }

    private sealed record Crossing(int From, int To, List<(int State, double Rate)> Moves);
}
