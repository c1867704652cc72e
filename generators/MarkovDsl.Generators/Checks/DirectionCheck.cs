using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV054: by their names, a repair goes the way of a failure or nowhere, a failure mends, or the two have each other's rates.</summary>
internal static class DirectionCheck
{
    public static void Run(CheckedModel model)
    {
        foreach (
            var repair in model.Transitions.Where(written =>
                Words.IsRepair(written.Transition.Name) || Words.IsUpkeep(written.Transition.Name)
            )
        )
        {
            if (Fault(model, repair) is { } fault)
            {
                var location = model.Scope.Locate(repair.Attribute.Syntax());
                model.Scope.Report(Mistakes.WrongWay, location, $"{model.Name(repair)} {fault}");
            }
        }

        if (
            Misfed(model, Words.IsFailure, Words.IsRepair) is var (failure, repairTime)
            && Misfed(model, Words.IsRepair, Words.IsFailure) is var (mending, life)
        )
        {
            model.Scope.Report(
                Mistakes.WrongWay,
                model.Scope.Locate(failure),
                $"'{failure.Name}' is computed from '{repairTime.Name}', and '{mending.Name}' from '{life.Name}': are the two swapped?"
            );
        }
    }

    /// <summary>A repair whose every move is one that a failure makes too, as when it has + 1 for - 1.</summary>
    public static void Rules(ModelRun run)
    {
        var moves = run
            .Search.Moves.Where(move => move.From != move.To)
            .ToLookup(move => move.Source, move => (move.From, move.To));
        var failures = run.Model.Rules.Where(rule => Words.IsFailure(rule.Name)).SelectMany(rule => moves[rule]);
        foreach (
            var repair in run.Model.Rules.Where(rule => Words.Stems(rule.Name) is [_] && Words.IsRepair(rule.Name))
        )
        {
            bool isOneWay = run.Search.Moves.TrueForAll(move => move.To >= move.From);
            if (isOneWay && moves[repair].Any() && !moves[repair].Except(failures).Any())
            {
                run.Model.Scope.Report(
                    Mistakes.WrongWay,
                    repair.Location,
                    $"{run.Premise}{repair.Subject} changes the state just as a failure does, and nothing leads back: is a sign wrong?"
                );
            }
        }
    }

    /// <summary>A failure that brings the system down, and when it happens again brings it back up.</summary>
    public static void Failures(ModelRun run)
    {
        var (model, search) = (run.Model, run.Search);
        if (model.Downs is not [var test])
        {
            return;
        }

        // Whatever the rule is called, it is a failure if it takes a count past the one value that is down.
        bool isOneCount =
            test.Formula()
                is BinaryExpressionSyntax
            {
                RawKind: (int)SyntaxKind.EqualsExpression,
                Left: MemberAccessExpressionSyntax count
            }
            && Words.IsCount(count.Name.Identifier.ValueText)
            && model.Shape.Leaves.Count == 1;
        var failures = model.Rules.Where(rule =>
            isOneCount
            || Words.IsFailure(rule.Name) && !Words.Of(rule.Name).Exists(word => word is "over" or "back" or "safe")
        );
        foreach (var rule in failures)
        {
            var moves = search.Moves.FindAll(move => move.Source == rule);
            var mending = moves.FindIndex(move =>
                search.Down.Contains(move.From) && !search.Down.Contains(move.To) && GoesOn(move)
            );
            if (mending >= 0 && moves.Exists(move => !search.Down.Contains(move.From) && search.Down.Contains(move.To)))
            {
                model.Scope.Report(
                    Mistakes.WrongWay,
                    model.Scope.Locate(test),
                    $"{run.Premise}{rule.Subject} leads from {Describe(moves[mending].From)}, which is down, to "
                        + $"{Describe(moves[mending].To)}, which is not: does the test have == where >= or <= is meant?"
                );
                return;
            }

            // A state that is first found through this move lies further on, so the move is no renewal.
            bool GoesOn(Move move) => move.To > move.From;
        }

        string Describe(int visit) => model.Shape.Describe(search.Visits[visit].State);
    }

    private static bool IsWear(string? name) =>
        Words.Of(name ?? "") is ["wear" or "degrade" or "worsen" or "deteriorate", ..];

    private static string? Fault(CheckedModel model, DeclaredTransition repair)
    {
        var (from, to) = (repair.Transition.From, repair.Transition.To);
        var target = model.Definition.State.Members[to];
        if (model.Definition.Rules.Count > 0 || target.IsAbsorbing)
        {
            return null;
        }

        var transitions = model.Transitions.ConvertAll(written => written.Transition);
        if (from == to)
        {
            bool isStuck =
                !Words.IsUpkeep(repair.Transition.Name)
                && !transitions.Exists(other => other.From == from && other.To != from);
            return
                isStuck && !new ModelUses(model.Scope, model.Declared.States.Symbol).ReadsFlow(repair.Transition.Name!)
                ? "leads nowhere, and nothing else leaves that state: correct its target"
                : null;
        }

        bool followsWear = transitions.Exists(other => (other.From, other.To) == (from, to) && IsWear(other.Name));
        if (followsWear && !target.IsDown && !transitions.Exists(other => (other.From, other.To) == (to, from)))
        {
            return "goes the same way as the wear: are its two states swapped?";
        }

        bool followsFailure = transitions.Exists(other =>
            (other.From, other.To) == (from, to)
            && (Words.IsFailure(other.Name) || target.IsDown && !Words.IsRepair(other.Name))
        );
        if (!followsFailure || !model.Definition.HasDownStates || Words.IsUpkeep(repair.Transition.Name))
        {
            return null;
        }

        var exits = transitions.ToLookup(each => each.From, each => each.To);
        return Graphs.Reached([to], exits).Contains(from)
            ? null
            : "goes the same way as the failure, and nothing leads back: are its two states swapped?";
    }

    /// <summary>A transition of one kind that reads only the other kind's parameters, and one of these.</summary>
    private static (ISymbol Member, ISymbol Source)? Misfed(
        CheckedModel model,
        Func<string?, bool> isKind,
        Func<string?, bool> isOther
    )
    {
        foreach (var member in model.Marked(Known.Transition).Where(member => isKind(member.Name)))
        {
            var sources = model.Flow.Of(member).Sources.Where(source => source.ValueType().IsReal()).ToList();
            if (
                sources is [var only]
                && isOther(only.Name)
                && !Words.Of(only.Name).Exists(word => word is "between" or "duration")
            )
            {
                return (member, only);
            }
        }

        return null;
    }
}
