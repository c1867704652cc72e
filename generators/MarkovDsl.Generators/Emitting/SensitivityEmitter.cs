using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes what makes a model anew and, if it has a number to vary, <c>Sensitivity(...)</c>.</summary>
internal static class SensitivityEmitter
{
    private static readonly string[] OnEffects = ["Figure", "NotVaried", "Save", "GetEnumerator"];

    public static void Emit(CodeWriter code, ParametricModel model)
    {
        ParameterEmitter.Emit(code, model);
        if (
            model is not { CanBeRebuilt: true, Built: not null }
            || !(model.HasComponents || model.Parameters.Any(HoldsNumber))
        )
        {
            return;
        }

        code.Inherit($"{Services}SensitivityAnalysis.Of")
            .Line($"public ParameterEffects Sensitivity({Func}<{model.Built}, double> figure, {Options}) =>")
            .Continued([$"new({Services}SensitivityAnalysis.Of(this, figure, options, cancellationToken));"]);
        code.Summary("How a figure responds to each parameter. It prints them ranked.");
        code.Block($"public sealed class ParameterEffects : {Runtime}Effects", () =>
        {
            code.Brief(null, $"internal ParameterEffects({Runtime}Effects effects) : base(effects) {{ }}");
            foreach (var parameter in model.Parameters.Where(each => IsNumber(each) && each.Name != "ParameterEffects"))
            {
                code.Brief(
                    CodeWriter.SummaryOf(After(parameter.Summary, $"The effect of <c>{parameter.Name}</c>.")),
                    $"{Property(Runtime + "Effect", parameter.Name, OnEffects)} => base[{Literal(parameter.Name)}];"
                );
            }
        });

        bool IsNumber(Parameter parameter) =>
            parameter.Shape == ParameterShape.Number
            || (parameter.Shape == ParameterShape.Span && model.Unit is not null);

        bool HoldsNumber(Parameter parameter) => IsNumber(parameter) || parameter.Parts.Any(HoldsNumber);
    }
}
