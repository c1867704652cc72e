using MarkovDsl.Generators.Interpreting;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>One choice of a model's parameters.</summary>
/// <param name="Values">The constructor's arguments, and then the values of <paramref name="Slots"/>.</param>
/// <param name="Slots">The slots of the members that are set after construction.</param>
/// <param name="Creation">The <c>new</c> in the project that it comes from; null for the defaults.</param>
internal sealed record Setting(
    IMethodSymbol Constructor,
    Value[] Values,
    int[] Slots,
    ITypeSymbol[] Types,
    SyntaxNode? Creation
)
{
    private const int LongestText = 80;

    public bool IsKnown => !Array.Exists(Values, value => value.IsUnknown);

    /// <summary>Such as "the default parameters" or "new Cluster(64)".</summary>
    public string Description
    {
        get
        {
            string? text = Creation?.NormalizeWhitespace(eol: " ", indentation: "").ToString();
            return text switch
            {
                null => "the default parameters",
                { Length: <= LongestText } => text,
                _ => text.Substring(0, LongestText) + "...",
            };
        }
    }

    public Setting With(int index, Value value)
    {
        Value[] values = [.. Values];
        values[index] = value;
        return this with { Values = values };
    }
}
