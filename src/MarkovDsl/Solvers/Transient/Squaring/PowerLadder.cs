using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient.Squaring;

/// <summary>
/// The transition matrices P(h), P(2h), P(4h) and so on, for h a power of two. In continuous time P(h) comes from the
/// series of exp(A) with A = h Q + lambda I, which has no negative entry, so nothing cancels. Each row is divided by
/// its sum after every squaring; that restores what the diagonal cannot hold, such as 1 - 1e-20.
/// </summary>
internal sealed class PowerLadder
{
    /// <summary>The last power of A in the series.</summary>
    public const int Terms = 9;

    /// <summary>
    /// h is short enough for a path to expect at most 2^-6 jumps in it, even a path through every state. The series
    /// then leaves out under 1e-17 of any entry's final value, however far away its state is.
    /// </summary>
    private const int SpareHalvings = 6;

    private readonly SolveContext context;
    private DenseMatrix spare;

    public PowerLadder(TransientProblem problem, bool precise, SolveContext context)
    {
        this.context = context;
        var moves = problem.Rates;
        Exponent = FirstExponent(problem);
        Shift = problem.IsDiscrete
            ? 0
            : Math.ScaleB(2, Math.ILogB(Math.Max(moves.ExitRates.Max(), double.Epsilon)) + Exponent);
        FirstStep = new(moves.Size, moves.Size, precise)
        {
            IsSparse = !problem.IsDiscrete && 16.0 * moves.EntryCount < (double)moves.Size * moves.Size,
        };
        spare = new(moves.Size, moves.Size, precise);
        for (int state = 0; state < moves.Size; state++)
        {
            FirstStep.Add(state, state, (problem.Stay?[state] ?? Shift) * DenseMatrix.One);
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                double entry = Math.ScaleB(moves.Rates[k], Exponent + DenseMatrix.ScaleExponent);
                FirstStep.Add(state, moves.Columns[k], entry);
                FirstStep.Add(state, state, problem.IsDiscrete ? 0 : -entry);
            }
        }

        Current = problem.IsDiscrete ? FirstStep : SumSeries(precise);
        Current.NormalizeRows();
    }

    /// <summary>A, in continuous time.</summary>
    public DenseMatrix FirstStep { get; }

    /// <summary>lambda.</summary>
    public double Shift { get; }

    /// <summary>P(2^<see cref="Exponent"/>).</summary>
    public DenseMatrix Current { get; private set; }

    public int Exponent { get; private set; }

    /// <summary>The base-2 logarithm of h.</summary>
    public static int FirstExponent(TransientProblem problem)
    {
        if (problem.IsDiscrete)
        {
            return 0;
        }

        double shortest = problem.Horizons.FirstOrDefault(horizon => horizon.Time > 0, Horizon.OfTime(1)).Time;
        double fastest = Math.Max(Math.Max(problem.Rates.ExitRates.Max(), problem.DiscountRate), double.Epsilon);
        int forPaths = Math.ILogB(shortest) - Math.ILogB(problem.Rates.Size) - 1;
        return Math.Max(Math.Min(forPaths, -Math.ILogB(fastest) - 1) - SpareHalvings, Math.ILogB(double.Epsilon));
    }

    /// <summary>True if the binary digit for 2^<paramref name="exponent"/> is set in the horizon.</summary>
    public static bool HasDigit(Horizon horizon, int exponent) =>
        horizon.Steps > 0
            ? exponent < 63 && ((horizon.Steps >> exponent) & 1) == 1
            : Math.Floor(Math.ScaleB(horizon.Time, -exponent)) % 2 == 1;

    public void Square()
    {
        DenseProduct.Multiply(Current, Current, spare, context.Threads, context.CancellationToken);
        (Current, spare) = (spare, Current);
        Current.NormalizeRows();
        Exponent++;
    }

    /// <summary>Horner's rule for Terms! exp(A), whose coefficients are whole numbers and so exact.</summary>
    private DenseMatrix SumSeries(bool precise)
    {
        var sum = new DenseMatrix(spare.Rows, spare.Columns, precise);
        double coefficient = 1;
        for (int power = Terms; power >= 0; coefficient *= power--)
        {
            if (power < Terms)
            {
                DenseProduct.Multiply(FirstStep, sum, spare, context.Threads, context.CancellationToken);
                (sum, spare) = (spare, sum);
            }

            for (int state = 0; state < sum.Rows; state++)
            {
                sum.Add(state, state, coefficient * DenseMatrix.One);
            }
        }

        return sum;
    }
}
