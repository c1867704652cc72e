using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// Alike copies with no coupling and no test. The chain is that of one copy, and the number that work, which is the
/// configuration, is binomial. It falls from k + 1 to k when one copy fails while k of the others work.
/// </summary>
internal sealed class IndependentCopies(JointChain one, int count) : Subsystem(one)
{
    /// <summary>A binomial term that a double can hold lies within about this many times the root of the count from the mean.</summary>
    private const double WidestTail = 40;

    private int Index => Chain.Layout.Components[0].Index;

    public override int Repeats => count;

    public override double Magnification => Math.Min(count, WidestTail * Math.Sqrt(count));

    public override int Configurations => count + 1;

    public override void Read(int configuration, int[] working) => working[Index] = configuration;

    public override Lumping Lump(int[] classOf, int classes)
    {
        int[] works = Array.ConvertAll(Chain.Mark(new Atom(Index, 1)), isUp => isUp ? 1 : 0);
        return new CountLumping(new(Chain, works, 2), classOf, classes);
    }

    /// <param name="one">One copy, as down (0) or up (1).</param>
    /// <param name="classOf">The class of each number of working copies.</param>
    /// <param name="classes">The number of classes.</param>
    private sealed class CountLumping(StateLumping one, int[] classOf, int classes) : Lumping
    {
        private int Count => classOf.Length - 1;

        public override IEnumerable<PaletteVector<double>> Functionals(bool withFlows) => one.Functionals(withFlows);

        public override double[] Probabilities(double[] values)
        {
            var sums = new Sum[classes];
            foreach (var (working, chance) in Working(Count, values).Index())
            {
                sums[classOf[working]].Add(chance);
            }

            return Array.ConvertAll(sums, sum => sum.Value);
        }

        public override IEnumerable<Change> Flows(double[] values)
        {
            double[] others = Working(Count - 1, values);
            return from change in one.Flows(values)
                   from working in Enumerable.Range(0, Count)
                   where classOf[working] != classOf[working + 1]
                   select new Change(
                       classOf[working + change.From],
                       classOf[working + change.To],
                       Count * change.Weight * others[working]
                   );
        }

        public override IEnumerable<Change> Tests(double[] values, double time) =>
            Probabilities(values).Select((chance, each) => new Change(each, each, chance));

        private double[] Working(int copies, double[] values)
        {
            double[] chances = one.Probabilities(values);
            return Binomial.Terms(copies, chances[1], chances[0]);
        }
    }
}
