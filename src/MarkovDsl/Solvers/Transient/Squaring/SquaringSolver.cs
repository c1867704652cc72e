using System.Numerics.Tensors;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MathNet.Numerics;

namespace MarkovDsl.Solvers.Transient.Squaring;

/// <summary>
/// Scaling and squaring without subtraction (after Xue and Ye, 2013), which keeps the relative accuracy of every
/// entry. A horizon is a remainder below h, covered by a series, plus powers of two, each one product with the
/// <see cref="PowerLadder"/>. Occupancy follows from m(h + s) = m(h) + w(h) m(s) P(h), where w is the discount; it
/// is carried as a share of the time so far, which cannot overflow.
/// </summary>
internal sealed class SquaringSolver
{
    /// <summary>Beyond this many states the dense matrices take too much memory.</summary>
    public const int MostStates = 4096;

    /// <summary>Up to this many states, squaring in double-double precision costs too little to weigh up.</summary>
    private const int AlwaysPrecise = 128;

    /// <summary>An entry that falls by e^-k from its peak has its rounding errors magnified k times.</summary>
    private const double HarmlessDecay = 1e-30;

    /// <summary>Dense products are vectorised, so this many multiplications count as one operation.</summary>
    private const double MultiplicationsPerOperation = 10;

    private readonly TransientProblem problem;
    private readonly SolveContext context;
    private readonly PowerLadder ladder;
    private readonly DenseMatrix starts;
    private readonly DenseMatrix answers;
    private readonly DenseMatrix advanced;
    private readonly DenseMatrix levelShare;
    private readonly DenseMatrix levelSpare;
    private readonly DenseMatrix peaks;
    private readonly double[] elapsed;
    private int products;

    private SquaringSolver(TransientProblem problem, double[][] startRows, bool precise, SolveContext context)
    {
        this.problem = problem;
        this.context = context;
        int size = problem.Rates.Size;
        ladder = new(problem, precise, context);
        (starts, levelShare, levelSpare, peaks) = (Block(1), Block(1), Block(1), Block(1));
        (answers, advanced) = (Block(problem.Horizons.Length), Block(problem.Horizons.Length));
        elapsed = new double[answers.Rows];
        for (int row = 0; row < starts.Rows; row++)
        {
            TensorPrimitives.Multiply(startRows[row], DenseMatrix.One, starts[row]);
        }

        DenseMatrix Block(int horizons) => new(horizons * startRows.Length, size);
    }

    /// <summary>Infinite if the matrices are too large to hold.</summary>
    public static double EstimateOperations(TransientProblem problem)
    {
        double size = problem.Rates.Size;
        if (size > MostStates || !MemoryBudget.Fits(LadderBytes(size)))
        {
            return double.PositiveInfinity;
        }

        int products = LastExponent(problem) - PowerLadder.FirstExponent(problem) + PowerLadder.Terms;
        return products * size * size * (size + problem.Horizons.Length) / MultiplicationsPerOperation;
    }

    public static Solution[] Solve(TransientProblem problem, SolveContext context) =>
        Solve(problem, [problem.Start], context);

    /// <summary>Solves from several starts at once: all of them for the first horizon, then all for the next.</summary>
    public static Solution[] Solve(TransientProblem problem, double[][] starts, SolveContext context)
    {
        const string Advice = "Ask about one start with SolverMethod.Automatic.";
        int size = problem.Rates.Size;
        double operations = EstimateOperations(problem);
        if (operations > WorkMeter.MostOperations)
        {
            string stage = FormattableString.Invariant($"Squaring the dense matrices of {size:N0} states");
            throw double.IsFinite(operations)
                ? WorkMeter.TooLong(stage, operations, Advice)
                : new SolverException($"{stage} would take too much memory. {Advice}");
        }

        problem.RequireRoom(copies: 3, LadderBytes(size));
        var run = new SquaringSolver(problem, starts, size <= AlwaysPrecise, context).Run();
        if (size is > AlwaysPrecise and <= SolveContext.SmallChain && run.HasDecayed())
        {
            run = new SquaringSolver(problem, starts, precise: true, context).Run();
        }

        return run.Solutions();
    }

    private static double LadderBytes(double size) => 4 * 8 * size * size;

    private static int LastExponent(TransientProblem problem) =>
        Math.Max(Math.ILogB(problem.Horizons[^1].Time), PowerLadder.FirstExponent(problem));

    private Horizon HorizonOf(int row) => problem.Horizons[row / starts.Rows];

