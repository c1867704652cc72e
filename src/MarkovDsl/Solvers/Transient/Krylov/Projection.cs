using MarkovDsl.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>
/// The chain within a Krylov space. If H stands for (I - h Q)^-1 there, A = (I - H^-1) / h stands for Q, and the
/// coordinates move as y(t) = exp(t A) y(0), or (I + A)^t y(0) in steps. The matrices for times that are powers of two
/// are kept less the identity, so that squaring does not round slow rates away.
/// </summary>
internal sealed class Projection
{
    private const int Terms = 8;

    /// <summary>The shortest time is so short that A moves nothing by more than 2 to minus this power in it.</summary>
    private const int SpareHalvings = 6;

    private readonly bool isDiscrete;
    private readonly Vector<double> start;
    private readonly List<Matrix<double>> ladder = [];
    private readonly int firstExponent;

    /// <param name="hessenberg">H, acting on columns.</param>
    /// <param name="step">h.</param>
    /// <param name="norm">The first coordinate at time 0, when the others are 0.</param>
    /// <param name="longest">The longest time that will be asked for.</param>
    /// <param name="isDiscrete">Whether time passes in steps.</param>
    public Projection(Matrix<double> hessenberg, double step, double norm, double longest, bool isDiscrete)
    {
        this.isDiscrete = isDiscrete;
        int size = hessenberg.RowCount;
        var identity = Matrix<double>.Build.DenseIdentity(size);
        start = identity.Column(0) * norm;
        Inverse = hessenberg.Inverse();
        Generator = (identity - Inverse) / step;

        // A matrix that is not finite gives coordinates that are not, and those are never accepted.
        double fastest = Generator.L1Norm();
        int lastExponent = Math.ILogB(longest);
        int shortest = fastest > 0 && double.IsFinite(fastest) ? -Math.ILogB(fastest) - 1 : lastExponent;
        firstExponent = isDiscrete ? 0 : Math.Min(lastExponent, shortest) - SpareHalvings;
        var change = Generator * Math.ScaleB(1, firstExponent);
        ladder.Add(isDiscrete ? change : Expm1(change, identity));
        for (int exponent = firstExponent; exponent < lastExponent; exponent++)
        {
            ladder.Add((ladder[^1] * ladder[^1]) + (2 * ladder[^1]));
        }
    }

    /// <summary>H^-1.</summary>
    public Matrix<double> Inverse { get; }

    /// <summary>A.</summary>
    public Matrix<double> Generator { get; }

    /// <summary>y(t).</summary>
    public Vector<double> At(double time)
    {
        double rest = Remainder(time);
        var values = start;
        for (int k = Terms; k > 0 && rest > 0; k--)
        {
            values = start + (Generator * values * (rest / k));
        }

        for (int rung = 0; rung < ladder.Count; rung++)
        {
            if (HasDigit(time, rung))
            {
                values += ladder[rung] * values;
            }
        }

        return values;
    }

    /// <summary>
    /// The integral m(t) of exp(-discount s) y(s) up to t or, in steps, its sum before t. It follows from
    /// m(a + b) = m(a) + exp(-discount a) exp(a A) m(b).
    /// </summary>
    public Vector<double> Integral(double time, double discount)
    {
        var total = ShortIntegral(Remainder(time), discount);
        var whole = isDiscrete ? start : ShortIntegral(Math.ScaleB(1, firstExponent), discount);
        for (int rung = 0; rung < ladder.Count; rung++)
        {
            double kept = Math.Exp(-discount * Math.ScaleB(1, firstExponent + rung));
            if (HasDigit(time, rung))
            {
                total = whole + (kept * (total + (ladder[rung] * total)));
            }

            whole += kept * (whole + (ladder[rung] * whole));
        }

        return total;
    }

    private static Matrix<double> Expm1(Matrix<double> matrix, Matrix<double> identity)
    {
        var sum = matrix / Terms;
        for (int k = Terms - 1; k > 0; k--)
        {
            sum = matrix * (identity + sum) / k;
        }

        return sum;
    }

    /// <summary>The series of the integral, which allows for a discount that is not small over the time.</summary>
    private Vector<double> ShortIntegral(double time, double discount)
    {
        var sum = start * 0;
        var term = start * time;
        for (int k = 1; k < 200 && term.L1Norm() > Rounding.Unit * sum.L1Norm(); k++)
        {
            sum += term;
            term = ((Generator * term) - (discount * term)) * (time / (k + 1));
        }

        return sum;
    }

    private double Remainder(double time) => time % Math.ScaleB(1, firstExponent);

    private bool HasDigit(double time, int rung) => Math.Floor(Math.ScaleB(time, -firstExponent - rung)) % 2 == 1;
}
