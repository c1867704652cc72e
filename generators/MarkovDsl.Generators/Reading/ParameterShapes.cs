using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Finds how each parameter can be changed, and the parameters inside those that are records.</summary>
internal static class ParameterShapes
{
    private const int MostDepth = 5;

    /// <summary>The parameter with its shape and its parts.</summary>
    /// <param name="scope">The model.</param>
    /// <param name="parameter">The parameter.</param>
    /// <param name="type">Its type.</param>
    /// <param name="outer">The types that hold it, which it must not lead back to.</param>
    public static Parameter Of(ModelScope scope, Parameter parameter, ITypeSymbol type, params ITypeSymbol[] outer)
    {
        var shape = ShapeOf(type);
        if (
            shape == ParameterShape.Opaque
            && outer.Length < MostDepth
            && !outer.Any(holder => holder.Same(type))
            && type is INamedTypeSymbol named
            && Parts(scope, named, [.. outer, type]) is { } parts
            && parts.Exists(part =>
                part.Shape is not (ParameterShape.Fixed or ParameterShape.Opaque or ParameterShape.Text)
            )
        )
        {
            return parameter with { Shape = ParameterShape.Record, Parts = parts.ToEquatableArray() };
        }

        return parameter with
        {
            Shape = shape,
        };
    }

    private static ParameterShape ShapeOf(ITypeSymbol type)
    {
        var plain = type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;
        return type switch
        {
            _ when plain.IsTimeSpan() => ParameterShape.Span,
            _ when plain.IsNumber() => ParameterShape.Number,
            { SpecialType: SpecialType.System_Boolean } => ParameterShape.Switch,
            { SpecialType: SpecialType.System_String } => ParameterShape.Text,
            { TypeKind: TypeKind.Enum } => ParameterShape.Enum,
            IArrayTypeSymbol { Rank: 1, ElementType.SpecialType: SpecialType.System_Double } => ParameterShape.List,
            INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Collections_Generic_IReadOnlyList_T
            } list when list.TypeArguments[0].SpecialType == SpecialType.System_Double => ParameterShape.List,
            _ => HoldsNoNumber(plain) ? ParameterShape.Fixed : ParameterShape.Opaque,
        };
    }

    private static bool HoldsNoNumber(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Char or SpecialType.System_Boolean
        || type.TypeKind is not (TypeKind.Class or TypeKind.Struct or TypeKind.Interface or TypeKind.Array)
        || type.IsRefLikeType
        || type.IsRandom();

    /// <summary>The arguments and settable members that make an equal value anew; null if there are none such.</summary>
    private static List<Parameter>? Parts(ModelScope scope, INamedTypeSymbol type, ITypeSymbol[] outer)
    {
        if (type.IsAbstract || !KeepsNoSecrets(scope, type))
        {
            return null;
        }

        var members = type.AndBases().SelectMany(each => each.GetMembers()).ToList();
        var constructor = Constructors(type)
            .Where(each => scope.Compilation.IsSymbolAccessibleWithin(each, scope.Model))
            .Where(each => each.Parameters.All(argument => Holder(scope, members, argument) is not null))
            .OrderByDescending(each => each.Parameters.Length)
            .FirstOrDefault();
        if (constructor is null || Constructors(type).Any(other => Rivals(other, constructor)))
        {
            return null;
        }

        List<Parameter> parts = [];
        foreach (var holder in constructor.Parameters.Select(argument => Holder(scope, members, argument)!))
        {
            parts.Add(Part(holder, ParameterKind.Argument, follows: false));
        }

        foreach (var member in members.Where(member => ParameterReader.IsSettable(scope, member)))
        {
            if (!parts.Exists(part => part.Name == member.Name))
            {
                // What is computed in code that cannot be seen, or by a getter, may depend on the arguments.
                bool isHidden = !member.Declarations().Any() || member.Body() is not null;
                bool follows =
                    ParameterReader.FollowsArguments(member, constructor)
                    || (isHidden && constructor.Parameters.Length > 0 && !ParameterReader.IsRequired(member));
                parts.Add(Part(member, ParameterKind.Property, follows));
            }
        }

        return parts;

        Parameter Part(ISymbol member, ParameterKind kind, bool follows)
        {
            var held = member.ValueType()!;
            string read = $"{Parameter.Record}.{Identifiers.Escape(member.Name)}";
            return Of(scope, new(member.Name, held.AsCode(), held.AsNumber(), kind, read, follows, null), held, outer);
        }
    }

    private static IEnumerable<IMethodSymbol> Constructors(INamedTypeSymbol type) =>
        type.InstanceConstructors.Where(each => !(type.IsRecord && each.TakesOnly(type)));

    /// <summary>Whether another constructor may store what the chosen one does not.</summary>
    private static bool Rivals(IMethodSymbol other, IMethodSymbol chosen) =>
        !other.Same(chosen) && other.Declarations().Any() && !ParameterReader.Chains(other);

    /// <summary>Whether all that a value of the type knows came through its constructor or its settable members.</summary>
    private static bool KeepsNoSecrets(ModelScope scope, INamedTypeSymbol type)
    {
        if (type.IsRecord || type.IsDistribution())
        {
            return true;
        }

        return type.AndBases()
            .Where(each => each.SpecialType != SpecialType.System_ValueType)
            .All(each =>
                !each.IsTupleType
                && each.Declarations().Any()
                && each.GetMembers()
                    .OfType<IFieldSymbol>()
                    .All(field =>
                        field.IsStatic
                        || field.IsReadOnly
                        || ParameterReader.IsSettable(scope, field.AssociatedSymbol ?? field)
                    )
            );
    }

    private static ISymbol? Holder(ModelScope scope, List<ISymbol> members, IParameterSymbol argument) =>
        members.Find(member =>
            argument.RefKind is RefKind.None or RefKind.In
            && !argument.Type.IsUnresolved()
            && member.Name.Equals(argument.Name, StringComparison.OrdinalIgnoreCase)
            && member is IFieldSymbol or IPropertySymbol { GetMethod: not null }
            && !member.IsStatic
            && !ParameterReader.IsRequired(member)
            && member.ValueType().Same(argument.Type)
            && scope.Compilation.IsSymbolAccessibleWithin((member as IPropertySymbol)?.GetMethod ?? member, scope.Model)
        );
}
