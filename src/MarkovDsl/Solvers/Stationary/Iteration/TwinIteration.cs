using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Iterates from two different starts until they agree. An iterate can stand still far from the answer, as when a chain
/// nearly splits in two; but each run then keeps its own shares of the parts, and the two differ. That they meet shows
/// that every error has faded, and how far apart they are measures what is left.
/// </summary>
/// <remarks>
/// The first run begins with a flow through every state, so every part that is hard to leave still holds mass at its
/// end. With sweeps, the second run begins only then, from that answer with every value scattered at random: it tests
/// all that holds mass, and need not drain the rest again. Aggregation makes two independent runs side by side.
/// </remarks>
internal sealed class TwinIteration : IDisposable
{
    /// <summary>The first run stops this far inside the tolerance, to leave the second room.</summary>
    private const double FirstShare = 0.3;

    private readonly Relaxation[] relaxations;
    private readonly AndersonMixing[] mixings;
    private readonly SolveContext context;
    private readonly List<IterationRun> runs = [];
    private readonly List<(double Work, double Error)> trail = [];
    private readonly WorkerTeam sideBySide;

    /// <summary>The run whose turn it is, where they take turns.</summary>
    private int turn;
    private int rounds;

    private TwinIteration(SolveContext context, params Relaxation[] relaxations)
    {
        (this.context, this.relaxations) = (context, relaxations);
        mixings = Array.ConvertAll(relaxations, relaxation => new AndersonMixing(relaxation.Tiles));
        sideBySide = new(Math.Min(relaxations.Length, context.Threads));
    }

    private bool IsSideBySide => relaxations.Length == 2;

    /// <summary>
    /// How closely the runs must agree. A part that sweeps cannot leave may hold only one state's share of the flow, and
    /// a loose tolerance must not hide it.
    /// </summary>
    private double Agreement =>
        IsSideBySide ? context.Tolerance : Math.Min(context.Tolerance, 1e-3 / relaxations[0].Tiles.Size);

    private long Sweeps => runs.Sum(run => run.Relaxation.Sweeps);

    public static TwinIteration BySweeps(RateMatrix moves, int threads, SolveContext context) =>
        new(context, new BlockSweeps(moves, moves.Inflows(context), new(moves.Size, threads), new(moves.Size)));

    public static TwinIteration ByAggregation(RateMatrix moves, SolveContext context)
    {
        var finest = Level.Of(moves);
        return new(context, new Aggregation(finest, isMirrored: false), new Aggregation(finest, isMirrored: true));
    }

    /// <summary>The answer, or null if it is not in sight within the budget. Call it once.</summary>
    /// <param name="figures">The weights whose sums must be relatively accurate.</param>
    /// <param name="budget">The most work of a run, in sweeps.</param>
    /// <param name="reached">The best accuracy that was reached.</param>
    public StationaryVector? Solve(IReadOnlyList<PaletteVector<double>> figures, double budget, out Accuracy reached)
    {
        for (int i = 0; i < relaxations.Length; i++)
        {
            Start(new(relaxations[i]), i);
            runs.Add(new(relaxations[i], mixings[i], figures));
        }

        for (double error = 2; ;)
        {
            Advance(error);
            var latest = runs[turn];
            if (runs.Count == 1 && latest.IsNear && latest.Remainder <= FirstShare * Agreement)
            {
                BeginSecondRun(figures);
                continue;
            }

            bool isSettled = runs.Count == 2 && runs.TrueForAll(run => run.IsNear && run.Change < Agreement);
            if (!isSettled && !latest.IsAtEndOfCycle)
            {
                continue;
            }

            var best = runs[^1].Remainder < runs[0].Remainder ? runs[^1] : runs[0];
            double gap = runs.Count == 2 ? Gap() : 1;
            error = gap + best.Remainder + ((64 + (4 * best.Relaxation.Sweeps)) * Rounding.Unit);
            reached = new(SolverMethod.Iteration, double.IsNaN(error) ? 2 : error, isProven: false, Sweeps);
            if (isSettled && error <= Agreement)
            {
                return Accept(best.Relaxation, ref reached);
            }

            if (IsHopeless(runs.Count == 2 ? error : best.Remainder, gap, budget))
            {
                return null;
            }

            PassTurn(gap);
        }
    }

