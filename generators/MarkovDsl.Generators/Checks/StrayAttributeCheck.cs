using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV019 and MKV015: one of our attributes stands where no model reads it.</summary>
internal static class StrayAttributeCheck
{
    public static IEnumerable<Diagnostic> Run(INamedTypeSymbol type, Compilation compilation)
    {
        if (type.TypeKind == TypeKind.Enum)
        {
            return Marks(type.GetMembers(), Known.Initial, Known.Down, Known.Reward)
                .Select(mark =>
                    Misplaced(
                        mark,
                        "On a state, write [State(Initial = true)] or [State(Down = true)]; a [Reward] is a method of the model"
                    )
                );
        }

        if (type.Has(Known.Model))
        {
            return Marks(type.GetMembers().OfType<IFieldSymbol>(), Known.State)
                .Select(mark =>
                    Misplaced(mark, "[State] goes on the state type or on a member of its enum, not on a field")
                );
        }

        var marks = Marks(
                type.GetMembers().Where(member => member is not ITypeSymbol),
                Known.State,
                Known.Transition,
                Known.Initial,
                Known.Down,
                Known.Reward
            )
            .ToList();
        if (type.TypeKind != TypeKind.Class || type.IsStatic)
        {
            return marks
                .Take(1)
                .Select(mark =>
                    Mistakes.OutsideModel.At(
                        mark.GetLocation(),
                        $"'{type.Name}' is not a model, so [{mark.Name}] does nothing here: move the member into a [MarkovModel] class"
                    )
                );
        }

        // A state type may stand anywhere if a model borrows it.
        var first = marks
            .Concat(
                type.GetTypeMembers()
                    .Where(inner => StateTypeReader.IsMarked(inner) && !inner.Has(Known.Model))
                    .Where(inner => !IsBorrowed(compilation.Assembly.GlobalNamespace, inner))
                    .SelectMany(inner => Marks(inner.GetMembers().Prepend(inner), Known.State))
            )
            .OrderBy(mark => mark.SpanStart);
        return first
            .Take(1)
            .Select(mark =>
                Mistakes.OutsideModel.At(
                    mark.GetLocation(),
                    $"'{type.Name}' is not a model, so [{mark.Name}] does nothing in it: put [MarkovModel] on '{type.Name}'",
                    Remedy.AddModelAttribute,
                    type.Name
                )
            );
    }

    private static IEnumerable<Microsoft.CodeAnalysis.CSharp.Syntax.AttributeSyntax> Marks(
        IEnumerable<ISymbol> symbols,
        params string[] names
    ) =>
        from symbol in symbols
        from attribute in symbol.GetAttributes()
        where names.Any(attribute.Is)
        let syntax = attribute.Syntax()
        where syntax is not null
        select syntax;

    private static Diagnostic Misplaced(SyntaxNode mark, string message) =>
        Mistakes.Signature.At(mark.GetLocation(), message);

    private static bool IsBorrowed(INamespaceOrTypeSymbol place, INamedTypeSymbol states) =>
        states.Same((place.Attribute(Known.Model)?.Named("States") as ISymbol)?.OriginalDefinition)
        || place.GetMembers().OfType<INamespaceOrTypeSymbol>().Any(inner => IsBorrowed(inner, states));
}
