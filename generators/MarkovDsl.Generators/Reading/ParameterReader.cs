using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <param name="Symbol">The constructor's parameter, or the settable member.</param>
/// <param name="Holder">The field or property that keeps the value unchanged, if any.</param>
internal sealed record DeclaredParameter(Parameter Parameter, ISymbol Symbol, ISymbol? Holder);

/// <summary>Finds a model's parameters, and whether they are enough to construct the same model again.</summary>
internal static class ParameterReader
{
    public static (IReadOnlyList<DeclaredParameter> Parameters, bool CanBeRebuilt) Read(ModelScope scope)
    {
        var model = scope.Model;
        var constructors = model
            .InstanceConstructors.Where(constructor => !(model.IsRecord && constructor.TakesOnly(model)))
            .ToList();
        var (chosen, arguments) = constructors
            .Select(constructor =>
                (constructor, Arguments: constructor.Parameters.Select(p => Argument(scope, constructor, p)).ToList())
            )
            .OrderByDescending(candidate => IsPrimary(candidate.constructor))
            .ThenBy(candidate => Chains(candidate.constructor))
            .ThenByDescending(candidate => candidate.Arguments.Count)
            .FirstOrDefault();
        if (chosen is null)
        {
            return ([], false);
        }

        List<DeclaredParameter> parameters = [.. arguments];
        foreach (
            var member in model
                .AndBases()
                .SelectMany(type => type.GetMembers())
                .Where(member => IsSettable(scope, member))
        )
        {
            if (!parameters.Exists(known => known.Holder?.Name == member.Name || known.Parameter.Name == member.Name))
            {
                parameters.Add(Settable(scope, member, chosen));
            }
        }

        bool canBeRebuilt =
            !model.IsAbstract
            && parameters.All(declared => declared.Parameter.Read is not null)
            && !arguments.Any(declared => IsRequired(declared.Holder))
            && !HasHiddenSettings(scope, constructors.Where(other => !other.Same(chosen)), parameters);
        return (parameters, canBeRebuilt);
    }

    public static bool IsPrimary(IMethodSymbol constructor) =>
        constructor.Declarations().Any(node => node is TypeDeclarationSyntax);

    public static bool Chains(IMethodSymbol constructor) =>
        constructor
            .Declarations()
            .OfType<ConstructorDeclarationSyntax>()
            .Any(declaration => declaration.Initializer.IsKind(SyntaxKind.ThisConstructorInitializer));

    private static DeclaredParameter Argument(ModelScope scope, IMethodSymbol constructor, IParameterSymbol parameter)
    {
        var holder = IsPrimary(constructor)
            ? PrimaryHolder(scope, parameter)
            : AssignedHolder(scope, constructor, parameter);
        var named = holder is IPropertySymbol { DeclaredAccessibility: Accessibility.Public } ? holder : parameter;
        var described = new Parameter(
            named.Name,
            parameter.Type.AsCode(),
            parameter.Type.AsNumber(),
            ParameterKind.Argument,
            Reading(scope, constructor, parameter, holder),
            FollowsArguments: false,
            Summaries.Of(named) ?? Summaries.Of(parameter)
        );
        return new(ParameterShapes.Of(scope, described, parameter.Type), parameter, holder);
    }

    /// <summary>Code that gives an argument's present value, or null if nothing keeps it.</summary>
    private static string? Reading(
        ModelScope scope,
        IMethodSymbol constructor,
        IParameterSymbol parameter,
        ISymbol? holder
    )
    {
        if (
            parameter.RefKind is not (RefKind.None or RefKind.In)
            || parameter.Type.IsUnresolved()
            || parameter.Name.Length == 0
        )
        {
            return null;
        }

        if (holder is not null)
        {
            return Cast(holder, parameter.Type) + "this." + Identifiers.Escape(holder.Name);
        }

        return CanCapture(scope, constructor, parameter) ? Identifiers.Escape(parameter.Name) : null;
    }

    private static string Cast(ISymbol holder, ITypeSymbol type) =>
        holder.ValueType().Same(type) ? "" : $"({type.AsCode()})";

    private static ISymbol? PrimaryHolder(ModelScope scope, IParameterSymbol parameter)
    {
        // A record's own property of that name stands for the parameter, even if its initializer validates it in a call.
        var positional = scope.Model.IsRecord ? Storage(scope, parameter.Name) : null;
        return
            positional is not null
            && (
                positional.Initializer() is null or InvocationExpressionSyntax
                || positional.Declarations().Any(node => node is ParameterSyntax)
            )
            ? positional
            : scope
                .Members.Where(member =>
                    member is IFieldSymbol or IPropertySymbol && member.Initializer().PassesOn(parameter.Name)
                )
                .OrderByDescending(member => member.Same(positional))
                .FirstOrDefault();
    }