    public void Dispose()
    {
        sideBySide.Dispose();
        Array.ForEach(relaxations, relaxation => relaxation.Tiles.Dispose());
        Array.ForEach(mixings, mixing => mixing.Dispose());
    }

    /// <summary>Runs side by side begin at random, and tilted against each other.</summary>
    private void Start(TiledVector vector, int run)
    {
        vector.Spread(tilt: IsSideBySide ? Math.Pow(6, 1 - (2 * run)) : 1);
        if (IsSideBySide)
        {
            vector.Scatter(seed: (uint)run);
        }
    }

    private void Advance(double error)
    {
        double nearChange = 1000 * Agreement;
        sideBySide.Run(worker =>
        {
            for (int i = worker; i < relaxations.Length; i += sideBySide.Count)
            {
                runs[IsSideBySide ? i : turn].Round(nearChange, context.CancellationToken);
            }
        });
        rounds++;

        double left = runs.Count == 2 ? error : runs[0].Change;
        double done = Math.Clamp(Math.Log(Math.Min(left, 1)) / Math.Log(Agreement), 0, 1);
        context.Report("Iterating to the long run", Sweeps, IsSideBySide ? done : (runs.Count - 1 + done) / 2);
    }

    private void BeginSecondRun(IReadOnlyList<PaletteVector<double>> figures)
    {
        var second = new BlockSweeps((BlockSweeps)relaxations[0]);
        new TiledVector(second).Scatter(seed: 0);
        runs.Add(new(second, mixings[0], figures));
        (turn, rounds) = (1, 0);
        trail.Clear();
    }

    /// <summary>
    /// At the end of a cycle, the turn goes to the other run if that has much more left to do. If both stand still and
    /// apart, either may be swinging, so they are damped in turn.
    /// </summary>
    private void PassTurn(double gap)
    {
        if (IsSideBySide || runs.Count < 2 || !runs[turn].IsAtEndOfCycle)
        {
            return;
        }

        bool areStuck = runs.TrueForAll(run => run.Remainder < 1e-3 * gap);
        if (areStuck)
        {
            runs.ForEach(run => run.Relaxation.MaySwing = true);
        }

        if (areStuck || runs[turn].Remainder < 0.1 * runs[1 - turn].Remainder)
        {
            turn = 1 - turn;
            runs[turn].Resume();
        }
    }

    private double Gap()
    {
        double gap = runs[0].Vector.Gap(runs[1].Vector);
        for (int i = 0; runs[0].IsNear && runs[1].IsNear && i < runs[0].WeightedSums.Length; i++)
        {
            gap = Math.Max(gap, IterationRun.RelativeGap(runs[0].WeightedSums[i], runs[1].WeightedSums[i]));
        }

        return gap;
    }

    /// <summary>Whether the error, falling as it has over the last half of the work, would miss the budget.</summary>
    private bool IsHopeless(double error, double gap, double budget)
    {
        double work = runs[^1].Relaxation.Work + (rounds / 2.0);
        trail.Add((work, error));
        var half = trail.FindLast(each => each.Work <= work / 2);
        double pace = Math.Max(Math.Log(half.Error / error), 1e-9) / (work - half.Work);
        double ahead = Math.Log(error / Agreement) / pace;

        // While mass is still on its way, the error may fall all at once.
        bool isUnderWay = (IsSideBySide || runs.Exists(run => run.Change > 1e-3 * gap)) && work < budget / 3;
        bool isJudged = rounds >= 3 * IterationRun.RoundsPerCycle && !isUnderWay;
        return double.IsNaN(error) || work > budget || (isJudged && work + ahead > budget);
    }

    private StationaryVector? Accept(Relaxation best, ref Accuracy reached)
    {
        best.Vector.Normalize();
        if (best.MayHideMass(context.CancellationToken))
        {
            reached = new(SolverMethod.Iteration, 2, isProven: false, Sweeps);
            return null;
        }

        // The answer takes the mixing's place in memory.
        Array.ForEach(mixings, mixing => mixing.Dispose());
        return new([.. best.Vector.Values], null, reached);
    }
}
