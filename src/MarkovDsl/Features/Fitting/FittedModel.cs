using System.Linq.Expressions;
using MarkovDsl.Features.Fitting;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Studies;
using MarkovDsl.Foundation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Studies;

/// <summary>A model whose parameters were fitted to histories, with their uncertainty. Immutable.</summary>
/// <typeparam name="TModel">The type of the model.</typeparam>
/// <typeparam name="TChain">The type of its chain.</typeparam>
public sealed class FittedModel<TModel, TChain> : StudyResult, IFit
{
    private readonly ModelFamily<TModel, TChain> family;
    private readonly Coordinate[] coordinates;
    private readonly Peak peak;
    private readonly IFittedData data;

    internal FittedModel(
        ModelFamily<TModel, TChain> start,
        Coordinate[] coordinates,
        Peak peak,
        IFittedData data,
        int evaluations
    )
    {
        (this.coordinates, this.peak, this.data, Evaluations) = (coordinates, peak, data, evaluations);
        Estimates =
        [
            .. coordinates.Select(
                (each, i) => new ParameterEstimate(each, peak.Point[i], Math.Sqrt(peak.Covariance![i, i]))
            ),
        ];
        Model = start.With(new(coordinates.Select(each => each.Parameter)), [.. Estimates.Select(each => each.Value)]);
        family = new((IParametricModel<TModel, TChain>)Model!);
    }

    /// <summary>The model with the estimates. Its covariates are as they were in the model that was fitted.</summary>
    public TModel Model { get; }

    /// <summary>The natural logarithm of the likelihood at the estimates.</summary>
    public double LogLikelihood => peak.Height;

    /// <summary>Akaike's criterion: twice the number of fitted parameters less twice the log-likelihood. Less is better.</summary>
    public double Aic => 2 * (coordinates.Length - LogLikelihood);

    /// <summary>The estimates, in the order in which the parameters were named.</summary>
    public IReadOnlyList<ParameterEstimate> Estimates { get; }

    /// <summary>The parameters that columns of the data set.</summary>
    public IReadOnlyList<string> Covariates => data.Covariates;

    /// <summary>What was left out of the data, in words.</summary>
    public IReadOnlyList<string> Warnings => data.Warnings;

    /// <summary>How often a likelihood was computed.</summary>
    internal int Evaluations { get; }

    internal override string[] Headings => ["Parameter", "Estimate", "Standard error", "2.5 %", "97.5 %"];

    internal override IEnumerable<object?[]> Rows =>
        Estimates.Select(
            (each, i) =>
                new object?[] { coordinates[i].Parameter.Heading, each.Value, each.StandardError, each.Low, each.High }
        );

    /// <summary>The estimate of one parameter.</summary>
    /// <param name="parameter">Names the parameter.</param>
    /// <exception cref="ArgumentException">It was not fitted.</exception>
    public ParameterEstimate Of(Expression<Func<TModel, object?>> parameter)
    {
        string name = family.Listing.Select(parameter, nameof(parameter)).Name;
        return Estimates.FirstOrDefault(estimate => estimate.Name == name)
            ?? throw new ArgumentException(
                $"'{name}' was not fitted. These were: {string.Join(", ", Estimates.Select(each => each.Name))}.",
                nameof(parameter)
            );
    }

    /// <summary>Draws the fitted parameters together, from the normal distribution that their intervals come from.</summary>
    /// <inheritdoc cref="Uncertainty{TModel, TChain}.Draw"/>
    public Draws<TModel, TChain> Draw(int count, long seed, CancellationToken cancellationToken = default) =>
        AsUncertainty().Draw(count, seed, cancellationToken);

    /// <summary>Gives another parameter a distribution, to be drawn beside the fitted ones.</summary>
    /// <inheritdoc cref="Uncertainty{TModel, TChain}.Uncertain(Expression{Func{TModel, object}}, IUnivariateDistribution)"/>
    public Uncertainty<TModel, TChain> Uncertain(
        Expression<Func<TModel, object?>> parameter,
        IUnivariateDistribution distribution
    ) => AsUncertainty().Uncertain(parameter, distribution);

    /// <summary>The share of the subjects in each state, as observed and as the fitted model expects.</summary>
    /// <param name="times">
    /// Times since each subject's first row. Null gives the visits if all subjects share a few, and otherwise even steps
    /// over the longest follow-up.
    /// </param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateShares Shares(
        IEnumerable<double>? times = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => data.Shares(times, new(options, cancellationToken));

    /// <summary>A table of the estimates, then the likelihood, the covariates and any warnings.</summary>
    public override string ToString()
    {
        var table = Tabulate(Headings, Rows).Add();
        table.Add($"Log-likelihood {TextTable.Number(LogLikelihood)}, AIC {TextTable.Number(Aic)}");
        var notes = Covariates.Count == 0 ? Warnings : [$"Covariates: {string.Join(", ", Covariates)}", .. Warnings];
        return notes.Aggregate(table, (lines, note) => lines.Add(note)).ToString();
    }

    private Uncertainty<TModel, TChain> AsUncertainty()
    {
        var factor = peak.Covariance!.Cholesky().Factor;
        var normal = new Normal();
        return new(family, [new([.. coordinates.Select(each => each.Parameter)], normal, Sample)]);

        double[] Sample()
        {
            var point =
                peak.Point + (factor * Vector<double>.Build.Dense([.. coordinates.Select(_ => normal.Sample())]));
            return [.. coordinates.Select((each, i) => each.ValueAt(point[i]))];
        }
    }
}
