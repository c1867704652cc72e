using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes the typed chain. Its base has what every such chain answers, and the rest forwards from here.</summary>
internal static class ChainEmitter
{
    public static void Emit(CodeWriter code, ModelDefinition model)
    {
        if (model.Kind == ModelKind.Unbounded)
        {
            UnboundedChainEmitter.Emit(code, model);
            return;
        }

        bool isConstant = model.Kind == ModelKind.Constant;
        string untyped = model.Of(model.ChainName());
        string arguments =
            $"{model.StateName()}, {(model.IsDiscrete ? "long" : "double")}, {untyped}, Chain, Distribution, Totals";
        string parent = isConstant ? $"TypedConstantChain<{arguments}, LongRun>" : $"TypedChain<{arguments}>";
        string typers =
            "chain => new(chain), at => new(at), totals => new(totals)"
            + (isConstant ? ", longRun => new(longRun)" : "");
        string phase = $"{Runtime}IPhase<{model.StateName()}, MissionDistribution, MissionTotals>";
        code.Summary($"The chain of <c>{Xml(model.Type.Name)}</c>. Immutable, and safe to use from many threads.");
        code.Block($"public sealed class Chain : {Services}{parent}, {phase}", () =>
        {
            code.Brief(null, $"internal Chain({untyped} untyped) : base(untyped, {typers}) {{ }}");
            EmitQuestions(code, model, new Questions(model).All);
            foreach (string result in (string[])["MissionDistribution", "MissionTotals"])
            {
                code.Brief(null, $"{result} {phase}.Typed({model.Of(result)} values) => new(values);");
            }
        });
    }

    /// <summary>Writes each question and, in a continuous model with a unit, its overload for a <c>TimeSpan</c>.</summary>
    public static void EmitQuestions(CodeWriter code, ModelDefinition model, IEnumerable<Question> questions)
    {
        foreach (var question in questions)
        {
            if (!question.IsInherited)
            {
                Emit(code, model, question, question.Inputs);
            }

            if (model is { Unit: not null, IsDiscrete: false } && question.Inputs?.Any(IsTime) == true)
            {
                Emit(
                    code,
                    model,
                    question,
                    [.. question.Inputs.Select(input => IsTime(input) ? AsSpan(input) : input)]
                );
            }
        }
    }

    private static bool IsTime(Input input) =>
        input.Name is "t" or "t0" or "dt" or "times" && input.Type.Contains("double");

    private static Input AsSpan(Input input) => input with { Type = input.Type.Replace("double", Code.TimeSpan) };

    private static void Emit(CodeWriter code, ModelDefinition model, Question question, Input[]? inputs)
    {
        string reference =
            $"{Runtime}{question.Owner ?? model.ChainName()}<TState>.{question.Name}{InBrackets(question.Inputs, Referenced)}";

        // An inherited question is asked of the base, which types its answer.
        string call = $"{(question.IsInherited ? "" : "Untyped.")}{question.Name}{InBrackets(inputs, Argument)}";
        if (question.ListOf is { } item)
        {
            call = $"[.. system::Linq.Enumerable.Select({call}, each => new {item}(each))]";
        }

        string signature = $"{question.Returns} {question.Name}{InBrackets(inputs, Declared)}";
        code.Brief(
            CodeWriter.InheritedFrom(reference),
            $"public {signature.Replace("TState", model.StateName())} => {(question.IsTyped ? $"new({call})" : call)};"
        );
    }

    private static string InBrackets(Input[]? inputs, Func<Input, string> part) =>
        inputs is null ? "" : $"({string.Join(", ", inputs.Select(part))})";

    private static string Declared(Input input) =>
        $"{(input.IsParams ? "params " : "")}{input.Type} {input.Name}{(input.Default is null ? "" : $" = {input.Default}")}";

    private static string Argument(Input input) =>
        input.Type.Contains(Code.TimeSpan) ? $"{Runtime}TimeUnitExtensions.Measure(Unit, {input.Name})" : input.Name;

    /// <summary>A parameter's type as a <c>cref</c> writes it, with no nullable reference.</summary>
    private static string Referenced(Input input) =>
        input
            .Type.Replace("SolverOptions?", "SolverOptions")
            .Replace("(TState State, double Probability)", "system::ValueTuple<TState, double>");
}
