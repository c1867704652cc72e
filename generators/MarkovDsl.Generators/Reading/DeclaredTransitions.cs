using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <param name="Owner">The enum member or the model's member that carries the attribute.</param>
/// <param name="Value">The expression that gives the value, if it is a single one.</param>
internal sealed record DeclaredTransition(
    Transition Transition,
    AttributeData Attribute,
    ISymbol Owner,
    ExpressionSyntax? Value
);

internal sealed class DeclaredTransitions
{
    public List<DeclaredTransition> Sound { get; } = [];

    public List<Rule> Rules { get; } = [];

    /// <summary>
    /// The ends of the transitions that were left out, null where unknown. Checks give them the benefit of the doubt, so
    /// that a missing rate does not also make a state unreachable.
    /// </summary>
    public List<(int? From, int? To)> LeftOut { get; } = [];
}
