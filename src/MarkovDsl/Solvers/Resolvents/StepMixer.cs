using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Resolvents;

/// <summary>
/// Anderson's acceleration (1965) of an iteration x += f(x) with f linear. The last few steps show how f changes with
/// x, and so which mix of them would cancel most of the next f. They are kept in single precision: a step need
/// only be good, since its residual is found anew.
/// </summary>
/// <param name="size">The length of the vectors.</param>
/// <param name="depth">The number of steps that are remembered.</param>
internal sealed class StepMixer(int size, int depth)
{
    /// <summary>Added to the diagonal of the least-squares problem, so that it makes nothing of rounding.</summary>
    private const double Damping = 1e-5;

    /// <summary>The products of the known changes with each other.</summary>
    private readonly Matrix<double> products = Matrix<double>.Build.Dense(depth, depth);

    /// <summary>Changes of f, of length 1, each with the change of x + f that goes with it; the oldest first.</summary>
    private readonly List<(float[] Change, float[] Outcome)> known = [];
    private readonly Stack<float[]> spare = [];
    private float[] lastProposal = new float[size];
    private float[] lastStep = new float[size];
    private double lastUnit;

    /// <summary>The work of one call of <see cref="Mix"/>.</summary>
    public double Operations => size * (3.0 + (known.Count / 2.0));

    /// <summary>Forgets the steps so far.</summary>
    public void Restart()
    {
        lastUnit = 0;
        while (known.Count > 0)
        {
            DropOldest();
        }
    }

    /// <summary>Replaces f by a better step, and gives the largest entry of f over the scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mix(double[] step, double[] scale)
    {
        TensorPrimitives.Divide(step, scale, step);
        double unit = Math.Abs(TensorPrimitives.MaxMagnitude<double>(step));
        if (!(unit > 0))
        {
            return unit;
        }

        float[] proposal = Rent();
        float[] mixed = Rent();
        TensorPrimitives.Multiply(step, 1 / unit, step);
        TensorPrimitives.ConvertTruncating<double, float>(step, proposal);
        if (lastUnit > 0)
        {
            Learn(proposal, (float)(unit / lastUnit));
        }

        Array.Clear(mixed);
        if (known.Count > 0)
        {
            var overlaps = Vector<double>.Build.Dense(known.Count, k => TensorPrimitives.Dot(known[k].Change, proposal));
            var weights = products.SubMatrix(0, known.Count, 0, known.Count).Solve(overlaps);
            for (int k = 0; k < known.Count; k++)
            {
                TensorPrimitives.MultiplyAdd(known[k].Outcome, (float)-weights[k], mixed, mixed);
            }
        }

        for (int i = 0; i < step.Length; i++)
        {
            step[i] = (step[i] + mixed[i]) * unit * scale[i];
        }

        TensorPrimitives.Add(mixed, proposal, mixed);
        if (lastUnit == 0)
        {
            spare.Push(lastProposal);
            spare.Push(lastStep);
        }

        (lastProposal, lastStep, lastUnit) = (proposal, mixed, unit);
        return unit;
    }

    /// <summary>Turns the last proposal and step, in place, into what is known.</summary>
    private void Learn(float[] proposal, float growth)
    {
        var (change, outcome) = (lastProposal, lastStep);
        TensorPrimitives.Negate(change, change);
        TensorPrimitives.MultiplyAdd(proposal, growth, change, change);
        TensorPrimitives.Add(outcome, change, outcome);
        if (known.Count == depth)
        {
            DropOldest();
        }

        float length = TensorPrimitives.Norm(change);
        if (!float.IsNormal(length))
        {
            spare.Push(change);
            spare.Push(outcome);
            return;
        }

        TensorPrimitives.Multiply(change, 1 / length, change);
        TensorPrimitives.Multiply(outcome, 1 / length, outcome);
        int last = known.Count;
        for (int k = 0; k < last; k++)
        {
            products[k, last] = TensorPrimitives.Dot(known[k].Change, change);
            products[last, k] = products[k, last];
        }

        products[last, last] = 1 + Damping;
        known.Add((change, outcome));
    }

    private void DropOldest()
    {
        spare.Push(known[0].Change);
        spare.Push(known[0].Outcome);
        known.RemoveAt(0);
        if (known.Count > 0)
        {
            products.SetSubMatrix(0, 0, products.SubMatrix(1, known.Count, 1, known.Count));
        }
    }

    private float[] Rent() => spare.Count > 0 ? spare.Pop() : new float[size];
}
