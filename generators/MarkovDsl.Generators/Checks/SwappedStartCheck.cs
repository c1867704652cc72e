using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV058, for the start: by position, it has one sound member and many that are failed or ill.</summary>
internal static class SwappedStartCheck
{
    private static readonly HashSet<string> Sound = [.. "susceptible healthy well working running up good".Split(' ')];
    private static readonly HashSet<string> Stricken =
    [
        .. "infected infectious ill sick failed broken down".Split(' '),
    ];

    public static void Run(ModelRun run)
    {
        if (
            run.Model.Initial?.Formula()
                is not BaseObjectCreationExpressionSyntax { ArgumentList.Arguments: { Count: > 1 } given } creation
            || given.Any(argument => argument.NameColon is not null)
            || run.Search.Visits is not [{ State: var start }, ..]
            || run.Uses.IsEnteredElsewhere
        )
        {
            return;
        }

        if (
            Count(Sound) is { } sound
            && Count(Stricken) is { } stricken
            && sound.Read(start) == 1
            && stricken.Read(start) > 2
        )
        {
            run.Model.Scope.Report(
                Mistakes.WrongArgument,
                run.Model.Scope.Locate(creation),
                $"{run.Premise}The model starts in {run.Model.Shape.Describe(start)}: swap the two, or name the arguments if that is meant"
            );
        }

        StateLeaf? Count(HashSet<string> names) =>
            run.Model.Shape.Leaves.Find(leaf =>
                leaf.Type.IsInteger() && Words.Of(leaf.Name) is [var word] && names.Contains(word)
            );
    }
}
