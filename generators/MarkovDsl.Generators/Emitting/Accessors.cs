using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>
/// Writes a result's properties for states, rewards and flows. A user's name wins over a built-in one, which stays
/// reachable through <c>Untyped</c> or a cast to the base class.
/// </summary>
/// <param name="type">The type of each value.</param>
/// <param name="inherited">The members of the base class, which a user's name hides.</param>
internal sealed class Accessors(CodeWriter code, ModelDefinition model, string type, params string[] inherited)
{
    public bool IsTaken(string name) =>
        model.State.Members.Any(state => state.Name == name) || model.Rewards.Any(reward => reward.Member.Name == name);

    /// <summary>Writes a result's class, which keeps the untyped result of the same name for its members to read.</summary>
    public void Class(string summary, string keywords, string name, string parent, Action members) =>
        code.Summary(summary)
            .Block(
                $"public {keywords} {name} : {parent}",
                () =>
                {
                    code.Line($"private readonly {model.Of(name)} __values;");
                    code.Member()
                        .Line($"internal {name}({model.Of(name)} values) : base(values) => __values = values;");
                    members();
                }
            );

    public void States(Func<string, string> describe)
    {
        for (int index = 0; index < model.State.Members.Count; index++)
        {
            var state = model.State.Members[index];
            code.Summary(After(state.Summary, describe($"<c>{state.Name}</c>")))
                .Line($"{Property(type, state.Name, inherited)} => __values[{model.StateAt(index)}];");
        }
    }

    public void Rewards(Func<string, string> describeNumber, Func<string, string> describeCondition)
    {
        foreach (var (member, isBoolean) in model.Rewards)
        {
            code.Summary(
                    After(member.Summary, (isBoolean ? describeCondition : describeNumber)($"<c>{member.Name}</c>"))
                )
                .Line($"{Property(type, member.Name, inherited)} => __values.Rewards[{Literal(member.Name)}];");
        }
    }

    /// <summary>Forwards the figures that exist only in a model with down states.</summary>
    public void Outages(string owner, params string[] names)
    {
        foreach (string name in names.Where(name => model.HasDownStates && !IsTaken(name)))
        {
            code.Inherit($"{Runtime}{owner}<TState>.{name}").Line($"public {type} {name} => __values.{name};");
        }
    }

    public void Flows(string flowsType, string summary)
    {
        if (!IsTaken("Flows"))
        {
            code.Summary(summary).Line($"public {flowsType} Flows => new(__values.Flows);");
        }
    }

    /// <summary>Writes the type that has a property for each named transition.</summary>
    public void FlowsType(string name, string describe) =>
        code.Summary("A value for each named transition.")
            .Block(
                $"public sealed class {name} : {Services}TypedFlows<{type}>",
                () =>
                {
                    code.Line(
                        $"internal {name}({Generic}IReadOnlyDictionary<string, {type}> values) : base(values) {{ }}"
                    );
                    foreach (var (flow, summary) in model.Flows(name))
                    {
                        code.Summary(After(summary, $"How often <c>{flow}</c> fires: {describe}."))
                            .Line($"{Property(type, flow, "GetEnumerator")} => base[{Literal(flow)}];");
                    }
                }
            );
}
