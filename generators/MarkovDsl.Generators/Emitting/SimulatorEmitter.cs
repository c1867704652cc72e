using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes <c>Simulator(seed)</c> and its typed estimates.</summary>
internal static class SimulatorEmitter
{
    private const string Estimate = Runtime + "Estimate";

    public static void Emit(CodeWriter code, ModelDefinition model)
    {
        // Named states are few, so their chain is only a table of the rates. Structured ones are never explored.
        string source =
            model.State.IsEnum && model.Kind != ModelKind.SimulationOnly
                ? "Build().Untyped"
                : $"(({model.Type.FullName})MemberwiseClone()).__Declare()";
        code.Member(
                "<summary>A simulator of the model as it is now. It needs no chain, so the states may be unbounded.</summary>",
                "<param name=\"seed\">The same seed gives the same results, for any number of threads.</param>"
            )
            .Line($"public ModelSimulator Simulator(long seed) => new({Runtime}Simulation.Simulator({source}, seed));");

        Wrapper(
            code,
            model,
            "ModelSimulator",
            "Simulator",
            "Draws paths of the model.",
            () => EmitQuestions(code, model)
        );
        Wrapper(
            code,
            model,
            "SimulatedRuns",
            "SimulatedRuns",
            "Estimates from many independent paths.",
            () =>
            {
                (string Type, string Name)[] members =
                [
                    ("SimulatedValues", "At"),
                    ("SimulatedValues", "MeanOver"),
                    ("SimulatedTotals", "TotalOver"),
                    ("int", "Runs"),
                    .. model.HasDownStates
                        ? [(Estimate, "Reliability"), (Estimate, "Unreliability")]
                        : Array.Empty<(string, string)>(),
                ];
                foreach (var (type, name) in members)
                {
                    code.Inherit($"{Runtime}SimulatedRuns<TState>.{name}")
                        .Line(
                            $"public {type} {name} => {(type is "SimulatedValues" or "SimulatedTotals" ? $"new(Untyped.{name})" : $"Untyped.{name}")};"
                        );
                }

                code.Member("<inheritdoc/>").Line("public override string ToString() => Untyped.ToString();");
            }
        );

        var accessors = new Accessors(code, model, Estimate, "Untyped", "Expect");
        Estimates("SimulatedValues", "Availability", "Unavailability", "FailureFrequency");
        Estimates("SimulatedTotals", "UpTime", "DownTime", "Failures");
        accessors.FlowsType("SimulatedFlows", $"per {model.UnitWord()} in a mean, and in all in a total");

        void Estimates(string name, params string[] outages) =>
            accessors.Class(
                "An estimate, with its 95 % interval, for each state and reward.",
                "sealed class",
                name,
                $"{Services}TypedEstimates<{model.State.FullName}, {model.Of(name)}>",
                () =>
                {
                    accessors.States(state => $"The estimate for {state}.");
                    accessors.Rewards(
                        reward => $"The estimate of {reward}.",
                        reward => $"The estimate for {reward} holding."
                    );
                    accessors.Outages(name, outages);
                    accessors.Flows("SimulatedFlows", "The estimated firings of each named transition, over a span.");
                }
            );
    }

    private static void EmitQuestions(CodeWriter code, ModelDefinition model)
    {
        string[] horizons =
            model.IsDiscrete ? ["long"]
            : model.Unit is null ? ["double"]
            : ["double", Code.TimeSpan];
        foreach (string type in horizons)
        {
            string horizon =
                type == Code.TimeSpan
                    ? $"{Runtime}TimeUnitExtensions.Measure({Runtime}TimeUnit.{model.Unit}, horizon)"
                    : "horizon";
            code.Inherit($"{Runtime}Simulator<TState>.Run")
                .Line($"public SimulatedRuns Run({type} horizon, int runs, {Options}) =>")
                .Continued([$"new(Untyped.Run({horizon}, runs, options, cancellationToken));"]);
            code.Inherit($"{Runtime}Simulator<TState>.Path")
                .Line(
                    $"public {model.Of("SimulatedPath")} Path({type} horizon, int run = 0, {Token} cancellationToken = default) =>"
                )
                .Continued([$"Untyped.Path({horizon}, run, cancellationToken);"]);
        }

        if (model.Kind == ModelKind.TimeVarying)
        {
            code.Inherit($"{Runtime}Simulator<TState>.StartingAt")
                .Line($"public ModelSimulator StartingAt({horizons[0]} t0) => new(Untyped.StartingAt(t0));");
        }
    }

    private static void Wrapper(
        CodeWriter code,
        ModelDefinition model,
        string name,
        string wrapped,
        string summary,
        Action members
    ) =>
        code.Summary(summary)
            .Block(
                $"public sealed class {name}",
                () =>
                {
                    code.Line($"internal {name}({model.Of(wrapped)} untyped) => Untyped = untyped;");
                    code.Summary("The same without its generated accessors.")
                        .Line($"public {model.Of(wrapped)} Untyped {{ get; }}");
                    members();
                }
            );
}