    private static ISymbol? AssignedHolder(ModelScope scope, IMethodSymbol constructor, IParameterSymbol parameter)
    {
        if (constructor.Body() is not { } body)
        {
            return null;
        }

        var writes = Mentions.Writes(body).ToList();
        return Mentions
            .Assignments(body)
            .Where(assignment =>
                assignment.Value.PassesOn(parameter.Name)
                && assignment.Syntax.IsKind(SyntaxKind.SimpleAssignmentExpression)
                && (assignment.Syntax == body || assignment.Syntax.Parent?.Parent == body)
                && writes.Count(name => name == assignment.Target) == 1
                && (assignment.Target == parameter.Name || !writes.Contains(parameter.Name))
            )
            .Select(assignment => Storage(scope, assignment.Target))
            .FirstOrDefault(holder => holder is not null);
    }

    private static ISymbol? Storage(ModelScope scope, string name) =>
        scope
            .Model.AndBases()
            .SelectMany(type => type.GetMembers(name))
            .FirstOrDefault(member =>
                member is IFieldSymbol or IPropertySymbol { GetMethod: not null }
                && !member.IsStatic
                && scope.Compilation.IsSymbolAccessibleWithin(member, scope.Model)
            );

    // Naming a primary constructor's parameter makes the compiler keep it, but it warns if the base class has it too.
    private static bool CanCapture(ModelScope scope, IMethodSymbol constructor, IParameterSymbol parameter) =>
        IsPrimary(constructor)
        && !scope.Model.IsRecord
        && !parameter.Type.IsRefLikeType
        && parameter.RefKind == RefKind.None
        && !scope
            .Model.AndBases()
            .Any(type =>
                type.GetMembers(parameter.Name)
                    .Any(member => scope.Compilation.IsSymbolAccessibleWithin(member, scope.Model))
            )
        && !constructor
            .Declarations()
            .OfType<TypeDeclarationSyntax>()
            .SelectMany(declaration => declaration.BaseList?.DescendantNodes().OfType<ArgumentSyntax>() ?? [])
            .Any(argument => argument.Expression.PassesOn(parameter.Name));

    public static bool IsSettable(ModelScope scope, ISymbol member)
    {
        var accessors = member switch
        {
            IPropertySymbol { GetMethod: { } getter, SetMethod: { } setter } => [getter, setter],
            IFieldSymbol { IsReadOnly: false } => [member],
            _ => Array.Empty<ISymbol>(),
        };
        return accessors.Length > 0
            && member is { IsStatic: false, CanBeReferencedByName: true }
            && accessors.Last().DeclaredAccessibility != Accessibility.Private
            && accessors.All(accessor => scope.Compilation.IsSymbolAccessibleWithin(accessor, scope.Model))
            && !member.IsEmitted();
    }

    public static bool IsRequired(ISymbol? member) =>
        member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    /// <summary>Whether the constructor or an initializer computes a settable member from the arguments.</summary>
    public static bool FollowsArguments(ISymbol member, IMethodSymbol constructor)
    {
        var sources = constructor.Body() is { } body
            ? Mentions
                .Assignments(body)
                .Where(assignment => assignment.Target == member.Name)
                .Select(assignment => assignment.Value)
            : [];
        return !IsRequired(member)
            && sources
                .Append(member.Initializer())
                .Any(source =>
                    source is not null && constructor.Parameters.Any(parameter => source.Names(parameter.Name))
                );
    }

    private static DeclaredParameter Settable(ModelScope scope, ISymbol member, IMethodSymbol constructor)
    {
        var type = member.ValueType()!;
        var described = new Parameter(
            member.Name,
            type.AsCode(),
            type.AsNumber(),
            member is IFieldSymbol ? ParameterKind.Field : ParameterKind.Property,
            type.IsUnresolved() ? null : "this." + Identifiers.Escape(member.Name),
            FollowsArguments(member, constructor),
            Summaries.Of(member)
        );
        return new(ParameterShapes.Of(scope, described, type), member, member);
    }

    // Another constructor, or a method such as SetRate, may have stored what the parameters do not tell.
    private static bool HasHiddenSettings(
        ModelScope scope,
        IEnumerable<IMethodSymbol> constructors,
        List<DeclaredParameter> parameters
    )
    {
        var setters = scope
            .Members.OfType<IMethodSymbol>()
            .Where(method =>
                method
                    is
                {
                    MethodKind: MethodKind.Ordinary,
                    IsStatic: false,
                    DeclaredAccessibility: not Accessibility.Private
                }
                && !method.GetAttributes().Any(Known.IsModelPart)
            );
        return constructors
            .Concat(setters)
            .Select(method => method.Body())
            .OfType<SyntaxNode>()
            .SelectMany(Mentions.Writes)
            .Any(name => Storage(scope, name) is { } stored && !parameters.Exists(known => known.Holder.Same(stored)));
    }
}
