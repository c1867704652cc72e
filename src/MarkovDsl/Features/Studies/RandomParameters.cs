using MarkovDsl.Features.Parameters;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Sampling;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Features.Studies;

/// <summary>Parameters that are drawn together, and how.</summary>
/// <param name="Parameters">The parameters.</param>
/// <param name="Distribution">What is sampled. Its own random source is set aside meanwhile, and put back.</param>
/// <param name="Sample">Draws once: a value for each parameter, and perhaps more.</param>
internal sealed record RandomParameters(ModelParameter[] Parameters, IDistribution Distribution, Func<double[]> Sample)
{
    /// <summary>
    /// The draws of each parameter. They come from a stream that only the seed and the first parameter's name decide,
    /// so they stay the same when other parameters are added or more draws are asked for.
    /// </summary>
    public double[][] Draw(int count, long seed, SolveContext context)
    {
        var random = new SeededRandom();
        random.Reset(seed, Parameters[0].Name.Aggregate(0L, (hash, letter) => unchecked((hash * 1_000_003) + letter)));
        var columns = Array.ConvertAll(Parameters, _ => new double[count]);
        lock (Distribution)
        {
            var own = Distribution.RandomSource;
            Distribution.RandomSource = random;
            try
            {
                for (int draw = 0; draw < count; draw++)
                {
                    context.CancellationToken.ThrowIfCancellationRequested();
                    double[] values = Sample();
                    for (int i = 0; i < columns.Length; i++)
                    {
                        columns[i][draw] = Held(Parameters[i], values[i], draw);
                    }
                }
            }
            finally
            {
                Distribution.RandomSource = own;
            }
        }

        return columns;
    }

    private static double Held(ModelParameter parameter, double value, int draw)
    {
        double rounded = parameter.Kind == ParameterKind.Whole ? Math.Round(value) : value;
        return double.IsFinite(rounded) && parameter.CanHold(rounded)
            ? parameter.Nearest(rounded)
            : throw new ModelException(
                FormattableString.Invariant(
                    $"Draw {draw} ({parameter.Describe(value)}) stops the study. The parameter cannot hold that value."
                )
            );
    }
}
