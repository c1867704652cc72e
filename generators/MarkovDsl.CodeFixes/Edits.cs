using MarkovDsl.Generators.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace MarkovDsl.CodeFixes;

/// <summary>Works out the edit for each remedy, from the node that its diagnostic lies on.</summary>
internal static class Edits
{
    public static Edit? For(Remedy remedy, SyntaxNode node, string? subject, SemanticModel semantics) =>
        (remedy, node) switch
        {
            (Remedy.AddPartial, TypeDeclarationSyntax type) => Edit.Insert(
                "Make it partial",
                type,
                type.Keyword.SpanStart,
                "partial "
            ),
            (Remedy.MakePublic, BaseTypeDeclarationSyntax type) => MakePublic(type),
            (Remedy.MarkInitial, TypeDeclarationSyntax type) => FirstState(type, subject, semantics) is { } first
                ? AttributeEdits.Flag($"Start in '{first.Identifier.ValueText}'", first, "Initial", semantics)
                : null,
            (Remedy.AddInitialMember, TypeDeclarationSyntax type) => AddStart(type, subject, semantics),
            (Remedy.UnmarkInitial, _) => AttributeEdits.Remove("Do not start here", node),
            (Remedy.AddRate, AttributeSyntax attribute) => AttributeEdits.AddArgument(
                "Add a rate",
                attribute,
                "Rate = 1"
            ),
            (Remedy.AddProbability, AttributeSyntax attribute) => AttributeEdits.AddArgument(
                "Add a probability",
                attribute,
                "Probability = 0.1"
            ),
            (Remedy.DivideAsReal, BinaryExpressionSyntax division) => DivideAsReal(division),
            (Remedy.MarkAbsorbing, EnumMemberDeclarationSyntax state) => AttributeEdits.Flag(
                "Mark it absorbing",
                state,
                "Absorbing",
                semantics
            ),
            (Remedy.UseRate, _) => AttributeEdits.Swap("Make it a rate", node, "Rate"),
            (Remedy.UseProbability, _) => AttributeEdits.Swap("Make it a probability", node, "Probability"),
            (Remedy.UseTimeParameter, ParameterSyntax { Type: { } type }) => Edit.Replace(
                "Take the time",
                type,
                "double"
            ),
            (Remedy.UseStepParameter, ParameterSyntax { Type: { } type }) => Edit.Replace(
                "Take the step",
                type,
                "long"
            ),
            (Remedy.AddUnit, _) => AddUnit(node, semantics),
            (Remedy.AddModelAttribute, _) => MakeModel(node, subject, semantics),
            (Remedy.ComputeOnRead, _) => ComputeOnRead(node),
            (Remedy.AddAttribute, MethodDeclarationSyntax method) => SlipEdits.AddAttribute(
                method,
                subject!,
                semantics
            ),
            (Remedy.MakeUnbounded, _) => SlipEdits.MakeUnbounded(node, semantics),
            (Remedy.TakeReciprocal, ExpressionSyntax value) => SlipEdits.TakeReciprocal(value, semantics),
            (Remedy.AssignResult, _) => Edit.Insert("Assign the result", node, node.SpanStart, $"{subject} = "),
            (Remedy.MoveBoundary, BinaryExpressionSyntax guard) => SlipEdits.MoveBoundary(guard),
            _ => null,
        };

    private static Edit MakePublic(BaseTypeDeclarationSyntax type)
    {
        var access = type.Modifiers.Where(modifier => SyntaxFacts.IsAccessibilityModifier(modifier.Kind())).ToList();
        int start = (
            type.AttributeLists.LastOrDefault()?.GetLastToken().GetNextToken() ?? type.GetFirstToken()
        ).SpanStart;
        return access.Count == 0
            ? Edit.Insert("Make it public", type, start, "public ")
            : new(
                "Make it public",
                type.SyntaxTree,
                [.. access.Select((word, index) => new TextChange(word.Span, index == 0 ? "public" : ""))]
            );
    }

