using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>One model while it is read and checked: its settings, its code, and the mistakes found so far.</summary>
internal sealed class ModelScope
{
    private readonly Dictionary<SyntaxTree, SemanticModel> semantics = [];
    private string? text;

    public ModelScope(INamedTypeSymbol model, AttributeData attribute, Compilation compilation, CancellationToken token)
    {
        (Model, Attribute, Compilation, Token) = (model, attribute, compilation, token);
        Members = [.. model.GetMembers().Where(member => !member.IsEmitted())];
        IsDiscrete = attribute.ConstructorArguments.Any(argument => MemberName(argument) == "Discrete");
        Unit = UnitIn(attribute);
    }

    public INamedTypeSymbol Model { get; }

    public AttributeData Attribute { get; }

    public Compilation Compilation { get; }

    public CancellationToken Token { get; }

    /// <summary>The model's members, without those that were generated.</summary>
    public IReadOnlyList<ISymbol> Members { get; }

    public bool IsDiscrete { get; }

    public string? Unit { get; }

    public List<Diagnostic> Diagnostics { get; } = [];

    public string RateWord => IsDiscrete ? "probability" : "rate";

    /// <summary>How a method of this model takes the time.</summary>
    public string ClockParameter => IsDiscrete ? "long step" : "double t";

    /// <summary>The unit that a model's attribute names, such as "Hours"; null if it names none.</summary>
    public static string? UnitIn(AttributeData attribute)
    {
        string? unit = attribute
            .NamedArguments.Where(a => a.Key == "Unit")
            .Select(a => MemberName(a.Value))
            .FirstOrDefault();
        return unit == "None" ? null : unit;
    }

    /// <summary>Whether the model's code or comments have a phrase, in any letter case.</summary>
    /// <param name="phrase">In lower case.</param>
    public bool Says(string phrase)
    {
        text ??= string.Concat(Model.Declarations().Select(part => part.ToFullString())).ToLowerInvariant();
        return text.Contains(phrase);
    }

    public void Report(
        DiagnosticDescriptor mistake,
        Location location,
        string message,
        Remedy? remedy = null,
        string? subject = null
    ) =>
        Diagnostics.Add(
            mistake.At(location, message, IsHere(location) && location != Fallback ? remedy : null, subject)
        );

    public Location Locate(ISymbol symbol) => symbol.Locations.FirstOrDefault(IsHere) ?? Fallback;

    public Location Locate(SyntaxNode? node) => node?.GetLocation() is { } place && IsHere(place) ? place : Fallback;

    /// <summary>Null for code of another project, which an editor shows as source too.</summary>
    public SemanticModel? Semantics(SyntaxNode node)
    {
        var tree = node.SyntaxTree;
        if (!semantics.TryGetValue(tree, out var model) && Compilation.ContainsSyntaxTree(tree))
        {
            semantics[tree] = model = Compilation.GetSemanticModel(tree);
        }

        return model;
    }

    public ISymbol? Symbol(SyntaxNode node) => Semantics(node)?.GetSymbolInfo(node, Token).Symbol;

    public ITypeSymbol? TypeOf(SyntaxNode node) => Semantics(node)?.GetTypeInfo(node, Token).Type;

    /// <summary>The operation for a node. Parentheses and the like have none of their own.</summary>
    public IOperation? Operation(SyntaxNode? node) =>
        node is null
            ? null
            : Semantics(node)?.GetOperation(node, Token) ?? Operation(node.ChildNodes().LastOrDefault());

    public static Member Describe(ISymbol member) =>
        new(member.Name, member.IsStatic, member is IMethodSymbol, Summaries.Of(member));

    /// <summary>Where a fault in a state type of another assembly is shown.</summary>
    private Location Fallback =>
        (Attribute.Argument("States")?.Expression ?? (SyntaxNode?)Attribute.Syntax())?.GetLocation() ?? Location.None;

    private bool IsHere(Location place) =>
        place.SourceTree is { } tree && !tree.IsEmitted() && Compilation.ContainsSyntaxTree(tree);

    /// <summary>The name of an enum's member in an attribute.</summary>
    public static string? MemberName(TypedConstant constant) =>
        constant.Kind != TypedConstantKind.Enum
            ? null
            : constant
                .Type?.GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field => Equals(field.ConstantValue, constant.Value))
                ?.Name;
}
