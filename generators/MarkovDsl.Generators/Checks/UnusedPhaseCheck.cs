using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV052, for a mission: it takes one chain twice in a row, while another of that type is built and never used.</summary>
internal static class UnusedPhaseCheck
{
    public static Diagnostic? AtCall(IInvocationOperation call)
    {
        if (
            call
                is not
                {
                    TargetMethod.Name: "Then",
                    Instance: IInvocationOperation { TargetMethod.Name: "Then" or "Start" } before
                }
            || !call.TargetMethod.IsOurs()
            || Chain(call) is not { } chain
            || !chain.Local.Same(Chain(before)?.Local)
        )
        {
            return null;
        }

        var code = call.Syntax.Ancestors().First(node => node is BlockSyntax or CompilationUnitSyntax);
        var unused = call.SemanticModel!.LookupSymbols(call.Syntax.SpanStart)
            .OfType<ILocalSymbol>()
            .FirstOrDefault(local =>
                local.Type.Same(chain.Local.Type) && local.Declarations().All(code.Contains) && !code.Names(local.Name)
            );
        return unused is null
            ? null
            : Mistakes.CopiedRule.At(
                chain.Syntax.GetLocation(),
                $"This phase has '{chain.Local.Name}' again, and nothing uses '{unused.Name}': is that meant?"
            );
    }

    private static ILocalReferenceOperation? Chain(IInvocationOperation phase) =>
        phase.Arguments.FirstOrDefault()?.Value.Unconverted() as ILocalReferenceOperation;
}
