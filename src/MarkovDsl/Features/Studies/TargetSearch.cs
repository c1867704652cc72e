using MarkovDsl.Features.Parameters;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;
using MathNet.Numerics.RootFinding;

namespace MarkovDsl.Features.Studies;

/// <summary>Finds where a figure crosses a target: by Brent's method, or among whole numbers.</summary>
internal sealed class TargetSearch<TModel, TChain>(
    ModelFamily<TModel, TChain> family,
    ModelParameter parameter,
    Func<TChain, double> figure,
    double target,
    SolveContext context
)
{
    /// <summary>So many whole numbers are tried in turn, which finds the least even if the figure turns back.</summary>
    private const int MostTriedInTurn = 64;

    /// <summary>Enough to halve any range of doubles down to its last digit.</summary>
    private const int MostIterations = 5000;

    private readonly ParameterSelection selection = new(parameter);
    private readonly KnownStates known = new();
    private readonly Dictionary<double, double> figures = [];

    public double Between(double low, double high)
    {
        int side = SideAt(low);
        if (side == 0)
        {
            return low;
        }

        if (SideAt(high) == side)
        {
            throw new SolverException(
                $"The figure does not cross {TextTable.Number(target)}: it is {Describe(low)}, and {Describe(high)}."
            );
        }

        return parameter.Kind == ParameterKind.Whole ? LeastWhole(low, high, side) : Root(low, high, side);
    }

    private double LeastWhole(double low, double high, int side)
    {
        while (high - low > MostTriedInTurn)
        {
            double middle = Math.Floor(low + ((high - low) / 2));
            if (middle == low || middle == high)
            {
                return high;
            }

            (low, high) = SideAt(middle) == side ? (middle, high) : (low, middle);
        }

        return Enumerable.Range(1, (int)(high - low)).Select(step => low + step).First(value => SideAt(value) != side);
    }

    private double Root(double low, double high, int side)
    {
        // Misses are scaled and compressed, so that neither a tiny figure nor a huge one upsets the interpolation.
        double scale = target != 0 ? Math.Abs(target) : Math.Min(Math.Abs(FigureAt(low)), Math.Abs(FigureAt(high)));
        scale = double.IsNormal(scale) ? scale : 1;
        double Miss(double value) =>
            Math.Asinh(Math.Clamp((FigureAt(parameter.Nearest(value)) - target) / scale, -1e300, 1e300));

        Brent.TryFindRoot(Miss, low, high, accuracy: 1e-300, MostIterations, out _);
        double after = figures.Keys.Where(value => SideAt(value) != side).Min();
        double before = figures.Keys.Where(value => value < after).Max();
        double best = figures.Keys.MinBy(value => Math.Abs(Miss(value)));

        // MathNet stops at any step below 1e-15, which is early for a small root. Bisection goes on from there.
        while (Math.Abs(Miss(best)) > 1e-13)
        {
            double middle = parameter.Nearest(before + ((after - before) / 2));
            if (middle <= before || middle >= after)
            {
                break;
            }

            (before, after) = SideAt(middle) == side ? (middle, after) : (before, middle);
            best = Math.Abs(Miss(middle)) < Math.Abs(Miss(best)) ? middle : best;
        }

        return Math.Abs(Miss(best)) <= 1e-6
            ? best
            : throw new SolverException(
                $"The figure jumps over {TextTable.Number(target)}: it is {Describe(before)}, and {Describe(after)}."
            );
    }

    private int SideAt(double value) => Math.Sign(FigureAt(value) - target);

    private string Describe(double value) => $"{TextTable.Number(FigureAt(value))} at {parameter.Describe(value)}";

    private double FigureAt(double value)
    {
        if (figures.TryGetValue(value, out double found))
        {
            return found;
        }

        context.Report("Searching for the target", figures.Count);
        try
        {
            var chain = ModelFamily<TModel, TChain>.Build(family.With(selection, [value]), known, context);
            figures[value] = Variants<TModel, TChain>.Checked(figure(chain), mayBeInfinite: true);
            return figures[value];
        }
        catch (Exception error) when (Variants<TModel, TChain>.IsFault(error))
        {
            throw Variants<TModel, TChain>.Failed($"The model with {parameter.Describe(value)}", error);
        }
    }
}
