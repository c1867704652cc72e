using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes <c>Sensitivity(...)</c>, for a model that its constructor can make anew with one number changed.</summary>
internal static class SensitivityEmitter
{
    public static void Emit(CodeWriter code, ModelDefinition model)
    {
        var varied = model
            .Parameters.Where(parameter =>
                parameter.Number != NumberKind.None
                && (parameter.Number != NumberKind.TimeSpan || model.Unit is not null)
            )
            .ToList();
        if (!model.CanBeRebuilt || varied.Count == 0)
        {
            return;
        }

        string unit = $"{Runtime}TimeUnit.{model.Unit}";
        code.Member(
                "<summary>How a figure responds to each numeric parameter. The model itself is left unchanged.</summary>",
                "<param name=\"figure\">Computes the figure from a chain. It is called several times for each parameter.</param>",
                "<param name=\"options\">Limits for building each chain, and progress; null for the defaults.</param>",
                "<param name=\"cancellationToken\">Stops the work.</param>"
            )
            .Line($"public ParameterEffects Sensitivity({Func}<Chain, double> figure, {Options}) =>")
            .Continued([
                $"new({Services}SensitivityAnalysis.Run(",
                "    figure,",
                "    (changed, value) => (changed is null ? this : __Rebuild(changed, value)).Build(options, cancellationToken),",
                "    __VariedParameters,",
                "    options,",
                "    cancellationToken));",
            ]);
        code.Member()
            .Line($"private {Services}VariedParameter[] __VariedParameters =>")
            .Line("[")
            .Continued(
                varied.Select(parameter =>
                    $"new({Literal(parameter.Name)}, {parameter.Read}{(parameter.Number == NumberKind.TimeSpan ? $", {unit}" : "")}),"
                )
            )
            .Line("];");

        // The constructor runs again, since a copy made by 'with' would keep what was computed from the old value.
        code.Member()
            .Block(
                $"private {model.Type.FullName} __Rebuild(string __changed, double __value)",
                () =>
                {
                    var following = model.Parameters.Where(parameter => parameter.FollowsArguments).ToList();
                    if (following.Count > 0)
                    {
                        code.Line($"var __before = {Construct(parameter => parameter.Read!, _ => null)};");
                        code.Line(
                            $"var __after = {Construct(parameter => Choose(parameter, parameter.Read!), _ => null)};"
                        );
                    }

                    string value = Construct(
                        parameter => Choose(parameter, parameter.Read!),
                        parameter =>
                            Choose(
                                parameter,
                                $"object.Equals(__before.{parameter.Identifier}, {parameter.Read}) ? __after.{parameter.Identifier} : {parameter.Read}"
                            )
                    );
                    code.Line($"return {value};");
                }
            );

        code.Summary("How a figure responds to each parameter. It prints them ranked.");
        code.Block(
            $"public sealed class ParameterEffects : {Runtime}Effects",
            () =>
            {
                code.Line($"internal ParameterEffects({Runtime}Effects effects) : base(effects) {{ }}");
                foreach (var parameter in varied.Where(parameter => parameter.Name != "ParameterEffects"))
                {
                    code.Summary(After(parameter.Summary, $"The effect of <c>{parameter.Name}</c>."))
                        .Line(
                            $"{Property(Runtime + "Effect", parameter.Name, "Figure", "GetEnumerator")} => base[{Literal(parameter.Name)}];"
                        );
                }
            }
        );

        string Choose(Parameter parameter, string unchanged) =>
            !varied.Contains(parameter)
                ? unchanged
                : $"__changed == {Literal(parameter.Name)} ? "
                    + (
                        parameter.Number == NumberKind.TimeSpan
                            ? $"{Runtime}TimeUnitExtensions.ToTimeSpan({unit}, __value)"
                            : $"checked(({parameter.Type})__value)"
                    )
                    + $" : {unchanged}";

        string Construct(Func<Parameter, string> value, Func<Parameter, string?> followingValue)
        {
            var arguments = model.Parameters.Where(parameter => parameter.Kind == ParameterKind.Argument).Select(value);
            var settings = (
                from parameter in model.Parameters
                where parameter.Kind != ParameterKind.Argument
                let given = parameter.FollowsArguments ? followingValue(parameter) : value(parameter)
                where given is not null
                select $"{parameter.Identifier} = {given}"
            ).ToList();
            return $"new {model.Type.FullName}({string.Join(", ", arguments)})"
                + (settings.Count == 0 ? "" : $" {{ {string.Join(", ", settings)} }}");
        }
    }
}
