using MarkovDsl.Features.Parameters;

namespace MarkovDsl.Features.Sensitivity;

/// <summary>
/// Differentiates a figure by one parameter. The same readings give three tables: of the quotients to the left, to the
/// right and across. The sides show a kink or a jump, which the quotient across would hide in a mean.
/// </summary>
/// <param name="parameter">The parameter.</param>
/// <param name="centre">The figure at the parameter's own value.</param>
/// <param name="read">The figure at another value; null if the model refuses that.</param>
internal sealed class Differences(ModelParameter parameter, Reading centre, Func<double, Reading?> read)
{
    private const int MostHalvings = 160;

    /// <summary>The first step, relative to the value. It is no round number, so that no period divides it.</summary>
    private const double FirstStep = 0.2357022603955158;

    /// <summary>The slope at which the elasticity is 1 or, at 0, at which one unit doubles the figure.</summary>
    private double UnitSlope => Math.Abs(centre.Value) / Scale;

    private double Scale => parameter.Value == 0 ? 1 : Math.Abs(parameter.Value);

    public Slopes Find()
    {
        if (!double.IsFinite(parameter.Value))
        {
            return default;
        }

        return parameter.Kind == ParameterKind.Whole ? ToNeighbours() : ToTheLimit();
    }

    private Slopes ToNeighbours()
    {
        var (fewer, more) = (Read(-1), Read(1));
        var (below, above) = (fewer?.From(centre, -1), more?.From(centre, 1));
        var across = fewer is null ? null : more?.From(fewer.Value, 2);
        return new(below?.Rounded, above?.Rounded, (across ?? above ?? below)?.Rounded);
    }

    private Slopes ToTheLimit()
    {
        double negligible = parameter.Value == 0 ? 0 : 1e-6 * UnitSlope;
        var (left, right, across) = (
            new RiddersTable(negligible),
            new RiddersTable(negligible),
            new RiddersTable(negligible)
        );
        foreach (double step in Steps())
        {
            var (below, above) = (AllowingForLostDigits(Read(-step)), AllowingForLostDigits(Read(step)));
            if (below is { } low)
            {
                left.Add(step, low.From(centre, -step));
            }

            if (above is { } high)
            {
                right.Add(step, high.From(centre, step));
            }

            if (below is not null && above is not null)
            {
                across.Add(step * step, above.Value.From(below.Value, 2 * step));
            }

            if (AreEnough(left, right, across))
            {
                break;
            }
        }

        var sides = new Slopes(Trusted(left), Trusted(right), null);
        bool isBroken = new[] { left, right }.Any(side => !side.IsEmpty && !side.HasConverged);
        if (isBroken || sides.IsKink)
        {
            return sides;
        }

        return sides with
        {
            Both = new[] { Trusted(across), sides.Below, sides.Above }.MinBy(slope => slope?.Error),
        };
    }

    private static bool AreEnough(RiddersTable left, RiddersTable right, RiddersTable across)
    {
        // A side that has no reading when the other is finished lies beyond the edge of the parameter's range.
        if (left.IsEmpty || right.IsEmpty)
        {
            return left.IsFinished || right.IsFinished;
        }

        bool sidesAgree =
            Math.Max(left.RelativeError, right.RelativeError) <= 1e-7 && !left.Best.DiffersFrom(right.Best);
        return (left.IsFinished && right.IsFinished) || (across.IsFinished && sidesAgree);
    }

    /// <summary>Halving steps, each of which the parameter's type can take exactly in both directions.</summary>
    private IEnumerable<double> Steps()
    {
        double size = Math.Abs(parameter.Value);
        double previous = double.PositiveInfinity;
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double wanted = size + Math.ScaleB(FirstStep * Scale, -halvings);
            if (!parameter.CanHold(wanted))
            {
                continue;
            }

            double step = parameter.Nearest(wanted) - size;
            if (step <= 1e-13 * size || step >= previous)
            {
                yield break;
            }

            previous = step;
            yield return step;
        }
    }

    private Reading? Read(double offset)
    {
        double value = parameter.Value + offset;
        return value != parameter.Value && parameter.CanHold(value) ? read(parameter.Nearest(value)) : null;
    }

    /// <summary>
    /// A figure such as 1 - Availability moves in stairs far coarser than its own last digit, and would look flat over a
    /// short step. It shows by ending in about as many zero bits at both values.
    /// </summary>
    private Reading? AllowingForLostDigits(Reading? other)
    {
        if (other is not { } reading || reading.Value == centre.Value)
        {
            return other;
        }

        var (here, there) = (LowestBit(centre.Value), LowestBit(reading.Value));
        bool isStair = here <= Math.Abs(centre.Value) / 64 && there >= here / 1024;
        return isStair ? reading with { Noise = Math.Max(reading.Noise, 2 * Math.Min(here, there)) } : reading;

        static double LowestBit(double value)
        {
            int zeros = (int)Math.Min(52, long.TrailingZeroCount(BitConverter.DoubleToInt64Bits(value)));
            return value == 0 ? 0 : Math.ScaleB(1, Math.ILogB(value) - 52 + zeros);
        }
    }

    /// <summary>A table's slope, if it has six digits or its elasticity is as sure as the figure's noise allows.</summary>
    private Slope? Trusted(RiddersTable table)
    {
        double noise = centre.Value == 0 ? 0 : centre.Noise / Math.Abs(centre.Value);
        double allowed = Math.Clamp(1e4 * noise, 1e-9, 1e-3) * UnitSlope;
        return table.RelativeError <= 1e-6 || (table.HasConverged && table.Best.Error <= allowed)
            ? table.Best.Rounded
            : null;
    }
}
