using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>The answer to an <see cref="OpenQuestion"/>.</summary>
/// <param name="Legs">The solvers that followed the chain, one after the other.</param>
/// <param name="Value">The moment, or the time in live states. It may be infinite.</param>
/// <param name="CanMiss">True if some mass, however little, is lost or stays live for good.</param>
internal sealed record Limit(ForwardSolver[] Legs, double Value, bool CanMiss)
{
    /// <summary>The relative error of the value, beyond that of the legs.</summary>
    public double Error { get; init; }

    /// <summary>The share of the value that comes from an extrapolated tail, and that the legs' totals therefore lack.</summary>
    public double Extrapolated { get; init; }

    public double[] Mass => Legs[^1].Mass;

    public double[] Occupancy
    {
        get
        {
            var times = Legs[0].Occupancy;
            for (int state = 0; state < times.Length; state++)
            {
                times[state] += Legs.Length > 1 ? Math.Max(0, Legs[1].Times[state]) : 0;
            }

            return times;
        }
    }

    public Accuracy Accuracy
    {
        get
        {
            var first = Legs[0].Accuracy;
            var reached = Legs.Length > 1 ? first.Then(Legs[1].Accuracy) : first;
            return new(first.Method, reached.Error + Error, isProven: false, reached.Iterations);
        }
    }

    public double Counted(int counter) => Legs[0].Counted(counter) + (Legs.Length > 1 ? Legs[1].Counted(counter) : 0);
}
