using System.Numerics.Tensors;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient;

/// <summary>
/// The adaptive Runge-Kutta-Fehlberg 4(5) method (Fehlberg, 1969) on x' = x Q, with the occupancy integrated alongside.
/// Each step's error is held relative to each entry, above a floor. A transition matrix has no negative entry, so such
/// errors do not grow, and their sum estimates the error of every figure.
/// </summary>
internal sealed class RungeKuttaFehlberg
{
    public static readonly double[][] Stages =
    [
        [],
        [1.0 / 4],
        [3.0 / 32, 9.0 / 32],
        [1932.0 / 2197, -7200.0 / 2197, 7296.0 / 2197],
        [439.0 / 216, -8, 3680.0 / 513, -845.0 / 4104],
        [-8.0 / 27, 2, -3544.0 / 2565, 1859.0 / 4104, -11.0 / 40],
    ];

    public static readonly double[] FifthOrder = [16.0 / 135, 0, 6656.0 / 12825, 28561.0 / 56430, -9.0 / 50, 2.0 / 55];
    public static readonly double[] FourthOrder = [25.0 / 216, 0, 1408.0 / 2565, 2197.0 / 4104, -1.0 / 5, 0];

    private const string Stage = "Runge-Kutta-Fehlberg";
    private const string Advice =
        "The method is explicit, so its steps must be shorter than the fastest stay. Use SolverMethod.Automatic.";

    private readonly TransientProblem problem;
    private readonly int size;
    private readonly double[][] slopes;
    private readonly double[] current,
        trial;

    private RungeKuttaFehlberg(TransientProblem problem)
    {
        (this.problem, size) = (problem, problem.Rates.Size);
        int length = problem.Accumulate ? 2 * size : size;
        slopes = Array.ConvertAll(Stages, _ => new double[length]);
        (current, trial) = (new double[length], new double[length]);
        problem.Start.CopyTo(current, 0);
    }

    public static Solution[] Solve(TransientProblem problem, SolveContext context)
    {
        double leastSteps = problem.Rates.ExitRates.Max() * problem.Horizons[^1].Time;
        if (problem.IsDiscrete)
        {
            throw new SolverException(
                "Runge-Kutta-Fehlberg solves differential equations, and a discrete chain has none. Use another Method."
            );
        }

        if (leastSteps * Rounding.Unit > context.Tolerance)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"{Stage} would need {leastSteps:0.0e+0} steps, whose rounding alone exceeds the tolerance. {Advice}"
                )
            );
        }

        double operations = leastSteps * StepOperations(problem);
        if (operations > WorkMeter.MostOperations)
        {
            throw WorkMeter.TooLong(Stage, operations, Advice);
        }

        problem.RequireRoom(copies: 2);
        double floor = 1e-6 / problem.Rates.Size,
            local = context.Tolerance / 1000;
        for (int attempt = 1; ; attempt++)
        {
            var (solutions, least) = new RungeKuttaFehlberg(problem).Run(
                Math.Max(local, Rounding.Unit),
                floor,
                context
            );
            double error = solutions.Max(solution => solution.Accuracy.Error);
            if (error <= context.Tolerance || attempt == 4)
            {
                return solutions;
            }

            if (floor * problem.Rates.Size > least)
            {
                floor = Math.Max(least, Rounding.Negligible) / (10 * problem.Rates.Size);
            }
            else
            {
                local *= Math.Pow(context.Tolerance / error / 2, 1.25);
            }
        }
    }

    private static double StepOperations(TransientProblem problem) =>
        500 + (20.0 * (problem.Rates.EntryCount + problem.Rates.Size));

    private (Solution[] Solutions, double LeastFigure) Run(double local, double floor, SolveContext context)
    {
        var meter = new WorkMeter(Stage, Advice, context);
        double last = problem.Horizons[^1].Time,
            longest = 1 / Math.Max(problem.Rates.ExitRates.Max(), problem.DiscountRate);
        double stride = Math.Min(longest, last) / 100,
            total = 0,
            least = 1;
        Sum time = default;
        long steps = 0;
        var solutions = Array.ConvertAll(problem.Horizons, horizon =>
        {
            while (time.Value < horizon.Time)
            {
                double left = horizon.Time - time.Value;
                meter.Count(StepOperations(problem), steps, time.Value / last);
                double length = Math.Min(Math.Min(stride, longest), left),
                    error = Try(time.Value, length, floor, last);
                stride = length * Math.Clamp(0.9 * Math.Pow(local / error, 0.2), 0.1, 4);
                if (error <= local)
                {
                    trial.CopyTo(current, 0);
                    total += error + Rounding.Unit;
                    steps++;
                    time.Add(length);
                    time = length == left ? new(horizon.Time, 0) : time;
                }
            }

            double[] values = [.. current[^size..].Select(value => Math.Max(0, value))];
            double figure = horizon.Time == 0 ? 1 : problem.LeastFigure(values) / (problem.Accumulate ? last : 1);
            least = Math.Min(least, figure);
            double estimate = (total * (1 + (floor * size / Math.Max(figure, double.Epsilon)))) + (4 * Rounding.Unit);
            return new Solution(
                values,
                new(SolverMethod.RungeKuttaFehlberg, Math.Min(estimate, 1), isProven: false, steps)
            );
        });
        return (solutions, least);
    }

    /// <summary>Writes the fifth-order result as the trial, and gives its largest relative distance from the fourth's.</summary>
    private double Try(double time, double length, double floor, double last)
    {
        for (int stage = 0; stage < Stages.Length; stage++)
        {
            Combine(Stages[stage], length);
            problem.Rates.Derivative(trial, slopes[stage]);
            double weight = Math.Exp(-problem.DiscountRate * (time + (length * Stages[stage].Sum())));
            TensorPrimitives.Multiply(trial.AsSpan(0, trial.Length - size), weight, slopes[stage].AsSpan(size));
        }

        Combine(FifthOrder, length);
        double error = 0;
        for (int i = 0; i < trial.Length; i++)
        {
            double difference = 0;
            for (int stage = 0; stage < Stages.Length; stage++)
            {
                difference += (FifthOrder[stage] - FourthOrder[stage]) * slopes[stage][i];
            }

            error = Math.Max(
                error,
                Math.Abs(length * difference) / (Math.Abs(trial[i]) + (i < size ? floor : floor * last))
            );
        }

        return error;
    }

    private void Combine(double[] weights, double length)
    {
        Array.Clear(trial);
        for (int stage = 0; stage < weights.Length; stage++)
        {
            TensorPrimitives.MultiplyAdd(slopes[stage], length * weights[stage], trial, trial);
        }

        TensorPrimitives.Add(trial, current, trial);
    }
}
