using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <summary>Reads the model's own declaration and those around it, all of which must be open to another part.</summary>
internal static class ModelTypeReader
{
    public static ModelType Read(ModelScope scope)
    {
        var model = scope.Model;
        foreach (var type in model.AndContainers())
        {
            RequireExtensible(scope, type);
        }

        return new(
            model.ContainingNamespace.IsGlobalNamespace ? null : model.ContainingNamespace.ToDisplayString(),
            model.AndContainers().Skip(1).Reverse().Select(Header).ToEquatableArray(),
            Header(model),
            model.AsCode()
        );
    }

    private static void RequireExtensible(ModelScope scope, INamedTypeSymbol type)
    {
        bool isModel = type.Same(scope.Model);
        string subject = isModel ? $"The model '{type.Name}'" : $"'{type.Name}' holds a model, so it";
        var closed = type.Declarations()
            .OfType<TypeDeclarationSyntax>()
            .FirstOrDefault(declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword));
        if (closed is not null)
        {
            scope.Report(
                Mistakes.NotPartial,
                closed.Identifier.GetLocation(),
                $"{subject} must be partial, for Build() and the typed results to be added to it",
                Remedy.AddPartial
            );
        }
        else if (type.IsFileLocal)
        {
            scope.Report(
                Mistakes.NotPartial,
                scope.Locate(type),
                $"{subject} cannot be file-local: Build() is added to it from another file"
            );
        }
        else if (isModel && type.IsStatic)
        {
            scope.Report(
                Mistakes.NotPartial,
                scope.Locate(type),
                $"{subject} cannot be static: Build() is called on an instance, which holds the parameters"
            );
        }
    }

    private static TypeHeader Header(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Interface => "interface",
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            _ => type.IsRecord ? "record" : "class",
        };
        var parameters = type.TypeParameters.Select(parameter =>
            parameter.Variance switch
            {
                VarianceKind.In => "in ",
                VarianceKind.Out => "out ",
                _ => "",
            } + Identifiers.Escape(parameter.Name)
        );
        return new(keyword, type.Name, parameters.ToEquatableArray());
    }
}
