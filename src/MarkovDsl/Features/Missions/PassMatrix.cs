using System.Numerics.Tensors;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;
using MarkovDsl.Solvers.Transient.Squaring;

namespace MarkovDsl.Features.Missions;

/// <summary>
/// A repeat of constant phases as one step of a discrete chain, with matrix M and one more state for what has failed.
/// The mass after n repeats is x M^n, by squaring. Totals are linear in the start, so those of many repeats are the
/// totals of one pass from the sum of their starts. No step subtracts, so small entries keep their digits, and the
/// error does not grow with the number of repeats.
/// </summary>
internal sealed class PassMatrix
{
    /// <summary>The dense matrices that are alive at once, here and in squaring.</summary>
    private const int Matrices = 10;

    private readonly SolveContext context;
    private readonly RateMatrix moves;
    private readonly double[] stay;
    private readonly Accuracy accuracy = MissionMass.Exact;

    public PassMatrix(PassSolver solver, int size, SolveContext context)
    {
        this.context = context;
        var pass = solver.Timetable.Repeated;
        var rows = new MissionMass[size];
        for (int place = 0; place < size; place++)
        {
            var unit = new double[size];
            unit[place] = 1;
            rows[place] = solver.Judged(pass.Legs[0].Phase, MissionMass.Of(unit));
        }

        for (int index = 0; index < pass.Legs.Length; index++)
        {
            var leg = pass.Legs[index];
            var chain = leg.Phase.Core.AsConstant!;
            var problem = chain.Problem(chain.HorizonAt(leg.Duration, "duration"));
            var own = IsEntrywise(context)
                ? TransientSolver.SolveFromEachState(problem, context)
                : solver.Budget.Solve(share => TransientSolver.SolveFromEachState(problem, share));
            accuracy = accuracy.Then(own.MaxBy(row => row.Accuracy.Error).Accuracy);
            for (int place = 0; place < size; place++)
            {
                context.CancellationToken.ThrowIfCancellationRequested();
                var moved = rows[place] with { Values = Product(leg.Phase, rows[place].Values, own) };
                rows[place] = solver.Cross(pass, index, solver.Judged(leg.Phase, moved), 0, null);
            }
        }

        double[][] dense = [.. rows.Select(Joined), [.. new double[size], 1]];
        moves = RateMatrixBuilder.OffDiagonal(dense);
        stay = [.. dense.Select((row, place) => row[place])];
    }

    public static bool Fits(int size) =>
        size < SquaringSolver.MostStates && MemoryBudget.Fits((double)Matrices * size * size * sizeof(double));

    /// <summary>False if a method is forced whose error is small only in the sum, and so adds up over the repeats.</summary>
    public static bool IsEntrywise(SolveContext context) =>
        context.Options.Method
            is SolverMethod.Automatic
                or SolverMethod.Squaring
                or SolverMethod.Elimination
                or SolverMethod.Iteration;

    /// <summary>The mass after each of several numbers of repeats.</summary>
    public MissionMass[] After(MissionMass start, long[] ascending) =>
        [
            .. SquaringSolver
                .Solve(Problem(start, ascending), context)
                .Zip(ascending, (solution, repeats) => Split(start, solution, repeats)),
        ];

    /// <summary>The sum of the starts of some repeats, where each weighs exp(-decay) times the one before.</summary>
    public MissionMass SumOfStarts(MissionMass start, long repeats, double decay)
    {
        var problem = Problem(start, [repeats]) with
        {
            Accumulate = true,
            DiscountRate = Math.Min(NearZero.Expm1(decay), 1e300),
        };
        return Split(start, SquaringSolver.Solve(problem, context)[0], repeats);
    }

    /// <summary>The long-run mean of the starts of the repeats.</summary>
    public MissionMass MeanStart(MissionMass start) =>
        Split(start, LongRunSolver.Solve(moves, Joined(start), [], context), 1);

    /// <summary>The sum of the starts of all repeats before failure; null if failure can be missed.</summary>
    public MissionMass? StartsUntilFailure(MissionMass start)
    {
        var fate = new Absorption(moves, Joined(start));
        if (Enumerable.Range(0, start.Values.Length).Any(fate.Recurs))
        {
            return null;
        }

        var (visits, solved) = fate.Transit([], context);
        double[] counts = [.. visits.Select(count => Occupancy.Narrow(count, "The number of repeats before failure"))];
        return Split(start, new(counts, solved), 1);
    }

    private static double[] Joined(MissionMass mass) => [.. mass.Values, mass.Failed];

    private static double[] Product(Stage phase, double[] values, Solution[] fromEach)
    {
        var product = new double[fromEach.Length];
        for (int state = 0; state < fromEach.Length; state++)
        {
            double mass = values[phase.Places[state]];
            if (mass > 0)
            {
                TensorPrimitives.MultiplyAdd(fromEach[state].Values, mass, product, product);
            }
        }

        return phase.WithOwn(values, product);
    }

    private TransientProblem Problem(MissionMass start, long[] repeats) =>
        new(moves, stay, Joined(start), Array.ConvertAll(repeats, Horizon.OfSteps));

    private MissionMass Split(MissionMass start, Solution solution, long repeats)
    {
        double times = IsEntrywise(context) ? 2 : Math.Max(1, repeats);
        var ofMatrix = new Accuracy(accuracy.Method, times * accuracy.Error, isProven: false, accuracy.Iterations);
        return new(solution.Values[..^1], solution.Values[^1], start.Accuracy.Then(ofMatrix).Then(solution.Accuracy));
    }
}
