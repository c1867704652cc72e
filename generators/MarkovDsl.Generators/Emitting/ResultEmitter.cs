using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes the typed results of a chain.</summary>
internal static class ResultEmitter
{
    private const string MissionSummary = "A mission's result, which also knows the states of its other phases.";

    public static void Emit(CodeWriter code, ModelDefinition model)
    {
        var accessors = new Accessors(
            code,
            model,
            "double",
            "Untyped",
            "Accuracy",
            "States",
            "Expect",
            "GetEnumerator"
        );
        string unit = model.UnitWord(),
            units = model.UnitsWord();

        accessors.Result(
            "The probability of each state at a time, or its share of a span.",
            "class",
            "Distribution",
            Base("Distribution"),
            () =>
            {
                accessors.States(state => $"The probability of {state}, from 0 to 1.");
                accessors.Rewards(
                    reward => $"The expected value of {reward}.",
                    reward => $"The probability that {reward} holds."
                );
                accessors.Flows("TransitionFlows", $"The firings of each named transition per {unit}.");
            }
        );
        if (model.Kind is not (ModelKind.TimeVarying or ModelKind.Unbounded))
        {
            accessors.Derived("The long-run share of time in each state.", "LongRun", "Distribution", () =>
                accessors.Outages("LongRun", "MeanUpTime", "MeanDownTime")
            );
        }

        accessors.Result(
            "The expected time in each state over a span, and what is earned in it.",
            "class",
            "Totals",
            Base("Totals"),
            () =>
            {
                accessors.States(state => $"The expected time in {state}, in {units}.");
                accessors.Rewards(
                    reward => $"The expected total of {reward}, which is earned per {unit}.",
                    reward => $"The expected time for which {reward} holds, in {units}."
                );
                accessors.Flows("TransitionFlows", "The expected number of firings of each named transition.");
            }
        );
        accessors.FlowsType("TransitionFlows", $"per {unit} in a distribution, and in all in totals");

        // A mission knows the type of its distributions, and learns from them that of its simulator.
        string simulated = $"{Runtime}ISimulated<{model.StateName()}, ModelSimulator>";
        accessors.Derived(MissionSummary, "MissionDistribution", $"Distribution, {simulated}", () =>
        {
            ByName("MissionDistribution");
            code.Brief(null, $"ModelSimulator {simulated}.Typed({model.Of("Simulator")} simulator) => new(simulator);");
        });
        accessors.Derived(MissionSummary, "MissionTotals", "Totals", () => ByName("MissionTotals"));

        void ByName(string result) =>
            code.Brief(
                CodeWriter.InheritedFrom($"{Runtime}{result}<TState>.this[system::Enum]"),
                "public double this[system::Enum state] => __values[state];"
            );

        string Base(string result) => $"{Services}Typed{result}<{model.StateName()}>";
    }
}
