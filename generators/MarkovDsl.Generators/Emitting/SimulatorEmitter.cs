using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;
using static MarkovDsl.Generators.Emitting.CodeWriter;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes <c>Simulator(seed)</c> and its typed estimates.</summary>
internal static class SimulatorEmitter
{
    private const string Estimate = Runtime + "Estimate";

    /// <param name="untyped">Code that gives the untyped simulator, for a model that has its own way to one.</param>
    public static void Emit(CodeWriter code, ModelDefinition model, string? untyped = null)
    {
        // Named states are few, so their chain is only a table of the rates. Structured ones are never explored.
        string source =
            model.State.IsEnum && model.Kind is ModelKind.Constant or ModelKind.SemiMarkov
                ? "Build().Untyped"
                : $"(({model.Type.FullName})MemberwiseClone()).__Declare()";
        untyped ??= $"{Runtime}Simulation.Simulator({source}, seed)";
        string simulator = model.UnlessFaulty($"new({untyped})");
        code.Member(
                "<summary>A simulator of the model as it is now. It needs no chain, so the states may be unbounded.</summary>",
                "<param name=\"seed\">The same seed gives the same results, for any number of threads.</param>"
            )
            .Line($"public ModelSimulator Simulator(long seed) => {simulator};");

        code.Summary("Draws paths of the model.")
            .Block("public sealed class ModelSimulator", () => EmitQuestions(code, model));
        EmitRuns(code, model);

        var accessors = new Accessors(code, model, Estimate, "Untyped", "Expect");
        Estimates("SimulatedValues");
        Estimates("SimulatedTotals");
        accessors.FlowsType("SimulatedFlows", $"per {model.UnitWord()} in a mean, and in all in a total");

        void Estimates(string name) =>
            accessors.Result(
                "An estimate, with its 95 % interval, for each state and reward.",
                "sealed class",
                name,
                $"{Services}TypedEstimates<{model.StateName()}, {model.Of(name)}>",
                () =>
                {
                    accessors.States(state => $"The estimate for {state}.");
                    accessors.Rewards(
                        reward => $"The estimate of {reward}.",
                        reward => $"The estimate for {reward} holding."
                    );
                    accessors.Flows("SimulatedFlows", "The estimated firings of each named transition, over a span.");
                }
            );
    }

    private static void EmitRuns(CodeWriter code, ModelDefinition model) =>
        code.Summary("Estimates from many independent paths.")
            .Block(
                $"public sealed class SimulatedRuns : {Services}TypedRuns<{model.StateName()}, SimulatedValues, SimulatedTotals>",
                () =>
                {
                    code.Brief(
                        null,
                        $"internal SimulatedRuns({model.Of("SimulatedRuns")} untyped) : base(untyped, values => new(values), totals => new(totals)) {{ }}"
                    );
                    foreach (
                        string name in model.HasDownStates ? ["Reliability", "Unreliability"] : Array.Empty<string>()
                    )
                    {
                        code.Brief(
                            InheritedFrom($"{Runtime}SimulatedRuns<TState>.{name}"),
                            $"public {Estimate} {name} => Untyped.{name};"
                        );
                    }
                }
            );

    private static void EmitQuestions(CodeWriter code, ModelDefinition model)
    {
        code.Brief(null, $"internal ModelSimulator({model.Of("Simulator")} untyped) => Untyped = untyped;");
        code.Brief(
            SummaryOf("The same without its generated accessors."),
            $"public {model.Of("Simulator")} Untyped {{ get; }}"
        );
        string time = model.IsDiscrete ? "long" : "double";
        RunAndPath(time, "horizon");
        if (model is { IsDiscrete: false, Unit: not null })
        {
            RunAndPath(Code.TimeSpan, $"{Runtime}TimeUnitExtensions.Measure({Runtime}TimeUnit.{model.Unit}, horizon)");
        }

        if (model.Kind == ModelKind.TimeVarying)
        {
            Forward("StartingAt", $"ModelSimulator StartingAt({time} t0) => new(Untyped.StartingAt(t0))");
        }

        void RunAndPath(string type, string horizon)
        {
            Forward(
                "Run",
                $"SimulatedRuns Run({type} horizon, int runs, {Options}) => new(Untyped.Run({horizon}, runs, options, cancellationToken))"
            );
            Forward(
                "Path",
                $"{model.Of("SimulatedPath")} Path({type} horizon, int run = 0, {Token} cancellationToken = default) => "
                    + $"Untyped.Path({horizon}, run, cancellationToken)"
            );
        }

        void Forward(string name, string member) =>
            code.Brief(InheritedFrom($"{Runtime}Simulator<TState>.{name}"), $"public {member};");
    }
}
