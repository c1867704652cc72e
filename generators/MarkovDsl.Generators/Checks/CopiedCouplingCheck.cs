using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV052, in a system: <c>ValveTest</c> does to the sensors what <c>SensorTest</c> does, and leaves the valves out.</summary>
internal static class CopiedCouplingCheck
{
    public static void Run(DeclaredSystem system)
    {
        var scope = system.Scope;
        var couplings = scope
            .Members.Where(member => SystemReader.IsCouplings(member.ValueType()) && member.Formula() is not null)
            .ToList();
        foreach (var copy in couplings)
        {
            var words = Words.Stems(copy.Name);
            var named = system
                .Components.Select(each => each.Symbol.Name)
                .Where(name => !Words.Stems(name).Except(words).Any())
                .ToList();
            if (
                named is [var meant]
                && !copy.Formula()!.Names(meant)
                && Callee(copy) is { Expression: MemberAccessExpressionSyntax part } callee
                && couplings.Find(other =>
                    !other.Same(copy)
                    && Words.Stems(other.Name).Intersect(Words.Stems(part.Name.ToString())).Any()
                    && Callee(other)?.ToString() == callee.ToString()
                )
                    is { } original
            )
            {
                scope.Report(
                    Mistakes.CopiedRule,
                    scope.Locate(part.Name),
                    $"'{copy.Name}' is a copy of '{original.Name}' that still has '{part.Name}' here: is '{meant}' meant?"
                );
            }
        }
    }

    /// <summary>Such as <c>p.Sensors.Tested</c>.</summary>
    private static MemberAccessExpressionSyntax? Callee(ISymbol coupling) =>
        (coupling.Formula() as InvocationExpressionSyntax)?.Expression as MemberAccessExpressionSyntax;
}
