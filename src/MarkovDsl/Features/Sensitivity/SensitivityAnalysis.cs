using System.ComponentModel;
using MarkovDsl.Features.Simulation;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.CompilerServices;

/// <summary>
/// For generated code: derivatives by difference quotients over ever shorter steps, extrapolated to a step of 0
/// (Ridders, 1982). Figures keep their relative accuracy however small they are, and so do their quotients.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SensitivityAnalysis
{
    private const int MostHalvings = 160;

    /// <summary>Finds the effect of each parameter.</summary>
    /// <typeparam name="TChain">The type of the model's chain.</typeparam>
    /// <param name="figure">Computes the figure.</param>
    /// <param name="build">Builds the chain with the named parameter changed or, for null, of the model itself.</param>
    /// <param name="parameters">The numeric parameters.</param>
    /// <param name="options">Where progress goes; null for nowhere.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Effects Run<TChain>(
        Func<TChain, double> figure,
        Func<string?, double, TChain> build,
        VariedParameter[] parameters,
        SolverOptions? options,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        var context = new SolveContext(options, cancellationToken);
        double centre = figure(build(null, 0));
        if (!double.IsFinite(centre))
        {
            throw new SolverException($"The figure is {TextTable.Number(centre)}, so it has no derivative.");
        }

        if (!(Math.Abs(figure(build(string.Empty, 0)) - centre) <= 1e-9 * Math.Abs(centre)))
        {
            throw new ModelException(
                "The model's constructor and settable properties do not give the same figure again, so it cannot be varied. "
                    + "It may be of a derived class, hold a value that 'with' left stale, or be asked for a random figure."
            );
        }

        return new(
            centre,
            [
                .. parameters.Select(
                    (parameter, index) =>
                    {
                        context.Report("Varying parameters", index, (double)index / parameters.Length);
                        return Differentiate(parameter, centre, value => figure(build(parameter.Name, value)));
                    }
                ),
            ]
        );
    }

    private static Effect Differentiate(VariedParameter parameter, double centre, Func<double, double> figure)
    {
        double x = parameter.Value,
            step = x == 0 ? 1 : Math.ScaleB(1, Math.ILogB(x) - 2);
        step = parameter.IsInteger && step < 16 ? 1 : step;
        var (central, oneSided) = (new Tableau(), new Tableau());
        (double Value, double Error, double Relative) best = (0, double.PositiveInfinity, double.PositiveInfinity);
        for (int level = 0, sinceBest = 0, flat = 0; level < MostHalvings && double.IsFinite(x); level++, step /= 2)
        {
            var (above, below) = (Sample(step), Sample(-step));
            if (
                parameter.IsInteger
                    ? step < 1
                    : x + step == x
                        || (level > 8 && above is null && below is null && x != 0 && step < 1e-13 * Math.Abs(x))
            )
            {
                break;
            }

            var (high, low) = (above ?? (x, centre), below ?? (x, centre));
            if (high.At == low.At)
            {
                continue;
            }

            double width = high.At - low.At,
                slope = (high.Figure - low.Figure) / width,
                noise = 16 * Rounding.Unit * Math.Abs(centre) / width;
            flat =
                Math.Max(Math.Abs(high.Figure - centre), Math.Abs(low.Figure - centre))
                <= 64 * Rounding.Unit * Math.Abs(centre)
                    ? flat + 1
                    : -MostHalvings;
            var (value, error) =
                above is not null && below is not null
                    ? central.Add(width * width, slope)
                    : oneSided.Add(above is null ? -width : width, slope);
            error = Math.Max(error, noise);
            if (flat >= 2 || (parameter.IsInteger && level == 0 && step == 1))
            {
                return new(parameter.Name, x, centre, flat > 0 ? 0 : slope, noise);
            }

            // A derivative of 0 has no relative error, so it is measured against a millionth of an elasticity too.
            double size = Math.Abs(value) + (x == 0 ? 0 : 1e-6 * Math.Abs(centre / x)),
                relative = error == 0 ? 0 : error / size;
            (best, sinceBest) = relative < best.Relative ? ((value, error, relative), 0) : (best, sinceBest + 1);
            if (best.Relative <= 1e-9 || (best.Relative <= 1e-6 && sinceBest >= 2) || noise > 4 * best.Relative * size)
            {
                break;
            }
        }

        bool isKnown =
            best.Relative <= 1e-6
            || (parameter.IsInteger && double.IsFinite(best.Error))
            || best.Error * (x == 0 ? 1 : Math.Abs(x)) <= 1e-9 * Math.Abs(centre);
        return new(
            parameter.Name,
            x,
            centre,
            isKnown
                ? Math.Abs(best.Value) <= best.Error
                    ? 0
                    : best.Value
                : null,
            best.Error
        );

        // A value that the model refuses, in whatever way, lies outside the parameter's range.
        (double At, double Figure)? Sample(double offset)
        {
            try
            {
                double at = parameter.Nearest(x + offset);
                return at != x && figure(at) is var result && double.IsFinite(result) ? (at, result) : null;
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
            {
                return null;
            }
        }
    }

    /// <summary>Neville's scheme for the value at 0 of a polynomial through the latest few points.</summary>
    private sealed class Tableau
    {
        private const int MostPoints = 7;

        private readonly List<double> nodes = [];
        private double[] row = [];

        /// <summary>Adds a point, and gives the extrapolation that differs least from its neighbours in the table.</summary>
        public (double Value, double Error) Add(double node, double value)
        {
            nodes.Add(node);
            var next = new double[Math.Min(row.Length + 1, MostPoints)];
            next[0] = value;
            (double Value, double Error) best = (value, double.PositiveInfinity);
            for (int k = 1; k < next.Length; k++)
            {
                next[k] = next[k - 1] + ((next[k - 1] - row[k - 1]) * node / (nodes[^(k + 1)] - node));
                double error = Math.Max(Math.Abs(next[k] - next[k - 1]), Math.Abs(next[k] - row[k - 1]));
                best = error < best.Error ? (next[k], error) : best;
            }

            row = next;
            return best;
        }
    }
}
