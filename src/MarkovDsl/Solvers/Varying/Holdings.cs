using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>The mass in each state, with a list of the states that hold some and the most that each has held.</summary>
internal sealed class Holdings
{
    /// <summary>A state is spent only if its mass has fallen to this share of its peak.</summary>
    private const double SpentShare = 1e-9;

    private readonly List<int> occupied = [];
    private Holding[] holdings = [];

    /// <summary>The states that hold mass, and some that have lately lost it.</summary>
    public ReadOnlySpan<int> Occupied => CollectionsMarshal.AsSpan(occupied);

    public double this[int state] => state < holdings.Length ? holdings[state].Mass : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int state, double mass)
    {
        if (state >= holdings.Length)
        {
            Array.Resize(ref holdings, Math.Max(16, state + 1 + (state / 2)));
        }

        ref var holding = ref holdings[state];
        holding.Mass = mass < Rounding.Negligible ? 0 : mass;
        if (mass > holding.Peak)
        {
            holding.Peak = mass;
        }

        if (!holding.IsListed && holding.Mass > 0)
        {
            holding.IsListed = true;
            occupied.Add(state);
        }
    }

    /// <summary>Whether a state has lost all but a share of the most that it has held.</summary>
    public bool HasFallen(int state, double share) =>
        state < holdings.Length && holdings[state].Mass < share * holdings[state].Peak;

    /// <summary>Whether a state once held far more than it does, and now holds no more than a given mass.</summary>
    public bool IsSpent(int state, double negligible) => this[state] <= negligible && HasFallen(state, SpentShare);

    public double In(Func<int, bool> states)
    {
        Sum sum = default;
        foreach (int state in Occupied)
        {
            sum.Add(holdings[state].Mass > 0 && states(state) ? holdings[state].Mass : 0);
        }

        return sum.Value;
    }

    /// <summary>Takes the empty states off the list.</summary>
    public void Prune()
    {
        int kept = 0;
        for (int i = 0; i < occupied.Count; i++)
        {
            ref var holding = ref holdings[occupied[i]];
            holding.IsListed = holding.Mass > 0;
            if (holding.IsListed)
            {
                occupied[kept++] = occupied[i];
            }
        }

        CollectionsMarshal.SetCount(occupied, kept);
    }

    public void Reset(double[] start)
    {
        Array.Clear(holdings);
        occupied.Clear();
        for (int state = 0; state < start.Length; state++)
        {
            if (start[state] > 0)
            {
                Set(state, start[state]);
            }
        }
    }

    /// <summary>Takes over the peaks of the holdings that these continue.</summary>
    public void Continue(Holdings earlier)
    {
        Array.Resize(ref holdings, Math.Max(holdings.Length, earlier.holdings.Length));
        for (int state = 0; state < earlier.holdings.Length; state++)
        {
            holdings[state].Peak = earlier.holdings[state].Peak;
        }
    }

    public double[] ToArray(int count)
    {
        var mass = new double[count];
        foreach (int state in Occupied)
        {
            mass[state] = holdings[state].Mass;
        }

        return mass;
    }

    private struct Holding
    {
        public double Mass;
        public double Peak;
        public bool IsListed;
    }
}
