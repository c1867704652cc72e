using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Solves the stage equations by eliminating the states one by one, with a matrix on the stages in place of each rate.
/// As in the method of Grassmann, Taksar and Heyman, a pivot is the sum of what leaves its state, which here includes
/// W. No diagonal is ever reduced by subtraction, so no stiffness costs digits.
/// </summary>
internal sealed class StageElimination
{
    /// <summary>The operations of one product of two matrices.</summary>
    private const double ProductOperations = 64;

    /// <summary>A slot takes 512 bytes.</summary>
    private const int MostSlots = 330_000;

    private readonly int[] from;
    private readonly int[] to;
    private readonly PivotOrder order;
    private StageMatrix[]? slots;
    private StageMatrix[]? leaks;

    private StageElimination(int[] from, int[] to, PivotOrder order)
    {
        (this.from, this.to, this.order) = (from, to, order);
        Operations = ProductOperations * (order.Operations + order.SlotCount + (4.0 * order.Pivots.Length));
    }

    /// <summary>The work of one solve.</summary>
    public double Operations { get; }

    /// <summary>The elimination of a system, or null if a solve would take more than about so many operations.</summary>
    public static StageElimination? Plan(StageSystem system, double operations, CancellationToken cancellationToken)
    {
        if (system.InflowCount > MostSlots)
        {
            return null;
        }

        var (from, to) = (new int[system.InflowCount], new int[system.InflowCount]);
        for (int place = 0, entry = 0; place < system.Size; place++)
        {
            foreach (var inflow in system.Into(place))
            {
                (from[entry], to[entry]) = (inflow.From, place);
                entry++;
            }
        }

        var order = PivotOrder.Find(system.Size, from, to, (long)(operations / ProductOperations), cancellationToken);
        return order?.SlotCount <= MostSlots ? new(from, to, order) : null;
    }

    /// <summary>Whether a system has the very transitions that this was planned for.</summary>
    public bool Suits(StageSystem system)
    {
        if (system.Size != order.Pivots.Length || system.InflowCount != from.Length)
        {
            return false;
        }

        for (int place = 0, entry = 0; place < system.Size; place++)
        {
            foreach (var inflow in system.Into(place))
            {
                if (from[entry] != inflow.From || to[entry++] != place)
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(StageSystem system, double[] start, Vector512<double>[] stages)
    {
        slots ??= new StageMatrix[order.SlotCount];
        leaks ??= new StageMatrix[system.Size];
        Array.Clear(slots);
        var courses = system.Courses;
        for (int place = 0, entry = 0; place < system.Size; place++)
        {
            leaks[place] = Radau.Derivative;
            stages[place] = Radau.Source * start[place];
            foreach (var (_, curve, factor) in system.Into(place))
            {
                StageMatrix.AddDiagonal(ref slots[order.SlotOfEntry[entry++]], courses[curve] * factor);
            }
        }

        foreach (var pivot in order.Pivots)
        {
            Eliminate(pivot, slots, leaks, stages);
        }

        for (int k = order.Pivots.Length - 1; k >= 0; k--)
        {
            var pivot = order.Pivots[k];
            for (int i = 0; i < pivot.Sources.Length; i++)
            {
                stages[pivot.State] += StageMatrix.Times(slots[pivot.InSlots[i]], stages[pivot.Sources[i]]);
            }
        }
    }

    /// <summary>Passes a state's mass and inflows on to its targets. Each inflow's slot is left holding its share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(Pivot pivot, StageMatrix[] slots, StageMatrix[] leaks, Vector512<double>[] stages)
    {
        var exit = leaks[pivot.State];
        foreach (int slot in pivot.OutSlots)
        {
            for (int column = 0; column < Radau.Stages; column++)
            {
                exit[column] += slots[slot][column];
            }
        }

        var inverse = StageMatrix.Invert(ref exit);
        stages[pivot.State] = StageMatrix.Times(inverse, stages[pivot.State]);
        for (int j = 0; j < pivot.Targets.Length; j++)
        {
            stages[pivot.Targets[j]] += StageMatrix.Times(slots[pivot.OutSlots[j]], stages[pivot.State]);
        }

        for (int i = 0, fill = 0; i < pivot.Sources.Length; i++)
        {
            StageMatrix share = default;
            StageMatrix.AddProduct(ref share, inverse, slots[pivot.InSlots[i]]);
            slots[pivot.InSlots[i]] = share;
            StageMatrix.AddProduct(ref leaks[pivot.Sources[i]], leaks[pivot.State], share);
            foreach (int slot in pivot.OutSlots)
            {
                int target = pivot.Fills[fill++];
                if (target != 0)
                {
                    StageMatrix.AddProduct(ref slots[target], slots[slot], share);
                }
            }
        }
    }
}
