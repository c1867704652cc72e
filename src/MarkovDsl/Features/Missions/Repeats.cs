using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Missions;

/// <summary>
/// Follows a mission pass by pass, where it has no matrix. With constant rates a twin can be carried along from a
/// scattered start. Once the two have the same shape, lose the same share h to failure in a pass and have the same
/// figures, the start is forgotten, even in a chain that nearly splits: n passes later the mass is (1 - h)^n times
/// as large, and of the same shape.
/// </summary>
/// <param name="solver">Carries mass through a pass.</param>
/// <param name="start">The mass at the start of pass 1.</param>
internal sealed class Repeats(PassSolver solver, MissionMass start)
{
    private MissionMass? twin;

    /// <summary>The pass that comes next.</summary>
    public long Next { get; private set; } = 1;

    /// <summary>The mass at its start.</summary>
    public MissionMass Mass { get; private set; } = start;

    /// <summary>h, once the start is forgotten.</summary>
    public double? SettledLoss { get; private set; }

    /// <summary>Whether each pass is averaged with its start, which has the same long run and no period.</summary>
    public bool Averages { get; set; }

    /// <summary>A mass of 1 in uneven parts, so that no symmetry of the model makes it agree with another.</summary>
    public static MissionMass Scattered(bool[] states, int seed)
    {
        var random = new SeededRandom();
        random.Reset(seed, 0);
        var weights = Array.ConvertAll(states, isHeld => isHeld ? Math.Pow(0.1 + random.NextDouble(), 4) : 0);
        double total = Sum.Of(weights);
        return MissionMass.Of(Array.ConvertAll(weights, weight => weight == 0 ? 0 : weight / total));
    }

    public void StartTwin(bool[] states) => twin = Scattered(states, seed: 0);

    public void Step(MissionTally? tally = null)
    {
        var before = Mass;
        var after = solver.Through(Next, before with { Failed = 0, Watched = twin is null ? null : [] }, tally);
        Mass = Blended(before, after) with { Failed = before.Failed + after.Failed, Watched = null };
        if (twin is { } twinBefore)
        {
            var twinAfter = solver.Through(Next, MissionMass.Of(Shape(twinBefore)) with { Watched = [] });
            twin = Blended(twinBefore, twinAfter);
            Compare(before, after, twinAfter);
        }

        Next++;
    }

    /// <summary>Goes on to the start of a pass, at once if the start is forgotten.</summary>
    public MissionMass SkipTo(long pass, long last)
    {
        while (Next < pass && SettledLoss is null)
        {
            Step();
            solver.Budget.Require(Mass.Accuracy);
            solver.Budget.Count(Next, twin is null ? (double)Next / last : null);
        }

        if (Next == pass)
        {
            return Mass;
        }

        double logKept = (pass - Next) * NearZero.Log1p(-SettledLoss!.Value);
        return Scaled(Math.Exp(logKept)) with { Failed = Mass.Failed - (Mass.Total * NearZero.Expm1(logKept)) };
    }

    public MissionMass Scaled(double factor) =>
        Mass with
        {
            Values = Array.ConvertAll(Mass.Values, value => value * factor),
        };

    private static double[] Shape(MissionMass mass)
    {
        double total = mass.Total;
        return total > 0 ? Array.ConvertAll(mass.Values, value => value / total) : mass.Values;
    }

    private static double Distance(double[] first, double[] second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Sum();

    private static double RelativeGap(double first, double second) =>
        Math.Max(first, second) < Rounding.Negligible ? 0 : Math.Abs(first - second) / Math.Max(first, second);

    private MissionMass Blended(MissionMass before, MissionMass after) =>
        Averages ? after with { Values = [.. before.Values.Zip(after.Values, (a, b) => (a + b) / 2)] } : after;

    private void Compare(MissionMass before, MissionMass after, MissionMass twinAfter)
    {
        double alive = before.Total;
        if (after.Total == 0)
        {
            SettledLoss = 1;
            return;
        }

        var shape = Shape(after);
        double loss = after.Failed / alive;
        double[] gaps =
        [
            Distance(shape, Shape(twinAfter)),
            Distance(shape, Shape(before)),
            RelativeGap(loss, twinAfter.Failed),
            .. after.Watched!.Zip(twinAfter.Watched!, (own, twins) => RelativeGap(own / alive, twins)),
        ];

        // The twin may have begun with only a small part of the slowest mode, so the gap is taken ten times.
        double error = 10 * gaps.Max();
        if (error <= solver.Budget.Context.Tolerance / 4)
        {
            SettledLoss = Math.Min(1, loss);
            Mass = Mass with { Accuracy = Mass.Accuracy.Then(new(Mass.Accuracy.Method, error, isProven: false, 0)) };
        }
    }
}