    private static EnumMemberDeclarationSyntax? FirstState(
        TypeDeclarationSyntax model,
        string? enumName,
        SemanticModel semantics
    ) =>
        semantics
            .GetDeclaredSymbol(model)
            ?.GetTypeMembers(enumName ?? "")
            .SelectMany(states => states.DeclaringSyntaxReferences)
            .Select(reference => (reference.GetSyntax() as EnumDeclarationSyntax)?.Members.FirstOrDefault())
            .FirstOrDefault();

    private static Edit AddStart(TypeDeclarationSyntax model, string? stateType, SemanticModel semantics)
    {
        string member = $"[{AttributeEdits.Name("Initial", model, semantics)}] {stateType} Start => default;";
        string line = AttributeEdits.NewLine(model),
            indent = AttributeEdits.Indent(model);
        return model.OpenBraceToken.IsKind(SyntaxKind.None)
            ? new("Add a start", model.SyntaxTree, new TextChange(model.SemicolonToken.Span, $" {{ {member} }}"))
            : Edit.Insert("Add a start", model, model.OpenBraceToken.Span.End, $"{line}{indent}    {member}{line}");
    }

    private static Edit DivideAsReal(BinaryExpressionSyntax division)
    {
        const string Title = "Divide as real numbers";
        if (new[] { division.Left, division.Right }.FirstOrDefault(IsPlainInteger) is { } literal)
        {
            return Edit.Insert(Title, division, literal.Span.End, ".0");
        }

        return Edit.Insert(Title, division, division.Left.SpanStart, "(double)");

        static bool IsPlainInteger(ExpressionSyntax operand) =>
            operand is LiteralExpressionSyntax { Token.Text: var text }
            && text.All(digit => char.IsDigit(digit) || digit == '_');
    }

    private static Edit? AddUnit(SyntaxNode member, SemanticModel semantics)
    {
        var model = member.FirstAncestorOrSelf<TypeDeclarationSyntax>() is { } type
            ? semantics.GetDeclaredSymbol(type)
            : null;
        return AttributeEdits.ModelMarker(model) is { } marker
            ? AttributeEdits.Set(
                "Count time in hours",
                marker,
                "Unit",
                $"{AttributeEdits.Qualifier(marker)}TimeUnit.Hours"
            )
            : null;
    }

    private static Edit? MakeModel(SyntaxNode attribute, string? name, SemanticModel semantics)
    {
        if (
            attribute
                .Ancestors()
                .OfType<TypeDeclarationSyntax>()
                .FirstOrDefault(type => type.Identifier.ValueText == name)
            is not { } model
        )
        {
            return null;
        }

        string marker =
            $"[{AttributeEdits.Name("MarkovModel", model, semantics)}]{AttributeEdits.NewLine(model)}{AttributeEdits.Indent(model)}";
        bool isPartial = model.Modifiers.Any(SyntaxKind.PartialKeyword);
        return new(
            "Make it a model",
            model.SyntaxTree,
            new TextChange(new(model.SpanStart, 0), marker),
            new TextChange(new(model.Keyword.SpanStart, 0), isPartial ? "" : "partial ")
        );
    }

    private static Edit? ComputeOnRead(SyntaxNode initializer)
    {
        const string Title = "Compute it on each read";
        if (initializer.FirstAncestorOrSelf<EqualsValueClauseSyntax>() is not { } clause)
        {
            return null;
        }

        if (clause.Parent is PropertyDeclarationSyntax property)
        {
            return new(
                Title,
                clause.SyntaxTree,
                new TextChange(TextSpan.FromBounds(property.Identifier.Span.End, clause.EqualsToken.Span.End), " =>")
            );
        }

        var dropped = clause
            .FirstAncestorOrSelf<FieldDeclarationSyntax>()
            ?.Modifiers.Where(modifier => modifier.IsKind(SyntaxKind.ReadOnlyKeyword))
            .Select(modifier => new TextChange(TextSpan.FromBounds(modifier.SpanStart, modifier.FullSpan.End), ""));
        return new(Title, clause.SyntaxTree, [.. dropped ?? [], new(clause.EqualsToken.Span, "=>")]);
    }
}
