using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV017, MKV032 and MKV039: a parameter, component, coupling or reward is written down and has no effect.</summary>
internal static class SystemUseCheck
{
    public static void Run(DeclaredSystem system)
    {
        UnreadParameterCheck.Run(system.Scope, system.Parameters, FindUnmarked(system.Scope), "Component");
        if (system.Definition.Structure is not null)
        {
            FindUnusedComponents(system);
        }
    }

    private static void FindUnusedComponents(DeclaredSystem system)
    {
        var scope = system.Scope;
        var uses = PartMentions.Uses(scope).ToList();
        if (uses.Exists(use => PartMentions.Access(use) is null && !IsPassedWithin(scope, use)))
        {
            // The parts are handed to code that may use any of them.
            return;
        }

        HashSet<string?> used = [.. uses.Select(use => PartMentions.Access(use)?.Name.Identifier.ValueText)];
        foreach (
            var component in system.Components.Select(each => each.Symbol).Where(symbol => !used.Contains(symbol.Name))
        )
        {
            scope.Report(
                Mistakes.UnusedComponent,
                scope.Locate(component),
                $"The component '{component.Name}' is in neither the structure, a coupling nor a reward, so it changes nothing: is p.{component.Name} missing from '{system.Definition.Structure!.Name}'?"
            );
        }
    }

    private static bool IsPassedWithin(ModelScope scope, IdentifierNameSyntax use) =>
        use.Parent is ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call }
        && scope.Symbol(call) is IMethodSymbol { IsVirtual: false, IsAbstract: false, IsGenericMethod: false } method
        && method.ContainingType.Same(scope.Model);

    /// <summary>Gives the names of the members that it reports.</summary>
    private static HashSet<string> FindUnmarked(ModelScope scope)
    {
        HashSet<string> reported = [];
        var idle = scope.Members.Where(member =>
            SystemReader.TakesParts(member)
            && member.DeclaredAccessibility == Accessibility.Private
            && member.GetAttributes().IsEmpty
            && !IsCalled(scope, member)
        );
        foreach (var member in idle)
        {
            bool couples = SystemReader.IsCouplings(member.ValueType());
            if (couples || SystemReader.IsBlock(member.ValueType()))
            {
                reported.Add(member.Name);
                scope.Report(
                    Mistakes.UnmarkedInSystem,
                    scope.Locate(member),
                    $"Nothing uses '{member.Name}', so it is no part of the system: does it lack [{(couples ? "Coupling" : "Reward")}]?"
                );
            }
        }

        return reported;
    }

    /// <summary>A method is often named like what it calls, as 'Crew' is.</summary>
    private static bool IsCalled(ModelScope scope, ISymbol member) =>
        scope
            .Model.Declarations()
            .SelectMany(part => part.DescendantNodes())
            .OfType<IdentifierNameSyntax>()
            .Any(name => name.Identifier.ValueText == member.Name && (scope.Symbol(name) ?? member).Same(member));
}
