using MarkovDsl.Features.Parameters;

namespace MarkovDsl.Studies;

/// <summary>A parameter of a sweep, with the values that it takes. Immutable.</summary>
public sealed class SweepAxis
{
    internal SweepAxis(ModelParameter parameter, double[] values) =>
        (Parameter, Values) = (parameter, values.AsReadOnly());

    /// <summary>The parameter's name.</summary>
    public string Name => Parameter.Name;

    /// <summary>Its values, in the order given. A <see cref="TimeSpan"/> is in the model's unit or, with none, in hours.</summary>
    public IReadOnlyList<double> Values { get; }

    internal ModelParameter Parameter { get; }
}
