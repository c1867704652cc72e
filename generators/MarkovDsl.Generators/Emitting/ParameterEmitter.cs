using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>
/// Implements <c>IParametricModel</c>. <c>Rebuild</c> runs the constructor again with each parameter passed through a
/// visitor, since a copy made by <c>with</c> would keep what was computed from the old value.
/// </summary>
internal static class ParameterEmitter
{
    private const string Visitor = "__visitor";

    /// <summary>The interface, as code.</summary>
    /// <param name="type">The model.</param>
    /// <param name="built">The nested type that <c>Build()</c> returns; null if there is no such method.</param>
    /// <param name="state">The type of the states, if what is built is an <c>IChain</c> of them.</param>
    public static string Interface(ModelType type, string? built, string? state = null)
    {
        string chain = built is null ? type.FullName : $"{type.FullName}.{built}";
        return $"{Runtime}IParametricModel<{type.FullName}, {chain}{(state is null ? "" : $", {state}")}>";
    }

    public static void Emit(CodeWriter code, ParametricModel model)
    {
        string self = model.Type.FullName;
        string face = Interface(model.Type, model.Built);
        if (model.Built is null)
        {
            code.Member()
                .Line($"{self} {face}.Build({Runtime}SolverOptions? options, {Token} cancellationToken) => this;");
        }

        if (model.CanBeRebuilt)
        {
            string method = model.HasComponents ? $"private {self} __Construct" : $"{self} {face}.Rebuild";
            string header = $"{method}({Services}ParameterVisitor {Visitor})";
            var lines = Function(header, self, model.Parameters, model.Unit, ";").ToList();
            code.Member();
            lines.ForEach(line => code.Line(line));
        }
    }

    /// <summary>A method or a lambda that constructs a type from its visited parameters.</summary>
    /// <param name="header">All that comes before the body or its arrow.</param>
    /// <param name="type">The type to construct.</param>
    /// <param name="parameters">Its parameters.</param>
    /// <param name="unit">The model's unit of time.</param>
    /// <param name="end">What follows a body that is an expression: a semicolon for a method.</param>
    private static IEnumerable<string> Function(
        string header,
        string type,
        IReadOnlyList<Parameter> parameters,
        string? unit,
        string end
    )
    {
        bool isMethod = end == ";";
        if (!parameters.Any(parameter => parameter.FollowsArguments))
        {
            var body = Construction(type, parameters, parameter => Visit(parameter, parameter.Read!, unit));
            return [$"{header} =>", .. Indented(Join("", body, end))];
        }

        var given = parameters.Where(parameter => !parameter.FollowsArguments).ToList();
        return
        [
            isMethod ? header : $"{header} =>",
            "{",
            .. Indented(given.SelectMany(p => Join($"var {Local(p)} = ", Visit(p, p.Read!, unit), ";"))),
            .. Indented(Join("var __before = ", Construction(type, given, parameter => [parameter.Read!]), ";")),
            .. Indented(Join("var __after = ", Construction(type, given, parameter => [Local(parameter)]), ";")),
            .. Indented(Join("return ", Construction(type, parameters, Final), ";")),
            isMethod ? "}" : "}" + end,
        ];

        static string Local(Parameter parameter) => $"__new{parameter.Name}";

        List<string> Final(Parameter parameter)
        {
            string member = parameter.Identifier;
            string followed =
                $"{Services}ParameterVisitor.Follow({parameter.Read}, __before.{member}, __after.{member})";
            return parameter.FollowsArguments ? Visit(parameter, followed, unit) : [Local(parameter)];
        }
    }

    private static List<string> Construction(
        string type,
        IReadOnlyList<Parameter> parameters,
        Func<Parameter, List<string>> value
    )
    {
        var arguments = parameters.Where(parameter => parameter.Kind == ParameterKind.Argument).Select(value).ToList();
        var settings = parameters
            .Where(parameter => parameter.Kind != ParameterKind.Argument)
            .SelectMany(parameter => Join($"{parameter.Identifier} = ", value(parameter), ","))
            .ToList();
        List<string> call = [$"new {type}({string.Join(", ", arguments.SelectMany(lines => lines))})"];
        if (call[0].Length > 120 || arguments.Exists(lines => lines.Count > 1))
        {
            var listed = arguments.SelectMany((lines, i) => Join("", lines, i == arguments.Count - 1 ? ")" : ","));
            call = [$"new {type}({(arguments.Count == 0 ? ")" : "")}", .. Indented(listed)];
        }

        return settings.Count == 0 ? call : [.. call, "{", .. Indented(settings), "}"];
    }

    private static List<string> Visit(Parameter parameter, string value, string? unit)
    {
        string Call(string method) => $"{Visitor}.{method}({Literal(parameter.Name)}, {value}";
        return parameter.Shape switch
        {
            ParameterShape.Number or ParameterShape.Switch => [Call("Visit") + ")"],
            ParameterShape.Span => [$"{Call("Visit")}, {Runtime}TimeUnit.{unit ?? "None"})"],
            ParameterShape.Enum => [Call("VisitEnum") + ")"],
            ParameterShape.Text => [Call("VisitText") + ")"],
            ParameterShape.List => [Call("VisitList") + ")"],
            ParameterShape.Opaque => [Call("Skip") + ")"],
            ParameterShape.Record =>
            [
                .. Function(
                    $"{Call("VisitRecord")}, {Parameter.Record}",
                    parameter.Type.TrimEnd('?'),
                    parameter.Parts,
                    unit,
                    ")"
                ),
            ],
            _ => [value],
        };
    }

    /// <summary>Lines with text before the first and after the last.</summary>
    private static IEnumerable<string> Join(string before, List<string> lines, string after) =>
        lines.Select((line, i) => (i == 0 ? before : "") + line + (i == lines.Count - 1 ? after : ""));

    private static IEnumerable<string> Indented(IEnumerable<string> lines) => lines.Select(line => "    " + line);
}
