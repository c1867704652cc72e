using System.Numerics.Tensors;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary.Elimination;

namespace MarkovDsl.Solvers.Transient;

/// <summary>
/// Nørsett's L-stable method of order 8 (1974), whose cost does not grow with stiffness. With R = (I - h Q / a)^-1,
/// exp(h Q) is the sum over k of L_k(a) R (I - R)^k, where L_k are Laguerre's polynomials; a is a root of L_8, and the
/// sum stops before it. All steps are halved until two runs agree.
/// </summary>
/// <remarks>
/// Two runs that both damped a fast cycle away would agree in error. So the steps begin short enough for the fastest
/// cycle that can last until a horizon, grow eightfold from one stretch to the next, and are compared after each.
/// </remarks>
internal sealed class ImplicitSteps
{
    private const int Order = 8,
        FewestSteps = 8,
        Growth = 8;
    private const double Root = 4.266700170287659;

    /// <summary>Halving the steps divides the error by up to 2^8. This much of it is relied on.</summary>
    private const double Gain = 16;

    private const double MostOperations = 1e8;
    private const string Stage = "Taking implicit steps";
    private const string Advice = "Try a shorter horizon, SteadyState() or MeanTimeToFailure().";

    private static readonly double[] Laguerre = Polynomials();

    private readonly TransientProblem problem;
    private readonly SolveContext context;
    private readonly Resolvent<double> resolvent;
    private readonly double[] ends;

    private ImplicitSteps(TransientProblem problem, SolveContext context)
    {
        (this.problem, this.context) = (problem, context);
        resolvent = new(problem.Rates.Size, problem.Rates.Sources(), problem.Rates.Columns, context.CancellationToken);
        ends = [.. StretchEnds(problem)];
    }

    /// <summary>Infinite unless the chain is continuous and its states can be eliminated with little fill.</summary>
    public static double EstimateOperations(TransientProblem problem, SolveContext context)
    {
        const double Solves = 2e4;
        if (problem.IsDiscrete || problem.Rates.Size >= MostOperations / 200 || !MemoryBudget.Fits(Bytes(problem)))
        {
            return double.PositiveInfinity;
        }

        var plan = EliminationPlan.Make(Linked(problem.Rates), 10 * MostOperations, context);
        bool isCheap = plan is not null && plan.Entries * (double)plan.LargestFront < 4 * MostOperations;
        return isCheap ? Solves * (plan!.Entries + problem.Rates.Size) : double.PositiveInfinity;
    }

    /// <param name="problem">The question.</param>
    /// <param name="context">The caller's options.</param>
    /// <param name="budget">It is refused once it is seen to take more operations.</param>
    public static Solution[] Solve(
        TransientProblem problem,
        SolveContext context,
        double budget = WorkMeter.MostOperations
    )
    {
        if (problem.IsDiscrete)
        {
            throw new SolverException(
                "Implicit steps solve differential equations, and a discrete chain has none. Use another Method."
            );
        }

        if (!MemoryBudget.Fits(Bytes(problem)))
        {
            throw MemoryBudget.Exceeded(
                $"{Stage} with {problem.Rates.Size:N0} states",
                Bytes(problem),
                "Use another Method."
            );
        }

        problem.RequireRoom(copies: problem.Accumulate ? 5 : 3, Bytes(problem));
        return new ImplicitSteps(problem, context).Refine(budget);
    }

    /// <summary>About the memory of the resolvent while it orders the states, if there is little fill.</summary>
    private static double Bytes(TransientProblem problem) =>
        (800.0 * problem.Rates.Size) + (200.0 * problem.Rates.EntryCount);

    private static double[] Polynomials()
    {
        var values = new double[Order + 1];
        (values[0], values[1]) = (1, 1 - Root);
        for (int k = 1; k < Order - 1; k++)
        {
            values[k + 1] = ((((2 * k) + 1 - Root) * values[k]) - (k * values[k - 1])) / (k + 1);
        }

        return values;
    }

    /// <summary>
    /// Eigenvalues lie in a disc of radius q and, for n states, in a sector of slope n / pi (Dmitriev and Dynkin, 1946).
    /// That bounds the angle through which a cycle can turn while it fades by e^-30.
    /// </summary>
    private static IEnumerable<double> StretchEnds(TransientProblem problem)
    {
        double first = problem.Horizons.FirstOrDefault(horizon => horizon.Time > 0).Time;
        double angle = Math.Min(Math.Sqrt(60 * problem.Rates.ExitRates.Max() * first), 10.0 * problem.Rates.Size);
        double end = first * Math.Min(1, 4 * FewestSteps / angle);
        foreach (double time in problem.Horizons.Select(horizon => horizon.Time))
        {
            for (; end > 0 && end < time; end *= Growth)
            {
                yield return end;
            }

            end = time > 0 ? Growth * time : end;
            yield return time;
        }
    }

    /// <summary>The chain with each state also tied to a new one, since a plan needs a connected graph.</summary>
    private static RateMatrix Linked(RateMatrix moves) =>
        new(
            [.. moves.RowStart, moves.EntryCount + moves.Size],
            [.. moves.Columns, .. Enumerable.Range(0, moves.Size)],
            new double[moves.EntryCount + moves.Size]
        );

