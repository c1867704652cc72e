using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV003: a model has exactly one start.</summary>
internal static class StartCheck
{
    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var inCode = model.Marked(Known.Initial).ToList();

        // A shared enum's own start is only a default, which each model may replace.
        var onStates = model
            .States.Where(state => state.Attribute(Known.State)?.Named("Initial") is true)
            .Where(_ => inCode.Count == 0 || !model.Declared.States.IsBorrowed)
            .ToList();
        var starts = onStates.Concat(inCode).ToList();
        if (starts.Count == 0 && !model.States.Any(state => state.Attribute(Known.State)?.IsUnfinished() == true))
        {
            bool canMark = model.Definition.State.IsEnum && !model.Declared.States.IsBorrowed;
            scope.Report(
                Mistakes.InitialState,
                scope.Locate(scope.Model),
                $"The model '{scope.Model.Name}' has no initial state: "
                    + (canMark ? "mark one with [State(Initial = true)]" : "add a member with [Initial] that gives it"),
                canMark ? Remedy.MarkInitial : Remedy.AddInitialMember,
                canMark ? model.Declared.States.Symbol.Name : model.Declared.States.Symbol.AsText()
            );
        }

        foreach (var extra in starts.Skip(1))
        {
            var mark =
                extra.Attribute(Known.Initial)?.Syntax()
                ?? (Microsoft.CodeAnalysis.SyntaxNode?)extra.Attribute(Known.State)?.Argument("Initial");
            scope.Report(
                Mistakes.InitialState,
                scope.Locate(mark),
                $"The model '{scope.Model.Name}' starts both in '{starts[0].Name}' and in '{extra.Name}': keep one, "
                    + "or give the chance of each with an [Initial] member",
                Remedy.UnmarkInitial
            );
        }
    }
}