    private SquaringSolver Run()
    {
        CoverRemainders();
        int first = ladder.Exponent;
        int last = LastExponent(problem);
        double discountRate = problem.IsDiscrete ? NearZero.Log1p(problem.DiscountRate) : problem.DiscountRate;
        while (true)
        {
            context.Report("Squaring", ladder.Exponent - first, (ladder.Exponent - first) / (last - first + 1.0));
            double step = Math.ScaleB(1, ladder.Exponent);
            double discount = Math.Exp(-discountRate * step);
            Advance(step, discount);
            if (ladder.Exponent == last)
            {
                return this;
            }

            Multiply(problem.Accumulate ? levelShare : starts, ladder.Current, levelSpare);
            if (problem.Accumulate)
            {
                TensorPrimitives.MultiplyAdd(levelSpare.High, discount, levelShare.High, levelShare.High);
                TensorPrimitives.Multiply(levelShare.High, 0.5, levelShare.High);
            }
            else
            {
                TensorPrimitives.Max(peaks.High, levelSpare.High, peaks.High);
            }

            ladder.Square();
        }
    }

    /// <summary>Takes each answer through the part of its horizon that is shorter than h, and finds m(h).</summary>
    private void CoverRemainders()
    {
        double step = Math.ScaleB(1, ladder.Exponent);
        var power = new DenseMatrix(starts.Rows, starts.Columns);
        starts.High.CopyTo(power.High, 0);
        for (int term = 0; term <= (problem.IsDiscrete ? 0 : PowerLadder.Terms); term++)
        {
            for (int row = 0; row < answers.Rows; row++)
            {
                elapsed[row] = problem.IsDiscrete ? 0 : HorizonOf(row).Time % step;
                double weight = TermWeight(term, elapsed[row] / step, step);
                TensorPrimitives.MultiplyAdd(power[row % starts.Rows], weight, answers[row], answers[row]);
            }

            TensorPrimitives.MultiplyAdd(power.High, TermWeight(term, 1, step), levelShare.High, levelShare.High);
            Multiply(power, ladder.FirstStep, levelSpare);
            levelSpare.High.CopyTo(power.High, 0);
        }
    }

    /// <summary>The weight of x A^k in the distribution after a part of h, or in the share of time up to then.</summary>
    private double TermWeight(int k, double part, double step)
    {
        if (problem.IsDiscrete)
        {
            return 1;
        }

        double decay = (ladder.Shift + (problem.Accumulate ? problem.DiscountRate * step : 0)) * part;
        double weight = problem.Accumulate ? 0 : 1 / SpecialFunctions.Factorial(k);
        for (int j = PowerLadder.Terms; problem.Accumulate && j >= 0; j--)
        {
            weight = (weight * decay) + (1 / SpecialFunctions.Factorial(k + j + 1));
        }

        return weight * Math.Exp(-decay) * Math.Pow(part, k);
    }

    /// <summary>Lengthens by one step of the ladder each answer whose horizon has that binary digit.</summary>
    private void Advance(double step, double discount)
    {
        bool multiplied = false;
        for (int row = 0; row < answers.Rows; row++)
        {
            if (!PowerLadder.HasDigit(HorizonOf(row), ladder.Exponent))
            {
                continue;
            }

            if (!multiplied)
            {
                Multiply(answers, ladder.Current, advanced);
                products++;
                multiplied = true;
            }

            advanced[row].CopyTo(answers[row]);
            if (problem.Accumulate)
            {
                double total = elapsed[row] + step;
                TensorPrimitives.Multiply(answers[row], discount * (elapsed[row] / total), answers[row]);
                TensorPrimitives.MultiplyAdd(levelShare[row % starts.Rows], step / total, answers[row], answers[row]);
                elapsed[row] = total;
            }
        }
    }

    private void Multiply(DenseMatrix left, DenseMatrix right, DenseMatrix result) =>
        DenseProduct.Multiply(left, right, result, context.Threads, context.CancellationToken);

    private bool HasDecayed()
    {
        for (int row = 0; row < answers.Rows; row++)
        {
            for (int state = 0; state < answers.Columns; state++)
            {
                double value = answers[row][state];
                if (
                    value > Rounding.Negligible * DenseMatrix.One
                    && value < HarmlessDecay * peaks[row % starts.Rows][state]
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    private Solution[] Solutions()
    {
        int squarings = ladder.Exponent - PowerLadder.FirstExponent(problem);
        double root = Math.Sqrt(answers.Columns);
        double roundings =
            6
            + root
            + (0.5 * products)
            + (problem.Accumulate ? 2 * Math.Sqrt(squarings) : 0)
            + (ladder.Current.Low is null ? 4 * root * (squarings + PowerLadder.Terms) : 0);
        var accuracy = new Accuracy(SolverMethod.Squaring, roundings * Rounding.Unit, isProven: false, squarings);
        bool sumsToOne = !problem.Accumulate || problem.DiscountRate == 0;
        if (sumsToOne)
        {
            answers.NormalizeRows();
        }

        var solutions = new Solution[answers.Rows];
        for (int row = 0; row < solutions.Length; row++)
        {
            var scale = new ExtendedRange(problem.Accumulate ? HorizonOf(row).Time : 1, -DenseMatrix.ScaleExponent);
            solutions[row] = new(Array.ConvertAll(answers[row].ToArray(), value => (double)(scale * value)), accuracy);
        }

        return solutions;
    }
}
