using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Missions;

/// <summary>A mission time as the number of a pass, from 0, and the time since that pass began.</summary>
internal readonly record struct Moment(long Pass, double Elapsed);

/// <summary>When each pass of a mission runs. The moment at which one ends belongs to it, and not to the next.</summary>
/// <param name="First">Pass 0.</param>
/// <param name="Repeated">Every later pass.</param>
internal sealed record Timetable(Pass First, Pass Repeated)
{
    /// <summary>A time that was summed from many durations misses a phase's end by up to this share of itself.</summary>
    private const double Drift = 1e-13;

    /// <summary>But no time is moved by more than this share of a pass, unless a double cannot tell the difference.</summary>
    private const double FarthestMove = 1e-9;

    public bool IsDiscrete => First.Stages[0].Core.IsDiscrete;

    public Pass this[long pass] => pass == 0 ? First : Repeated;

    public Timetable With(Func<Stage, Stage> change)
    {
        var repeated = Repeated.With(change);
        return new(First == Repeated ? repeated : First.With(change), repeated);
    }

    /// <summary>The mission time at which a pass begins.</summary>
    public double Begin(long pass) => pass == 0 ? 0 : Math.FusedMultiplyAdd(pass - 1, Repeated.Length, First.Length);

    /// <summary>The moment of a time. One within rounding of a phase's end is that end.</summary>
    public Moment Find(double t)
    {
        RequireTimeToPass();
        double slack = Math.Clamp(FarthestMove * Repeated.Length, 4 * Rounding.Unit * t, Drift * t);
        if (IsDiscrete)
        {
            slack = 0;
        }

        if (t <= First.Length + slack)
        {
            return new(0, Snapped(First, t, slack));
        }

        double later = First == Repeated ? t : t - First.Length;
        double rest = later % Repeated.Length;
        double whole = Math.Round((later - rest) / Repeated.Length) + (First == Repeated ? 0 : 1);
        if (whole > 1L << 53)
        {
            throw new ArgumentOutOfRangeException(
                nameof(t),
                t,
                "The time is too long beside the mission to tell which phase it is in."
            );
        }

        return rest <= slack
            ? new((long)whole - 1, this[(long)whole - 1].Length)
            : new((long)whole, Snapped(Repeated, rest, slack));
    }

    public void RequireTimeToPass()
    {
        if (Repeated.Length == 0)
        {
            throw new ModelException(
                "The mission takes no time, so it would repeat without end. Give a phase a duration."
            );
        }
    }

    private static double Snapped(Pass pass, double elapsed, double slack)
    {
        double nearest = pass.Legs.MinBy(leg => Math.Abs(leg.End - elapsed))!.End;
        return Math.Abs(nearest - elapsed) <= slack ? nearest : Math.Min(elapsed, pass.Length);
    }
}
