using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>The doc comment of <c>Build()</c>: the model's states and its matrix, in the user's own names.</summary>
internal static class HoverText
{
    private const int WidestMatrix = 8;
    private const int MostLines = 24;

    public static string[] Of(ModelDefinition model) =>
        [
            "<summary>",
            "Checks the model and builds its chain, which is immutable and does not follow later changes to the model.",
            $"<para>{Xml(States(model))}</para>",
            .. model.Size is { } size ? [$"<para>{Xml(size)}</para>"] : Array.Empty<string>(),
            .. model.Transitions.Count == 0 ? [] : Transitions(model),
            .. model.Rules.Count == 0
                ? []
                : new[] { $"<para>Rules: {Xml(Brief(model.Rules.Select(rule => rule.Name).ToList()))}.</para>" },
            "</summary>",
            "<param name=\"options\">Limits and progress for exploring rules; null for the defaults.</param>",
            "<param name=\"cancellationToken\">Stops the work.</param>",
            $"<exception cref=\"{Runtime}ModelException\">A value is out of range, or a rule throws.</exception>",
        ];

    private static string States(ModelDefinition model) =>
        model.State.IsEnum
            ? $"States: {Brief([.. model.State.Members.Select(Marked)])}."
            : $"States: the values of ({Brief([.. model.State.Fields.Select(field => field.Path)])}) that the rules reach.";

    private static string Marked(EnumState state)
    {
        string?[] marks =
        [
            state.IsInitial ? "start" : null,
            state.IsDown ? "down" : null,
            state.IsAbsorbing ? "absorbing" : null,
        ];
        return marks.Any(mark => mark is not null)
            ? $"{state.Name} ({string.Join(", ", marks.OfType<string>())})"
            : state.Name;
    }

    private static string Brief(List<string> items) =>
        string.Join(", ", items.Take(MostLines))
        + (items.Count > MostLines ? $" and {items.Count - MostLines} more" : "");

    private static IEnumerable<string> Transitions(ModelDefinition model)
    {
        string caption =
            model.IsDiscrete ? "Transition matrix; a dot on the diagonal is what is left of the row"
            : model.Kind == ModelKind.SemiMarkov ? "Rates and holding times"
            : $"Generator matrix, per {model.UnitWord()}; the diagonal is minus the sum of the row";
        var lines = model.State.Members.Count <= WidestMatrix ? Matrix(model) : Entries(model);
        return [$"<para>{caption}:</para>", "<code>", .. lines.Select(Xml), "</code>"];
    }

    private static IEnumerable<string> Matrix(ModelDefinition model)
    {
        var states = model.State.Members;
        var cells = model.Transitions.ToLookup(transition => (transition.From, transition.To), Term);
        string[][] rows =
        [
            ["from \\ to", .. states.Select(state => state.Name)],
            .. states.Select((state, from) => (string[])[state.Name, .. states.Select((_, to) => Cell(from, to))]),
        ];
        return rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.PadRight(rows.Max(other => other[column].Length))))
                .TrimEnd()
        );

        string Cell(int from, int to) =>
            cells.Contains((from, to)) && (from != to || model.IsDiscrete) ? string.Join(" + ", cells[(from, to)])
            : from == to ? "."
            : "0";
    }

    private static IEnumerable<string> Entries(ModelDefinition model) =>
        [
            .. model
                .Transitions.Take(MostLines)
                .Select(t => $"{model.State.Members[t.From].Name} to {model.State.Members[t.To].Name}: {Term(t)}"),
            .. model.Transitions.Count > MostLines
                ? [$"and {model.Transitions.Count - MostLines} more"]
                : Array.Empty<string>(),
        ];

    private static string Term(Transition transition)
    {
        bool isMeanTime = transition.Kind is TransitionKind.MeanTime or TransitionKind.TimeSpan;
        string? name = transition.Member?.Name;
        string value =
            !isMeanTime ? transition.Display
            : transition.Display.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_')
                ? "1 / " + transition.Display
            : $"1 / ({transition.Display})";
        return name is null || name == transition.Display ? value : $"{name} ({value})";
    }
}
