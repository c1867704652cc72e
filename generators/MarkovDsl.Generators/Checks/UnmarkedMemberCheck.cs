using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV022: nothing uses a member that would be a part of the model if it had its attribute.</summary>
internal static class UnmarkedMemberCheck
{
    private static readonly HashSet<string> DownWords =
    [
        "down",
        "failed",
        "failure",
        "lost",
        "stopped",
        "outage",
        "unavailable",
        "blackout",
        "broken",
        "tripped",
    ];

    /// <summary>Rules, rewards and tests for down states.</summary>
    public static void Methods(CheckedModel model)
    {
        var state = model.Declared.States.Symbol;
        foreach (var method in Unused(model).OfType<IMethodSymbol>())
        {
            if (Signatures.AsRule(method, state) is not null)
            {
                Report(model, method, "a rule", "Transition");
            }
            else if (IsHidden(model, method) && IsRewardShaped(method, state))
            {
                bool isTest = !method.ReturnType.IsNumber() && method.Parameters.Length == 1;
                bool isDown = isTest && Words.Of(method.Name).Exists(DownWords.Contains);
                Report(model, method, isTest ? "a [Down] test or a reward" : "a reward", isDown ? "Down" : "Reward");
            }
        }
    }

    /// <summary>The rates of a model of named states, unless an unread parameter has already pointed to them.</summary>
    public static void Rates(CheckedModel model)
    {
        var scope = model.Scope;
        foreach (var member in Unused(model).Where(member => model.Definition.State.IsEnum && IsHidden(model, member)))
        {
            if (
                member is not IFieldSymbol
                && Signatures.AsTransition(member, scope.IsDiscrete) is not null
                && !member.ValueType().IsInteger()
                && model.Idle.Add(member.Name)
            )
            {
                scope.Report(
                    Mistakes.Unmarked,
                    scope.Locate(member),
                    $"'{member.Name}' has the shape of a {scope.RateWord}, but nothing uses it: does it lack [Transition(from, to)]?"
                );
            }
        }
    }

    private static void Report(CheckedModel model, ISymbol member, string shape, string attribute)
    {
        model.Idle.Add(member.Name);
        model.Scope.Report(
            Mistakes.Unmarked,
            model.Scope.Locate(member),
            $"'{member.Name}' has the shape of {shape}, but it has no attribute and nothing uses it, so it is no part of "
                + $"the model: does it lack [{attribute}]?",
            Remedy.AddAttribute,
            attribute
        );
    }

    private static bool IsRewardShaped(IMethodSymbol method, ITypeSymbol state) =>
        (method.ReturnType.IsNumber() || method.ReturnType.SpecialType == SpecialType.System_Boolean)
        && method.Parameters.FirstOrDefault()?.Type.Same(state) == true
        && method.Parameters.Skip(1).All(each => each.Type.Same(state) || each.Name is "t" or "step");

    /// <summary>Whether no other project can have a use for it, or it is an overload of a reward.</summary>
    private static bool IsHidden(CheckedModel model, ISymbol member) =>
        member.DeclaredAccessibility == Accessibility.Private
        || model.Marked(Known.Reward).Any(other => other.Name == member.Name);

    private static IEnumerable<ISymbol> Unused(CheckedModel model) =>
        model.Scope.Members.Where(member =>
            member is IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary }
            && member
                is
            {
                IsImplicitlyDeclared: false,
                IsVirtual: false,
                IsAbstract: false,
                IsOverride: false,
                CanBeReferencedByName: true
            }
            && member.GetAttributes().IsEmpty
            && (
                member.DeclaredAccessibility == Accessibility.Private
                || Signatures.AsRule(member, model.Declared.States.Symbol) is not null
                || IsHidden(model, member)
            )
            && !IsMentioned(model.Scope, member)
        );

    // A result has a member named after each flow and reward, so the name alone does not show a use.
    private static bool IsMentioned(ModelScope scope, ISymbol member) =>
        member.DeclaredAccessibility != Accessibility.Private
            && scope.Model.AllInterfaces.Any(face => !face.GetMembers(member.Name).IsEmpty)
        || scope
            .Find(member.Name)
            .Select(name => name.Parent)
            .OfType<SimpleNameSyntax>()
            .Where(name =>
                member.DeclaredAccessibility != Accessibility.Private
                || scope.Model.Declarations().Any(part => part.Contains(name))
            )
            .Any(name => scope.Symbol(name) is not { } used || used.OriginalDefinition.Same(member));
}
