using System.ComponentModel;
using MarkovDsl.Features.Parameters;

namespace MarkovDsl.CompilerServices;

/// <summary>
/// For generated code: the values that a study has given to the parameters of a system's components, such as
/// <c>Pumps.Mttr</c>. They are no arguments of the system, so it keeps them and applies them to each component as it is
/// built. The default is no change. Immutable.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct ComponentChanges
{
    /// <summary>The parameters of a longer list would swamp a ranking, and take minutes to differentiate.</summary>
    private const int LongestListVaried = 16;

    private readonly ParameterSelection? selection;
    private readonly double[]? values;

    private ComponentChanges((ModelParameter Parameter, double Value)[] changes)
    {
        selection = new(changes.Select(change => change.Parameter));
        values = [.. changes.Select(change => change.Value)];
    }

    /// <summary>Builds a component, with the changes that are meant for it.</summary>
    /// <exception cref="ModelException">The component is not valid. The message names it.</exception>
    public TChain Build<TModel, TChain>(
        string name,
        IParametricModel<TModel, TChain> model,
        SolverOptions? options,
        CancellationToken cancellationToken
    )
        where TModel : IParametricModel<TModel, TChain>
    {
        var changed = Apply(name, model);
        try
        {
            return changed.Build(options, cancellationToken);
        }
        catch (ModelException error)
        {
            throw new ModelException($"In the component '{name}': {error.Message}", error);
        }
    }

    /// <summary>Builds each of a list of components, with the changes that are meant for it.</summary>
    /// <exception cref="ModelException">A component is not valid. The message names it.</exception>
    public TChain[] BuildEach<TModel, TChain>(
        string name,
        IEnumerable<IParametricModel<TModel, TChain>> models,
        SolverOptions? options,
        CancellationToken cancellationToken
    )
        where TModel : IParametricModel<TModel, TChain>
    {
        var changes = this;
        return
        [
            .. Present(name, models)
                .Select((model, i) => changes.Build(Entry(name, i), model, options, cancellationToken)),
        ];
    }

    /// <summary>Shows a component's parameters to a visitor, and gives these changes with those that it makes.</summary>
    public ComponentChanges Visit<TModel, TChain>(
        ParameterVisitor visitor,
        string name,
        IParametricModel<TModel, TChain> model
    )
        where TModel : IParametricModel<TModel, TChain>
    {
        ArgumentNullException.ThrowIfNull(visitor);
        if (!visitor.IsListing)
        {
            var made = visitor.ChangesInside(name);
            var kept = selection?.Parameters.Zip(values!) ?? [];
            return made.Length == 0 ? this : new([.. made.Concat(kept).DistinctBy(change => change.Item1.Name)]);
        }

        bool isFixed = false;
        visitor.VisitRecord(name, (TModel)Apply(name, model), component =>
        {
            try
            {
                return component.Rebuild(visitor);
            }
            catch (ModelException)
            {
                // A component that cannot be made anew is no reason not to vary the others.
                isFixed = true;
                return component;
            }
        });
        visitor.Skip(name, isFixed ? model : null);
        return this;
    }

    /// <summary>Shows the parameters of a list of components to a visitor, and gives these changes with those that it makes.</summary>
    public ComponentChanges VisitEach<TModel, TChain>(
        ParameterVisitor visitor,
        string name,
        IEnumerable<IParametricModel<TModel, TChain>> models
    )
        where TModel : IParametricModel<TModel, TChain>
    {
        ArgumentNullException.ThrowIfNull(visitor);
        var all = Present(name, models).ToList();
        if (all.Count > LongestListVaried)
        {
            visitor.Skip(name, all);
            return this;
        }

        return all.Index()
            .Aggregate(this, (changes, each) => changes.Visit(visitor, Entry(name, each.Index), each.Item));
    }

    private static string Entry(string list, int index) => FormattableString.Invariant($"{list}[{index}]");

    private static T Present<T>(string name, T? value) =>
        value ?? throw new ModelException($"The component '{name}' is null.");

    private IParametricModel<TModel, TChain> Apply<TModel, TChain>(string name, IParametricModel<TModel, TChain> model)
        where TModel : IParametricModel<TModel, TChain>
    {
        Present(name, model);
        if (selection is null)
        {
            return model;
        }

        var visitor = new ParameterVisitor(selection, values!);
        return visitor.VisitRecord(name, (TModel)model, component => component.Rebuild(visitor));
    }
}
