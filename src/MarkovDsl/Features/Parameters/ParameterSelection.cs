namespace MarkovDsl.Features.Parameters;

/// <summary>The parameters that a study changes, in the order in which it gives their values. Immutable.</summary>
internal sealed class ParameterSelection
{
    private readonly Dictionary<string, int> places = [];

    /// <summary>The paths of the records and lists that hold a selected parameter. No other is constructed again.</summary>
    private readonly HashSet<string> holders = [];

    /// <exception cref="ArgumentException">A parameter is named twice.</exception>
    public ParameterSelection(params IEnumerable<ModelParameter> parameters)
    {
        Parameters = [.. parameters];
        foreach (string name in Parameters.Select(parameter => parameter.Name))
        {
            if (!places.TryAdd(name, places.Count))
            {
                throw new ArgumentException($"The parameter '{name}' is named twice.");
            }

            holders.UnionWith(name.Index().Where(mark => mark.Item is '.' or '[').Select(mark => name[..mark.Index]));
        }
    }

    public ModelParameter[] Parameters { get; }

    public int Count => Parameters.Length;

    /// <summary>Where a parameter's value is given, or -1 if it stays as it is.</summary>
    public int PlaceOf(string name) => places.GetValueOrDefault(name, -1);

    public bool Enters(string path) => holders.Contains(path);

    /// <summary>The parameters with these values, as a message names them.</summary>
    public string Describe(double[] values) => string.Join(", ", Parameters.Select((p, i) => p.Describe(values[i])));
}
