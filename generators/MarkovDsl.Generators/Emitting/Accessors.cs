using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;
using static MarkovDsl.Generators.Emitting.CodeWriter;

namespace MarkovDsl.Generators.Emitting;

/// <summary>
/// Writes a result's properties for states, rewards and flows. A user's name wins over a built-in one, which stays
/// reachable through <c>Untyped</c> or a cast to the base class.
/// </summary>
/// <param name="type">The type of each value.</param>
/// <param name="inherited">The members of every base class, which a user's name hides.</param>
internal sealed class Accessors(CodeWriter code, ModelDefinition model, string type, params string[] inherited)
{
    /// <summary>The members that the class being written inherits.</summary>
    private string[] hidden = [];

    /// <summary>The untyped result, even where a state is called <c>Untyped</c>.</summary>
    public string Untyped => model.NamesAnAccessor("Untyped") ? "base.Untyped" : "Untyped";

    /// <summary>Writes the class of one of the four basic results. With down states, its base has their figures.</summary>
    /// <param name="plainBase">The base class of a model without down states.</param>
    public void Result(string summary, string keywords, string name, string plainBase, Action members)
    {
        string[] outages = name.EndsWith("Totals", StringComparison.Ordinal)
            ? ["UpTime", "DownTime", "Failures"]
            : ["Availability", "Unavailability", "FailureFrequency"];
        hidden = model.HasDownStates ? [.. inherited, .. outages] : inherited;
        string parent = model.HasDownStates ? $"{Services}TypedOutage{name}<{model.StateName()}>" : plainBase;
        Class(
            summary,
            keywords,
            name,
            parent,
            [$"internal {name}({model.Of(name)} values) : base(values) {{ }}"],
            members
        );
    }

    /// <summary>Writes a result that adds to a basic one. Its members read the untyped result in <c>__values</c>.</summary>
    public void Derived(string summary, string name, string parent, Action members)
    {
        string[] opening =
        [
            $"private readonly {model.Of(name)} __values;",
            $"internal {name}({model.Of(name)} values) : base(values) => __values = values;",
        ];
        Class(summary, "sealed class", name, parent, opening, members);
    }

    public void States(Func<string, string> describe)
    {
        string prefix = model.StateName();
        foreach (var state in model.State.Members)
        {
            code.Brief(
                SummaryOf(After(state.Summary, describe($"<c>{state.Name}</c>"))),
                $"{Property(type, state.Name, hidden)} => this[{prefix}.{state.Identifier}];"
            );
        }
    }

    public void Rewards(Func<string, string> describeNumber, Func<string, string> describeCondition)
    {
        foreach (var reward in model.Rewards)
        {
            string name = reward.Member.Name;
            string meaning = (reward.IsBoolean ? describeCondition : describeNumber)($"<c>{name}</c>");
            code.Brief(
                SummaryOf(After(reward.Member.Summary, meaning)),
                $"{Property(type, name, hidden)} => {Untyped}.Rewards[{Literal(name)}];"
            );
        }
    }

    /// <summary>In a derived result, forwards figures that exist only in a model with down states.</summary>
    public void Outages(string owner, params string[] names)
    {
        foreach (string name in names.Where(name => model.HasDownStates && !model.NamesAnAccessor(name)))
        {
            code.Brief(InheritedFrom($"{Runtime}{owner}<TState>.{name}"), $"public {type} {name} => __values.{name};");
        }
    }

    public void Flows(string flowsType, string summary)
    {
        if (!model.NamesAnAccessor("Flows"))
        {
            code.Brief(SummaryOf(summary), $"public {flowsType} Flows => new({Untyped}.Flows);");
        }
    }

    /// <summary>Writes the type that has a property for each named transition.</summary>
    public void FlowsType(string name, string describe) =>
        Class(
            "A value for each named transition.",
            "sealed class",
            name,
            $"{Services}TypedFlows<{type}>",
            [$"internal {name}({Generic}IReadOnlyDictionary<string, {type}> values) : base(values) {{ }}"],
            () =>
            {
                foreach (var (flow, summary) in model.Flows(name))
                {
                    code.Brief(
                        SummaryOf(After(summary, $"How often <c>{flow}</c> fires: {describe}.")),
                        $"{Property(type, flow, "GetEnumerator")} => base[{Literal(flow)}];"
                    );
                }
            }
        );

    private void Class(string summary, string keywords, string name, string parent, string[] opening, Action members) =>
        code.Summary(summary)
            .Block($"public {keywords} {name} : {parent}", () =>
            {
                Array.ForEach(opening, line => code.Brief(null, line));
                members();
            });
}
