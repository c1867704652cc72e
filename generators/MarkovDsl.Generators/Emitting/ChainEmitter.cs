using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes the typed chain, each of whose members forwards to the runtime's chain.</summary>
internal static class ChainEmitter
{
    public static void Emit(CodeWriter code, ModelDefinition model)
    {
        string phase = $"{Runtime}IPhase<{model.State.FullName}, MissionDistribution, MissionTotals>";
        string untyped = model.Of(model.ChainName());
        code.Summary($"The chain of <c>{Xml(model.Type.Name)}</c>. Immutable, and safe to use from many threads.");
        code.Block(
            $"public sealed class Chain : {phase}",
            () =>
            {
                code.Line($"internal Chain({untyped} untyped) => Untyped = untyped;");
                code.Summary("The chain without its generated accessors.").Line($"public {untyped} Untyped {{ get; }}");
                foreach (var question in new Questions(model).All)
                {
                    Emit(code, model, question, withSpans: false);
                    if (model is { Unit: not null, IsDiscrete: false } && question.Inputs?.Any(IsTime) == true)
                    {
                        Emit(code, model, question, withSpans: true);
                    }
                }

                code.Member("<inheritdoc/>").Line("public override string ToString() => Untyped.ToString();");
                code.Member().Line($"{model.Of("MarkovProcess")} {model.Of("IChain")}.Untyped => Untyped;");
                code.Member()
                    .Line(
                        $"MissionDistribution {phase}.Typed({model.Of("MissionDistribution")} values) => new(values);"
                    );
                code.Member().Line($"MissionTotals {phase}.Typed({model.Of("MissionTotals")} values) => new(values);");
            }
        );
    }

    private static bool IsTime(Input input) => input.Name is "t" or "t0" or "times" && input.Type.Contains("double");

    private static void Emit(CodeWriter code, ModelDefinition model, Question question, bool withSpans)
    {
        string Typed(string text) => text.Replace("TState", model.State.FullName);
        string InBrackets(Func<Input, string> part) =>
            question.Inputs is null ? "" : $"({string.Join(", ", question.Inputs.Select(part))})";
        bool IsSpan(Input input) => withSpans && IsTime(input);

        code.Inherit(
            question.IsExtension
                ? $"{Runtime}{question.Owner}.{question.Name}"
                : $"{Runtime}{question.Owner ?? model.ChainName()}<TState>.{question.Name}{InBrackets(Referenced)}"
        );
        if (question.Priority > 0)
        {
            code.Line($"[global::System.Runtime.CompilerServices.OverloadResolutionPriority({question.Priority})]");
        }

        string parameters = InBrackets(input =>
            $"{(input.IsParams ? "params " : "")}{(IsSpan(input) ? input.Type.Replace("double", Code.TimeSpan) : input.Type)} {input.Name}"
            + (input.Default is null ? "" : $" = {input.Default}")
        );
        string call = question.IsExtension
            ? $"{Runtime}{question.Owner}.{question.Name}({string.Join(", ", ["Untyped", .. question.Inputs!.Select(input => input.Name)])})"
            : $"Untyped.{question.Name}"
                + InBrackets(input =>
                    IsSpan(input) ? $"{Runtime}TimeUnitExtensions.Measure(Unit, {input.Name})" : input.Name
                );
        code.Line(Typed($"public {question.Returns} {question.Name}{parameters} =>"))
            .Continued([question.Wrap.Replace("{0}", call) + ";"]);
    }

    /// <summary>A parameter's type as a <c>cref</c> writes it: with no tuple syntax and no nullable reference.</summary>
    private static string Referenced(Input input) =>
        input
            .Type.Replace("(TState State, double Probability)", "global::System.ValueTuple<TState, double>")
            .Replace("SolverOptions?", "SolverOptions");
}
