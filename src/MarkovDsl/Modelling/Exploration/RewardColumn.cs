using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// A reward's value in each state, as it is being written. Most rewards of large models are conditions, 0 or 1, and those
/// take two bytes a state. Several threads may write different states.
/// </summary>
internal sealed class RewardColumn(int states)
{
    private readonly ushort[] isOne = new ushort[states];
    private readonly Lazy<double[]> others = new(() => new double[states]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int state, double value)
    {
        if (value == 1)
        {
            isOne[state] = 1;
        }
        else if (value != 0)
        {
            others.Value[state] = value;
        }
    }

    public PaletteVector<double> Finish()
    {
        if (!others.IsValueCreated)
        {
            return new(isOne.AsSpan().Contains((ushort)1) ? [0, 1] : [0], isOne);
        }

        double[] values = others.Value;
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = isOne[state] == 1 ? 1 : values[state];
        }

        return values;
    }
}
