using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>Follows a chain whose probabilities vary by step, one step at a time.</summary>
internal sealed class StepMarch(VaryingMatrix matrix, double[] start, double origin) : March(matrix, start, origin)
{
    /// <summary>The discounted visits at the ends of the cycles, where <see cref="March.Occupancy"/> has their starts.</summary>
    public double[] EndOccupancy { get; } = new double[matrix.Size];

    public override Accuracy Accuracy =>
        new(SolverMethod.Uniformization, 8 * (Steps + 1) * Rounding.Unit, isProven: false, Steps);

    public override void AdvanceTo(double time, double span, Action tick)
    {
        var (size, from, to) = (Matrix.Size, Matrix.From, Matrix.To);
        var (chances, next) = (new double[Matrix.Count], new double[size]);
        var staying = new Sum[size];
        for (; Time < time; Time++, Steps++)
        {
            if (Steps % 256 == 0)
            {
                tick();
            }

            // A life table may end where everyone has died.
            if (Matrix.CanMove(Vector))
            {
                Matrix.Read(Time, chances);
            }

            double weight = DiscountRate == 0 ? 1 : Math.Pow(1 + DiscountRate, -Time);
            Array.Clear(next);
            Array.Fill(staying, new(1, 0));
            for (int i = 0; i < chances.Length; i++)
            {
                Book(Vector, i, Vector[from[i]] * chances[i], weight, Time + 1 - Origin);
                if (from[i] != to[i])
                {
                    next[to[i]] += Vector[from[i]] * chances[i];
                    staying[from[i]].Add(-chances[i]);
                }
            }

            for (int state = 0; state < size; state++)
            {
                double stay = staying[state].Value;
                Vector[size + state] += weight * Vector[state];
                Vector[state] = next[state] + (stay > 8 * Rounding.Unit ? stay * Vector[state] : 0);
                EndOccupancy[state] += weight / (1 + DiscountRate) * Vector[state];
            }
        }
    }
}
