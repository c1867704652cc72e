using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>Where every path of a model ends, whatever its rates.</summary>
/// <param name="State">One of the states there, as a message names it.</param>
/// <param name="IsDown">Whether all of them are down, and not marked as meant to have no way out.</param>
/// <param name="IsOneState">Whether there is no other.</param>
/// <param name="Field">If the model goes on moving, a field that rises to its limit and stays there.</param>
internal sealed record Trap(string State, bool IsDown, bool IsOneState, string? Field = null);

/// <summary>MKV056: a long-run figure is read of a model that ends for good, as one does whose repair is missing.</summary>
internal static class TrapCheck
{
    public static Trap? Find(RunnableModel model, Exploration search)
    {
        if (!search.IsComplete || search.Fault is not null || search.Reachable < 2)
        {
            return null;
        }

        var states = Enumerable.Range(0, search.Reachable).ToList();
        var moves = search.Moves.FindAll(move => move.From < search.Reachable && move.From != move.To);
        var entries = moves.ToLookup(move => move.To, move => move.From);
        var mayWork = Graphs.Reached(states.Where(state => !search.Down.Contains(state)), entries);
        var lost = states.FindAll(state => !mayWork.Contains(state));
        List<int> ends = [.. states.Except(moves.Select(move => move.From))];
        bool isDown = Graphs.Reached(lost, entries).Count == states.Count;
        bool isOneState = ends.Count == 1 && Graphs.Reached(ends, entries).Count == states.Count;
        if (isDown || isOneState)
        {
            var end = search.Visits[ends.Concat(lost).First()].State;
            bool isMeant = model.IsEnum && model.Declared.Definition.State.Members[model.MemberOf(end)].IsAbsorbing;
            return new(model.Shape.Describe(end), isDown && !isMeant, isOneState);
        }

        var stuck = model.Shape.Leaves.Find(leaf => ends.Count == 0 && IsNeverTakenBack(leaf, search, moves));
        return stuck is null ? null : new("", false, false, stuck.Name);
    }

    /// <summary>
    /// Whether a field only rises, though some rule waits for it as for a job to take. A failure may well wait for a flag
    /// that stays, such as wear.
    /// </summary>
    private static bool IsNeverTakenBack(StateLeaf leaf, Exploration search, List<Move> moves)
    {
        var changes = moves.ConvertAll(move => Read(move.To) - Read(move.From));
        if (leaf.Type.TypeKind == TypeKind.Enum || changes.Min() < 0 || changes.Max() == 0)
        {
            return false;
        }

        bool isAwaited = moves
            .GroupBy(move => move.Source)
            .Any(rule =>
                !Words.IsFailure(rule.Key.Name)
                && rule.Key is RuleSource own
                && own.Method.Body()?.Names(leaf.Symbol.Name) == true
                && rule.All(move => Read(move.From) > 0)
            );
        bool isLasting = Words
            .Of(leaf.Name)
            .Exists(word =>
                word is "phase" or "stage" or "age" or "worn" or "wear" or "started" or "ever" or "warm" or "mode"
            );
        // A flag that has a move of its own marks a stage of life, and one that is set on the way marks a task.
        bool isStage =
            !leaf.Type.IsInteger()
            && moves.Exists(move =>
                Read(move.To) > Read(move.From)
                && leaf.Write(search.Visits[move.From].State, 1).Equals(search.Visits[move.To].State)
            );
        return Read(0) == 0 && isAwaited && !isLasting && !isStage;

        long Read(int visit) => leaf.Read(search.Visits[visit].State);
    }

    /// <param name="trapOf">Gives the trap of the model that an expression creates.</param>
    public static Diagnostic? AtRead(
        IPropertyReferenceOperation read,
        Func<INamedTypeSymbol, BaseObjectCreationExpressionSyntax, Trap?> trapOf
    )
    {
        var property = read.Property;
        if (read.Instance?.Type?.ContainingType is not { } model || !model.Has(Known.Model))
        {
            return null;
        }

        var answer =
            read.Instance is ILocalReferenceOperation { Local: var local } && local.IsNeverWritten()
                ? local.Initializer()
                : read.Instance?.Syntax;
        if (
            answer
                is not InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "SteadyState" } question
                }
            || ModelUses.CreationOf(question.Expression, read.SemanticModel!) is not { } creation
            || trapOf(model.OriginalDefinition, creation) is not { } trap
        )
        {
            return null;
        }

        var place = ((read.Syntax as MemberAccessExpressionSyntax)?.Name ?? read.Syntax).GetLocation();
        if (trap.Field is { } field)
        {
            return Mistakes.Trapped.At(
                place,
                $"No rule of '{model.Name}' takes '{field}' back, so in the long run it stays at its limit: does a rule forget to lower or clear it?"
            );
        }

        bool isReward = model
            .GetMembers(property.Name)
            .Any(member => member.Has(Known.Reward) && member.ValueType().IsNumber());
        bool isFixed = property.Name is "Availability" or "Unavailability"
            ? trap.IsDown
            : trap.IsOneState && (isReward || property.Name == "Flows");
        string end = trap.IsOneState
            ? $"in {trap.State}, which has no way out"
            : $"in down states such as {trap.State}, which lead to no up state";
        return isFixed
            ? Mistakes.Trapped.At(
                place,
                $"Every path of '{model.Name}' ends {end}, so the long-run '{property.Name}' does not depend on the "
                    + "rates: add the missing transition, or ask about a finite time"
            )
            : null;
    }
}
