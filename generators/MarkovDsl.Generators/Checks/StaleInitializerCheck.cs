using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV021: a record computes a rate once, from a parameter that <c>with</c> can change later.</summary>
internal static class StaleInitializerCheck
{
    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var positional = model
            .Declared.Parameters.Where(declared =>
                declared is { Symbol: IParameterSymbol, Holder: IPropertySymbol { SetMethod: not null } }
            )
            .ToList();
        if (!scope.Model.IsRecord || positional.Count == 0)
        {
            return;
        }

        var used = new HashSet<ISymbol>(
            model
                .Marked(Known.Transition, Known.Reward)
                .SelectMany(member => model.Flow.Of(member).Sources.Append(member)),
            SymbolEqualityComparer.Default
        );
        foreach (
            var member in scope.Members.Where(member =>
                member is IFieldSymbol or IPropertySymbol && used.Contains(member)
            )
        )
        {
            if (
                member.Declarations().FirstOrDefault() is not ParameterSyntax
                && member.Initializer() is { } initializer
                && positional.Find(declared => !member.Same(declared.Holder) && initializer.Names(declared.Symbol.Name))
                    is { } source
            )
            {
                bool isFixed =
                    member is IPropertySymbol { SetMethod: null }
                    || member.Declarations().First().Parent is VariableDeclarationSyntax { Variables.Count: 1 };
                scope.Report(
                    Mistakes.StaleInitializer,
                    scope.Locate(initializer),
                    $"'{member.Name}' is computed once from '{source.Parameter.Name}', so a copy made by "
                        + $"'with {{ {source.Parameter.Name} = ... }}' keeps the old value: compute it on each read, with =>",
                    isFixed ? Remedy.ComputeOnRead : null
                );
            }
        }
    }
}