    private Solution[] Refine(double budget)
    {
        var meter = new WorkMeter(Stage, Advice, context);
        var (coarse, _) = Run(1, meter);
        for (int parts = 2; ; parts *= 2)
        {
            var (fine, steps) = Run(parts, meter);
            double gap = Enumerable.Range(0, ends.Length).Max(i => Gap(coarse[i], fine[i], IsHorizon(ends[i])));
            double rounding = 64 * Order * Math.Sqrt(steps + 1) * Rounding.Unit;
            var accuracy = new Accuracy(
                SolverMethod.Implicit,
                Math.Min((gap / Gain) + rounding, 1),
                isProven: false,
                steps
            );
            if (accuracy.Error <= context.Tolerance || gap < rounding || steps > 1e6)
            {
                return
                [
                    .. problem.Horizons.Select(horizon => new Solution(
                        Answer(fine[Array.IndexOf(ends, horizon.Time)]),
                        accuracy
                    )),
                ];
            }

            double refinement = Math.Max(2, Math.Pow(accuracy.Error / context.Tolerance, 1.0 / Order));
            if (meter.Operations * refinement > budget)
            {
                throw WorkMeter.TooLong(Stage, meter.Operations * refinement, Advice);
            }

            coarse = fine;
        }
    }

    private bool IsHorizon(double time) => Array.BinarySearch(problem.Horizons, Horizon.OfTime(time)) >= 0;

    private double[] Answer(Reached reached) =>
        Array.ConvertAll(problem.Accumulate ? reached.Occupancy : reached.Mass, value => Math.Max(0, value));

    /// <summary>How far two runs are apart: in the 1-norm and, at a horizon, relatively in each figure of the answer.</summary>
    private double Gap(Reached coarse, Reached fine, bool isHorizon)
    {
        double gap = coarse.Mass.Zip(fine.Mass, (a, b) => Math.Abs(a - b)).Sum();
        if (!isHorizon)
        {
            return gap;
        }

        var (rough, answer) = problem.Accumulate ? (coarse.Occupancy, fine.Occupancy) : (coarse.Mass, fine.Mass);
        double[] gaps = [.. rough.Zip(answer, (a, b) => Math.Abs(a - b))];
        return problem
            .Functionals.Select(figure =>
                Sum.OfProducts(gaps, figure) / Math.Max(Sum.OfProducts(answer, figure), Rounding.Negligible)
            )
            .Append(Sum.Of(gaps) / Math.Max(Sum.Of(answer), Rounding.Negligible))
            .Append(gap)
            .Max();
    }

    /// <summary>Where the chain is after each stretch, with each of the longest steps cut into equal parts.</summary>
    private (Reached[] Stretches, long Steps) Run(int parts, WorkMeter meter)
    {
        int size = problem.Rates.Size;
        double[] mass = [.. problem.Start],
            occupancy = new double[size],
            rates = problem.Rates.Rates.ToArray();
        double discount = problem.Accumulate ? problem.DiscountRate : 0,
            time = 0,
            factored = 0;
        long steps = 0;

        // A factorization takes the square of each state's links, and a solve their number.
        double stepOperations = Order * ((8.0 * size) + (2 * Math.Sqrt((double)size * resolvent.Operations)));
        var stretches = Array.ConvertAll(ends, end =>
        {
            long count = end > time ? parts * (long)Math.Ceiling(FewestSteps * ((end - time) / end)) : 0;
            double length = (end - time) / count / Root;
            if (count > 0 && length != factored)
            {
                resolvent.Factor(
                    Array.ConvertAll(rates, rate => rate * length),
                    Enumerable.Repeat(1 + (discount * length), size).ToArray()
                );
                factored = length;
            }

            for (time = end; count > 0; count--)
            {
                meter.Count(stepOperations, steps++, null);
                Step(mass, occupancy, length);
                TensorPrimitives.Divide(mass, discount == 0 ? Sum.Of(mass) : 1, mass);
            }

            return double.IsFinite(Sum.Of(mass))
                ? new Reached([.. mass], problem.Accumulate ? [.. occupancy] : [])
                : throw new SolverException(
                    $"The horizon is too long beside the rates for a double to hold their product. {Advice}"
                );
        });
        return (stretches, steps);
    }

    /// <summary>The integral over the step is h / a times the same sum with the weights L_k - L_(k+1).</summary>
    private void Step(double[] mass, double[] occupancy, double length)
    {
        double[] term = [.. mass],
            solved = new double[mass.Length];
        resolvent.Solve(term);
        Array.Clear(mass);
        for (int k = 0; k < Order; k++)
        {
            if (k > 0)
            {
                term.CopyTo(solved, 0);
                resolvent.Solve(solved);
                TensorPrimitives.Subtract(term, solved, term);
            }

            TensorPrimitives.MultiplyAdd(term, Laguerre[k], mass, mass);
            TensorPrimitives.MultiplyAdd(term, length * (Laguerre[k] - Laguerre[k + 1]), occupancy, occupancy);
        }
    }

    private sealed record Reached(double[] Mass, double[] Occupancy);
}
