using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// Integrates over time figures that are products over independent subsystems, and so do not follow from each one's
/// own totals. The subsystems are carried together from test to test.
/// </summary>
internal sealed class TimeIntegral
{
    /// <summary>The most probabilities that are held at once for the nodes of a quadrature.</summary>
    private const int MostValuesHeld = 1 << 22;

    /// <summary>What it costs, in operations, to find one state's probability at one node.</summary>
    private const double OperationsPerValue = 1000;

    private readonly Combination combination;
    private readonly double discountRate;
    private readonly double steps;
    private readonly double quickest;
    private readonly int statesAtOneTime;
    private readonly WorkMeter meter;
    private readonly Reading sofar;
    private Accuracy carried;
    private double worstStretch;

    /// <param name="combination">The subsystems and conditions.</param>
    /// <param name="start">The distribution of each relevant subsystem at the start, with their accuracy.</param>
    /// <param name="span">About how long it will run.</param>
    /// <param name="discountRate">The rate at which later figures count for less.</param>
    public TimeIntegral(
        Combination combination,
        (double[][] Values, Accuracy Accuracy) start,
        double span,
        double discountRate = 0
    )
    {
        (this.combination, this.discountRate) = (combination, discountRate);
        (Values, carried) = start;
        steps = 2 + combination.Calendar.CountWithin(span);
        quickest = 2 / (combination.FastestRate + discountRate);
        statesAtOneTime = 1 + combination.Relevant.Sum(number => combination.Subsystems[number].Chain.Size);
        meter = new(
            "Following the system from test to test",
            "Try a shorter horizon, or the simulator.",
            combination.Context
        );
        sofar = new(combination.Diagrams.Length);
    }

    /// <summary>The distribution of each relevant subsystem now, after any test of this time.</summary>
    public double[][] Values { get; set; }

    /// <summary>Whether the subsystems without tests stay as they are, as in the long run.</summary>
    public bool UntestedAreSettled { get; init; }

    public Accuracy Accuracy => new(carried.Method, carried.Error + worstStretch, isProven: false, carried.Iterations);

    /// <summary>The relative error left to the quadrature, which is as fine as small chains are promised.</summary>
    private double Tolerance => Math.Clamp(combination.Context.Tolerance / 8, 1e-14, IsSmall ? 1e-11 : 1);

    private bool IsSmall =>
        combination.Relevant.All(number => combination.Subsystems[number].Chain.Size <= SolveContext.SmallChain);

    /// <summary>The totals from time 0, at which <see cref="Values"/> are those before any test.</summary>
    public Reading UpTo(double t)
    {
        var total = MakeTests(0);
        var calendar = combination.Calendar;
        double now = 0;
        if (calendar.Period is { } period && calendar.PeriodicFrom + (2 * period) <= t)
        {
            total.Add(Over(0, calendar.PeriodicFrom, t));
            now = AddPeriods(total, period, t);
        }

        total.Add(Over(now, t, t));
        return total;
    }

    /// <summary>The totals over (from, to], which moves <see cref="Values"/> on to its end.</summary>
    /// <param name="from">The time now.</param>
    /// <param name="to">The time to go to.</param>
    /// <param name="end">The time at which all the work ends, if that is known.</param>
    public Reading Over(double from, double to, double? end = null)
    {
        var total = new Reading(sofar.Conditions);
        foreach (double stop in combination.Calendar.Stops(from, to))
        {
            double weight = Math.Exp(-discountRate * from);
            var (integral, error) = Quadrature.Integrate(
                times => Sample(times, weight),
                stop - from,
                quickest,
                Tolerance,
                sofar
            );
            worstStretch = Math.Max(worstStretch, error);
            sofar.Add(integral);
            total.Add(integral);
            var (values, accuracy) = Solve([stop - from])[0];
            (Values, carried) = (values, carried.Then(accuracy));
            total.Add(MakeTests(stop), Math.Exp(-discountRate * stop));
            meter.Count(0, (long)combination.Calendar.CountWithin(stop), stop / end);
            from = stop;
        }

        return total;
    }

    /// <summary>The largest relative change of any probability, which later steps can only shrink.</summary>
    public double ChangeSince(double[][] before) =>
        combination
            .Relevant.SelectMany(number => before[number].Zip(Values[number]))
            .Select(pair => Math.Abs(pair.First - pair.Second) / Math.Max(pair.First, Rounding.Negligible))
            .Append(0)
            .Max();

    /// <summary>Makes the tests of a time, and gives the failures that they cause.</summary>
    public Reading MakeTests(double time)
    {
        var caused = new Reading(sofar.Conditions);
        if (combination.TestsCanFail)
        {
            caused.Failures = combination.Diagrams[0].FailuresByTests(Values, time);
        }

        Values =
        [
            .. Values.Select(
                (values, number) => values is null ? null! : combination.Evolutions[number].Tested(values, time)
            ),
        ];
        return caused;
    }

    /// <summary>
    /// Adds whole periods, and gives the time after the last. Once a period changes no probability by more than a share d,
    /// the n periods that are left differ from it by at most n d, so they are not followed if that is small enough.
    /// </summary>
    private double AddPeriods(Reading total, double period, double t)
    {
        double origin = combination.Calendar.PeriodicFrom;
        double periods = Math.Floor((t - origin) / period);
        for (double done = 1; done <= periods; done++)
        {
            var before = Values;
            var latest = Over(origin + ((done - 1) * period), origin + (done * period), t);
            total.Add(latest);
            double left = periods - done;
            double drift = ChangeSince(before) * left;
            if (drift <= Tolerance)
            {
                double decay = discountRate * period;
                total.Add(latest, decay == 0 ? left : -NearZero.Expm1(-decay * left) / NearZero.Expm1(decay));
                carried = carried.Then(new(carried.Method, drift, isProven: false, 0));
                break;
            }
        }

        return origin + (periods * period);
    }

    private Reading[] Sample(double[] ascending, double weight)
    {
        List<Reading> readings = [];
        foreach (double[] times in ascending.Chunk(Math.Max(1, MostValuesHeld / statesAtOneTime)))
        {
            meter.Count(OperationsPerValue * statesAtOneTime * times.Length, readings.Count, null);
            foreach (var (time, (values, accuracy)) in times.Zip(Solve(times)))
            {
                worstStretch = Math.Max(worstStretch, accuracy.Error);
                readings.Add(combination.Read(values).Times(weight * Math.Exp(-discountRate * time)));
            }
        }

        return [.. readings];
    }

    private (double[][] Values, Accuracy Accuracy)[] Solve(double[] ascending) =>
        combination.SolveEach(
            ascending.Length,
            (number, share) =>
            {
                var evolution = combination.Evolutions[number];
                if (UntestedAreSettled && !evolution.HasTests)
                {
                    var same = new Solution(Values[number], new(carried.Method, 0, isProven: false, 0));
                    return [.. Enumerable.Repeat(same, ascending.Length)];
                }

                return evolution.After(Values[number], ascending, share);
            },
            steps
        );
}
