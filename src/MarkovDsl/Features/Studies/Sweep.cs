using System.Linq.Expressions;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Studies;

namespace MarkovDsl.Studies;

/// <summary>A model with lists of values for some of its parameters. Nothing is solved until a figure is asked for. Immutable.</summary>
/// <typeparam name="TModel">The type of the model.</typeparam>
/// <typeparam name="TChain">The type of its chain.</typeparam>
public sealed class Sweep<TModel, TChain>
{
    private const string Stage = "Sweeping parameters";

    private readonly ModelFamily<TModel, TChain> family;
    private readonly SweepAxis[] axes;
    private readonly ParameterSelection selection;

    internal Sweep(ModelFamily<TModel, TChain> family, SweepAxis[] axes)
    {
        (this.family, this.axes) = (family, axes);
        selection = new(axes.Select(axis => axis.Parameter));
    }

    /// <summary>Gives a parameter a list of values. Doing so for a second parameter makes a grid.</summary>
    /// <typeparam name="TValue">Any numeric type, or <see cref="TimeSpan"/>.</typeparam>
    /// <param name="parameter">Names the parameter, such as <c>m => m.Mttr</c>.</param>
    /// <param name="values">Its values: at least one.</param>
    /// <exception cref="ArgumentException">The selector names no numeric parameter, or that cannot hold a value.</exception>
    public Sweep<TModel, TChain> Vary<TValue>(
        Expression<Func<TModel, object?>> parameter,
        params IEnumerable<TValue> values
    )
    {
        ArgumentNullException.ThrowIfNull(values);
        var chosen = family.Select(parameter, nameof(parameter));
        if (values.TryGetNonEnumeratedCount(out int count))
        {
            Variants<TModel, TChain>.RequireRoom(count, 3, "values");
        }

        double[] numbers = [.. values.Select(value => chosen.Accept(value, nameof(values)))];
        return numbers.Length > 0
            ? new(family, [.. axes, new(chosen, numbers)])
            : throw new ArgumentException($"Give '{chosen.Name}' at least one value.", nameof(values));
    }

    /// <summary>A figure at every point of the grid.</summary>
    /// <param name="figure">Computes the figure from a chain. It is called on several threads at once.</param>
    /// <param name="options">Threads, limits for building each chain, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model is not valid at some point, which the message names.</exception>
    public SweepResult Of(
        Func<TChain, double> figure,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        Variants<TModel, TChain>.RequireRoom(count, 1, "points of a grid");
        var points = Points((int)count, index => (selection, SweepResult.PointAt(axes, index)));
        return new(axes, points.Evaluate(Stage, new(options, cancellationToken), figure)[0]);
    }

    /// <summary>How far each parameter moves a figure over its values while the others stay as they are in the model.</summary>
    /// <inheritdoc cref="Of"/>
    public Tornado OneAtATime(
        Func<TChain, double> figure,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        List<(ParameterSelection Changed, double[] Values)> cases = [(new(), [])];
        foreach (var axis in axes)
        {
            var alone = new ParameterSelection(axis.Parameter);
            cases.AddRange(axis.Values.Select(value => (alone, new[] { value })));
        }

        double[] figures = Points(cases.Count, index => cases[index])
            .Evaluate(Stage, new(options, cancellationToken), figure)[0];
        List<SweepResult> sweeps = [];
        int first = 1;
        foreach (var axis in axes)
        {
            sweeps.Add(new([axis], figures[first..(first + axis.Values.Count)]));
            first += axis.Values.Count;
        }

        return new(figures[0], sweeps);
    }

    private Variants<TModel, TChain> Points(int count, Func<int, (ParameterSelection Changed, double[] Values)> point)
    {
        return new(count, At, Describe) { MayBeInfinite = true };

        TModel At(int index)
        {
            var (changed, values) = point(index);
            return family.With(changed, values);
        }

        string Describe(int index)
        {
            var (changed, values) = point(index);
            return changed.Count == 0 ? "The model" : $"The model with {changed.Describe(values)}";
        }
    }
}
