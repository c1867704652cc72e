using MarkovDsl.Features.Parameters;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Sensitivity;

/// <summary>Reads one figure from the variants of a model, with its noise, and finds each parameter's effect on it.</summary>
/// <param name="figure">Computes the figure.</param>
/// <param name="context">Where progress goes.</param>
internal sealed class FigureProbe<TChain>(Func<TChain, double> figure, SolveContext context)
{
    private readonly KnownStates known = new();

    /// <param name="original">Builds the model itself.</param>
    /// <param name="copy">Builds the model made anew, with nothing changed.</param>
    /// <param name="variant">Builds it with one parameter changed.</param>
    /// <param name="parameters">The parameters to vary.</param>
    /// <param name="skipped">The names of those that cannot be varied.</param>
    public Effects Run(
        Func<TChain> original,
        Func<TChain> copy,
        Func<ModelParameter, double, TChain> variant,
        IReadOnlyList<ModelParameter> parameters,
        IEnumerable<string> skipped
    )
    {
        var centre = Read(original);
        if (!double.IsFinite(centre.Value))
        {
            throw new SolverException($"The figure is {TextTable.Number(centre.Value)}, so it has no derivative.");
        }

        if (!AreSame(Read(copy), centre))
        {
            throw new ModelException(
                "The model's constructor and settable properties do not give the same figure again, so it cannot be varied. "
                    + "It may be of a derived class, hold a value that 'with' left stale, or be asked for a random figure."
            );
        }

        List<Effect> effects = [];
        List<string> notVaried = [.. skipped];
        foreach (var (index, parameter) in parameters.Index())
        {
            context.Report("Varying parameters", index, (double)index / parameters.Count);

            // A record inside the model is constructed again only when one of its own parameters changes.
            if (parameter.Name.Contains('.') && !AreSame(ReadVariant(parameter.Value), centre))
            {
                notVaried.Add(parameter.Name);
                continue;
            }

            effects.Add(new(parameter, centre.Value, new Differences(parameter, centre, ReadVariant).Find()));

            Reading? ReadVariant(double value) => TryRead(() => variant(parameter, value));
        }

        return new(centre.Value, effects, notVaried);
    }

    private static bool AreSame(Reading? reading, Reading centre) =>
        reading is { } again
        && Math.Abs(again.Value - centre.Value) <= (1e-9 * Math.Abs(centre.Value)) + again.Noise + centre.Noise;

    private Reading Read(Func<TChain> build)
    {
        TChain chain;
        using (known.Use())
        {
            chain = build();
        }

        using var log = new AccuracyLog(isChainSmall: known.Count <= SolveContext.SmallChain);
        double value = figure(chain);
        return new(value, Math.Max(8 * Rounding.Unit, log.Error) * Math.Abs(value));
    }

    /// <summary>A value that the model refuses, in whatever way, lies outside the parameter's range.</summary>
    private Reading? TryRead(Func<TChain> build)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        try
        {
            var reading = Read(build);
            return double.IsFinite(reading.Value) ? reading : null;
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return null;
        }
    }
}
