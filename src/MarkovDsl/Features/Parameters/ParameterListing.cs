using System.Linq.Expressions;

namespace MarkovDsl.Features.Parameters;

/// <summary>All of a model's parameters, in declared order, and the way from a selector to one of them.</summary>
internal sealed class ParameterListing
{
    private const int MostNamed = 40;

    public List<ModelParameter> Parameters { get; } = [];

    /// <summary>The names of what the model holds but cannot change, such as a distribution behind an interface.</summary>
    public List<string> Skipped { get; } = [];

    public void AddChoice(string name, double value, (string, double)[] choices) =>
        Parameters.Add(new(name, value, ParameterKind.Choice, Math.Round) { Choices = choices });

    /// <summary>The parameter of this name or, failing that, the only one that differs from it in letter case.</summary>
    public ModelParameter? Find(string? name)
    {
        var alike = Parameters.FindAll(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return alike.Count == 1 ? alike[0] : alike.Find(each => each.Name == name);
    }

    /// <summary>The numeric parameter that a selector names.</summary>
    /// <exception cref="ArgumentException">It names none.</exception>
    public ModelParameter Select(LambdaExpression selector, string argument)
    {
        ArgumentNullException.ThrowIfNull(selector, argument);

        // A system's alike copies are a pair of a model and a count, and their parameters are named without the pair.
        string? path = SelectorPath.Of(selector);
        return
            (Find(path) ?? Find(path?.Replace(".Item1.", ".", StringComparison.Ordinal)))
                is { Kind: not ParameterKind.Choice } parameter
            ? parameter
            : throw Unknown(selector, "a numeric parameter", argument);
    }

    /// <summary>The entries of the list of numbers that a selector names.</summary>
    /// <exception cref="ArgumentException">It names none.</exception>
    public ModelParameter[] SelectList(LambdaExpression selector, string argument)
    {
        ArgumentNullException.ThrowIfNull(selector, argument);
        string path = SelectorPath.Of(selector) ?? "";
        var entries = Parameters.FindAll(each => path.Equals(each.List, StringComparison.OrdinalIgnoreCase));
        return entries.Count > 0 ? [.. entries] : throw Unknown(selector, "an array of numbers", argument);
    }

    private ArgumentException Unknown(LambdaExpression selector, string wanted, string argument)
    {
        var names = Parameters
            .Where(each => each.Kind != ParameterKind.Choice)
            .Select(each => each.List is null ? each.Name : each.List + "[i]")
            .Distinct()
            .ToList();
        string known = string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? " and more" : "");
        return new(
            $"The selector '{SelectorPath.Of(selector) ?? selector.ToString()}' does not name {wanted} of the model. "
                + (names.Count == 0 ? "It has no numeric parameters." : $"Its parameters are {known}."),
            argument
        );
    }
}
