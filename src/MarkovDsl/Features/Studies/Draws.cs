using System.Linq.Expressions;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Studies;

namespace MarkovDsl.Studies;

/// <summary>Variants of a model whose parameters were drawn at random. Every figure sees the same ones. Immutable.</summary>
/// <typeparam name="TModel">The type of the model.</typeparam>
/// <typeparam name="TChain">The type of its chain.</typeparam>
public sealed class Draws<TModel, TChain> : StudyResult, IDraws
{
    private readonly ModelFamily<TModel, TChain> family;
    private readonly ParameterSelection selection;
    private readonly double[][] columns;

    internal Draws(ModelFamily<TModel, TChain> family, ParameterSelection selection, double[][] columns) =>
        (this.family, this.selection, this.columns) = (family, selection, columns);

    /// <summary>The number of draws.</summary>
    public int Count => columns[0].Length;

    IEnumerable<DrawnValues> IDraws.Parameters =>
        selection.Parameters.Select((parameter, i) => new DrawnValues(parameter.Heading, columns[i]));

    internal override string[] Headings => ["Draw", .. selection.Parameters.Select(each => each.Heading)];

    internal override IEnumerable<object?[]> Rows =>
        Enumerable.Range(0, Count).Select(draw => (object?[])[draw, .. ValuesOf(draw)]);

    private Variants<TModel, TChain> Variants =>
        new(
            Count,
            draw => this[draw],
            draw => FormattableString.Invariant($"Draw {draw} ({selection.Describe(ValuesOf(draw))})")
        );

    /// <summary>The model of one draw.</summary>
    /// <param name="draw">Its number, from 0, as messages and files give it.</param>
    public TModel this[int draw]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(draw);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(draw, Count);
            return family.With(selection, ValuesOf(draw));
        }
    }

    /// <summary>A figure in every draw.</summary>
    /// <param name="figure">Computes the figure from a chain. It is called on several threads at once.</param>
    /// <param name="options">Threads, limits for building each chain, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A draw makes the model invalid. The message names the first, with its values.</exception>
    public DrawnValues Of(
        Func<TChain, double> figure,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        return new("Figure", Variants.Evaluate("Solving draws", new(options, cancellationToken), figure)[0]);
    }

    /// <summary>The values that were drawn for a parameter.</summary>
    /// <param name="parameter">Names the parameter.</param>
    /// <exception cref="ArgumentException">It is not one of those that were drawn.</exception>
    public DrawnValues Parameter(Expression<Func<TModel, object?>> parameter)
    {
        var chosen = family.Listing.Select(parameter, nameof(parameter));
        int place = selection.PlaceOf(chosen.Name);
        return place >= 0
            ? new(chosen.Heading, columns[place])
            : throw new ArgumentException($"'{chosen.Name}' was given no distribution.", nameof(parameter));
    }

    /// <summary>Names the options of a decision. All of them see the same draws.</summary>
    /// <param name="strategies">Each one's name, and how it changes a drawn model.</param>
    public StrategySet<TModel, TChain> Strategies(
        params IEnumerable<(string Name, Func<TModel, TModel> Change)> strategies
    ) => new(Variants, strategies);

    /// <summary>A table of each parameter's mean and central 95 %.</summary>
    public override string ToString() =>
        Tabulate(DrawnValues.SummaryHeadings, ((IDraws)this).Parameters.Select(each => each.Summary)).ToString();

    private double[] ValuesOf(int draw)
    {
        var values = new double[columns.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = columns[i][draw];
        }

        return values;
    }
}
