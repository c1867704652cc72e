using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Foundation;

namespace MarkovDsl.Solvers.Varying;

/// <summary>A time at which a term is not where its curve says.</summary>
/// <param name="Term">The term's place in its row.</param>
/// <param name="Before">The last time at which it was.</param>
/// <param name="Time">The time.</param>
/// <param name="Expected">The curve's value.</param>
internal readonly record struct Surprise(int Term, double Before, double Time, double Expected);

/// <summary>
/// Looks for changes in the rates that are too brief for a fit to notice, such as one shift a week, by holding each row
/// against its curves on a fine grid. A pulse that is narrower than the grid was found by luck and may have siblings
/// that were not, so the grid is then refined and the work must begin again. Many rows share the readings between
/// them, each on a grid of its own, and a row that has shown a surprise is watched closely from then on.
/// </summary>
/// <param name="reader">Reads the rows.</param>
/// <param name="origin">When the chain starts.</param>
internal sealed class RateSurvey(RowReader reader, double origin)
{
    /// <summary>Grid points in a question's span.</summary>
    public const double Points = 1 << 15;

    /// <summary>No gap is wider than the time since the origin over this, from a small share of the span on.</summary>
    private const double EarlyPoints = 1024;

    private const double EarliestShare = 1e-6;

    private const double MostPoints = 1 << 25;

    /// <summary>A pulse is remembered until this many times its own time has passed, and for so many readings.</summary>
    private const double Memory = 64;

    private const double RememberedReadings = 1 << 20;

    /// <summary>So many pulses may turn up that are too narrow for the finest grid.</summary>
    private const int MostStrays = 8;

    private readonly Dictionary<int, (double Spacing, double LastSeen)> watched = [];
    private int strays;

    /// <summary>The length of the question.</summary>
    public double Span { get; set; }

    /// <summary>How many times as coarse the grid of a row is, unless that is watched.</summary>
    public double Thinning { get; set; } = 1;

    public IEnumerable<int> Watched => watched.Keys;

    /// <summary>Notes that a row is still as irregular as it was.</summary>
    public void Remind(int state, double time)
    {
        if (watched.TryGetValue(state, out var watch))
        {
            watched[state] = (watch.Spacing, Math.Max(watch.LastSeen, time));
        }
    }

    /// <summary>The first surprise in a row that has just been fitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Surprise? Check(int state, CurveFit panel, ReadOnlySpan<FittedTerm> row, CurveTable curves)
    {
        double spacing = Math.Max(SpacingOf(state, panel.Start), 64 * CurveFit.Grain(panel.End));
        double phase = Scatter.Share(state + 1);
        double next = panel.Times[0] + (phase * GapAfter(panel.Times[0], spacing));
        double last = panel.Times[^1];
        Span<double> times = stackalloc double[8];
        for (double before = panel.Start; next < last;)
        {
            double gap = Math.Max(GapAfter(next, spacing), 64 * CurveFit.Grain(next));
            int count = 0;
            for (; count < times.Length && next < last; count++, next += gap)
            {
                times[count] = next;
            }

            reader.Read(state, times[..count]);
            var x = panel.PositionsOf(Vector512.Create<double>(times));
            if (Compare(state, x, row, curves) is var (term, column, expected))
            {
                return new(term, column == 0 ? before : times[column - 1], times[column], expected);
            }

            before = times[count - 1];
        }

        return null;
    }

    /// <summary>Watches a surprise's row. True if it is a pulse that the grid could have missed, and now cannot.</summary>
    /// <exception cref="SolverException">No grid is fine enough.</exception>
    public bool Refine(int state, Surprise surprise, double panelStart)
    {
        double spacing = SpacingOf(state, panelStart);
        double known = watched.TryGetValue(state, out var watch) ? watch.Spacing : double.PositiveInfinity;
        watched[state] = (known, Math.Max(watch.LastSeen, surprise.Time));
        double height = Math.Abs(reader.Probe(state, surprise.Term, surprise.Time) - surprise.Expected);
        if (!(height > 1e-6 * Math.Abs(surprise.Expected)))
        {
            return false;
        }

        double finest = Math.Max(Span / MostPoints, 64 * CurveFit.Grain(surprise.Time));
        double reach = spacing;
        while (reach > finest / 4 && IsOutside(surprise.Time - reach) && IsOutside(surprise.Time + reach))
        {
            reach /= 2;
        }

        if (reach == spacing)
        {
            return false;
        }

        double finer = Math.Max(finest, 0.47 * reach);
        watched[state] = (Math.Min(known, finer), watched[state].LastSeen);
        if (finer < 0.99 * spacing)
        {
            return true;
        }

        if (reach < finest && ++strays > MostStrays)
        {
            throw new SolverException(
                $"Around time {TextTable.Number(surprise.Time)}, the rates change too briefly and too often for every "
                    + "change to be found. Give their times to WithBreakpoints, or use a mission of constant phases."
            );
        }

        return false;

        bool IsOutside(double time) =>
            time <= origin || Math.Abs(reader.Probe(state, surprise.Term, time) - surprise.Expected) < height / 2;
    }

    /// <summary>
    /// The grid is finer near the origin, where a periodic pulse shows first. Its gaps widen all the way, so it keeps
    /// step with no period.
    /// </summary>
    private double GapAfter(double time, double spacing)
    {
        double early = Thinning * (time - origin + (EarliestShare * Span)) / EarlyPoints;
        return 1 / ((1 / spacing) + (1 / early));
    }

    private double SpacingOf(int state, double time)
    {
        if (watched.Count == 0 || !watched.TryGetValue(state, out var watch))
        {
            return Thinning * Span / Points;
        }

        double remembered = Math.Max(Memory * (watch.LastSeen - origin), RememberedReadings * watch.Spacing);
        bool isForgotten = time - origin > remembered;
        return isForgotten ? Span / Points : Math.Clamp(watch.Spacing, Span / MostPoints, Span / Points);
    }

    /// <summary>The earliest value of the last reading that is off its curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Term, int Column, double Expected)? Compare(
        int state,
        Vector512<double> x,
        ReadOnlySpan<FittedTerm> row,
        CurveTable curves
    )
    {
        (int Term, int Column, double Expected)? earliest = null;
        Span<double> expected = stackalloc double[8];
        for (int term = 0, width = reader.TermsOf(state).Length; term < width; term++)
        {
            var (_, factor, index) = term < row.Length ? row[term] : default;
            var curve = curves[index];
            (Legendre.Evaluate(curve.Series, x) * factor).CopyTo(expected);
            double allowed = curve.Allowed == 0 ? 0 : curve.Allowed * Math.Abs(factor);
            var values = reader.ValuesOf(term);
            for (int column = 0; column < (earliest?.Column ?? values.Length); column++)
            {
                if (values[column] != expected[column] && !(Math.Abs(values[column] - expected[column]) <= allowed))
                {
                    earliest = (term, column, expected[column]);
                }
            }
        }

        return earliest;
    }
}
