using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Varying;

/// <summary>A term of a panel with the state that it belongs to.</summary>
internal readonly record struct PanelTerm(int State, FittedTerm Fitted);

/// <summary>A transition into a state, from a state's place in the system.</summary>
internal readonly record struct Inflow(int From, int Curve, double Factor);

/// <summary>
/// The states that take part in a panel, numbered from 0 in their own order, and the transitions between them. Its
/// arrays are reused from one panel to the next, so they may be longer than it needs.
/// </summary>
internal sealed class StageSystem
{
    private int[] places = [];
    private int[] states = [];
    private int[] inflowStart = [];
    private Inflow[] inflows = [];
    private Vector512<double>[] courses = [];
    private Vector512<double>[] exits = [];

    public int Size { get; private set; }

    public int InflowCount => inflowStart[Size];

    /// <summary>Changes whenever the states or transitions may have.</summary>
    public long Version { get; private set; }

    /// <summary>The state at each place.</summary>
    public ReadOnlySpan<int> States => states.AsSpan(0, Size);

    /// <summary>For the present step, each curve at the stages, times the step's length.</summary>
    public ReadOnlySpan<Vector512<double>> Courses => courses;

    /// <summary>For the present step, each state's exit rate at the stages, times the step's length.</summary>
    public ReadOnlySpan<Vector512<double>> Exits => exits.AsSpan(0, Size);

    /// <summary>About the operations of one pass over all states and transitions.</summary>
    public double PassOperations => (2.0 * InflowCount) + (20.0 * Size);

    /// <summary>Makes an array at least so long. What it held is lost.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            array = new T[length + (length / 4)];
        }
    }

    public int PlaceOf(int state) => places[state];

    public ReadOnlySpan<Inflow> Into(int place) =>
        inflows.AsSpan(inflowStart[place], inflowStart[place + 1] - inflowStart[place]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assemble(List<int> members, ReadOnlySpan<PanelTerm> terms, int stateCount)
    {
        (Size, Version) = (members.Count, Version + 1);
        Reserve(ref states, Size);
        Reserve(ref places, stateCount);
        Reserve(ref inflowStart, Size + 2);
        Reserve(ref exits, Size);
        Reserve(ref inflows, terms.Length);
        members.CopyTo(states);
        states.AsSpan(0, Size).Sort();
        for (int place = 0; place < Size; place++)
        {
            places[states[place]] = place;
        }

        inflowStart.AsSpan(0, Size + 2).Clear();
        foreach (ref readonly var term in terms)
        {
            if (term.Fitted.Term.Leaves(term.State))
            {
                inflowStart[places[term.Fitted.Term.Target] + 2]++;
            }
        }

        for (int place = 2; place < Size + 2; place++)
        {
            inflowStart[place] += inflowStart[place - 1];
        }

        foreach (ref readonly var term in terms)
        {
            if (term.Fitted.Term.Leaves(term.State))
            {
                int next = inflowStart[places[term.Fitted.Term.Target] + 1]++;
                inflows[next] = new(places[term.State], term.Fitted.Curve, term.Fitted.Factor);
            }
        }
    }

    /// <summary>Evaluates the rates for a step.</summary>
    /// <param name="curves">The panel's curves.</param>
    /// <param name="positions">Where the stages lie in the panel, from -1 to 1.</param>
    /// <param name="length">The step's length.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(CurveTable curves, Vector512<double> positions, double length)
    {
        Reserve(ref courses, curves.Count);
        for (int curve = 0; curve < curves.Count; curve++)
        {
            courses[curve] = Legendre.Evaluate(curves[curve].Series, positions) * length;
        }

        exits.AsSpan(0, Size).Clear();
        foreach (ref readonly var inflow in inflows.AsSpan(0, InflowCount))
        {
            exits[inflow.From] += courses[inflow.Curve] * inflow.Factor;
        }
    }

    /// <summary>The flow into a state at the stages, times the step's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> FlowInto(int place, Vector512<double>[] stages)
    {
        Vector256<double> lower = default;
        Vector256<double> upper = default;
        foreach (ref readonly var inflow in Into(place))
        {
            ref var course = ref Unsafe.As<Vector512<double>, Vector256<double>>(ref courses[inflow.Curve]);
            ref var mass = ref Unsafe.As<Vector512<double>, Vector256<double>>(ref stages[inflow.From]);
            var factor = Vector256.Create(inflow.Factor);
            lower += course * factor * mass;
            upper += Unsafe.Add(ref course, 1) * factor * Unsafe.Add(ref mass, 1);
        }

        return Vector512.Create(lower, upper);
    }
}
