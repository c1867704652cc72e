using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>What a short run has shown for each constant <c>new Model(...)</c> of the project, and for the defaults.</summary>
internal sealed class Scenarios
{
    private const long StepsForEach = Explorer.Budget / 16;

    private readonly Dictionary<SyntaxNode, string> faults = [];
    private readonly Dictionary<SyntaxNode, Trap?> traps = [];
    private readonly Trap? defaultTrap;

    public Scenarios(ModelRun run)
    {
        var (model, down) = (run.Model, run.Search.Down);
        IsRepaired = run.Search.Moves.Exists(move => down.Contains(move.From) && !down.Contains(move.To));
        defaultTrap = run.Setting is { Creation: null, IsKnown: true } ? TrapCheck.Find(model, run.Search) : null;
        foreach (var setting in run.Settings.InProject)
        {
            var creation = (BaseObjectCreationExpressionSyntax)setting.Creation!;
            if (ModelUses.GivesNoParameters(creation) || run.Settings.Construct(setting) is not { } instance)
            {
                continue;
            }

            var search = creation == run.Setting.Creation ? run.Search : Explorer.Run(model, instance, StepsForEach);
            traps[creation] = TrapCheck.Find(model, search);
            if (search.Fault is { } fault && model.Declared.Definition.Kind == ModelKind.Constant)
            {
                faults[creation] = $"For {setting.Description}: {fault.Message}";
            }
        }
    }

    /// <summary>Whether, with the main parameters, a move leads from a down state to an up state.</summary>
    public bool IsRepaired { get; }

    public Trap? TrapOf(BaseObjectCreationExpressionSyntax creation) =>
        traps.TryGetValue(creation, out var trap) ? trap
        : ModelUses.GivesNoParameters(creation) ? defaultTrap
        : null;

    /// <summary>MKV027, on a call of <c>Build()</c> that is sure to throw.</summary>
    public Diagnostic? AtBuild(IInvocationOperation call) =>
        !call.Syntax.MayBeMeantToThrow()
        && ModelUses.CreationOf(call.Instance?.Syntax as ExpressionSyntax, call.SemanticModel!) is { } creation
        && faults.TryGetValue(creation, out string? message)
            ? Mistakes.BadValue.At(creation.GetLocation(), message)
            : null;
}
