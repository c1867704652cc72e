using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>That a model's states have no end, and with which parameters.</summary>
/// <param name="Always">Whether it is so for every variation of them that was tried.</param>
/// <param name="ByDefault">Whether it is so for the defaults.</param>
/// <param name="Creations">The project's <c>new Model(...)</c> for which it is so.</param>
internal sealed record Runaway(string Description, bool Always, bool ByDefault, List<SyntaxNode> Creations);

/// <summary>MKV026: <c>Build()</c> is called on a model whose states have no end. To simulate one is no mistake.</summary>
internal static class RunawayCheck
{
    private const int MostVariations = 32;

    public static Runaway? Find(ModelRun run)
    {
        var model = run.Model;
        if (
            model.ReadsTime
            || model.Declared.Definition.IsUnbounded
            || Growth.Find(model, run.Search) is not { } growth
        )
        {
            return null;
        }

        var variations = new Variations(run.Setting, model.Interpreter.Layouts);
        var others = variations.Switches().Concat(variations.Sizes(withReals: false)).Take(MostVariations + 1).ToList();
        return new(
            growth.Description,
            Always: others.Count <= MostVariations && others.TrueForAll(Holds),
            ByDefault: run.Setting.Creation is null,
            [.. run.Settings.InProject.Where(Holds).Select(setting => setting.Creation!)]
        );

        bool Holds(Setting setting) => run.Settings.Construct(setting) is { } instance && growth.HoldsFor(instance);
    }

    public static Diagnostic? AtCall(IInvocationOperation call, Runaway runaway)
    {
        var creation = ModelUses.CreationOf(call.Instance?.Syntax as ExpressionSyntax, call.SemanticModel!);
        bool applies =
            runaway.Always
            || creation is not null
                && (runaway.Creations.Contains(creation) || runaway.ByDefault && ModelUses.GivesNoParameters(creation));
        var name = ((call.Syntax as InvocationExpressionSyntax)?.Expression as MemberAccessExpressionSyntax)?.Name
            ?? call.Syntax;
        return applies
            ? Mistakes.Unbounded.At(
                name.GetLocation(),
                $"In '{call.TargetMethod.ContainingType.Name}', {runaway.Description}. Build() would never reach the last "
                    + "state: add a guard, or set Unbounded = true if there is none",
                Remedy.MakeUnbounded
            )
            : null;
    }
}
