using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;
using static MarkovDsl.Generators.Emitting.CodeWriter;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes the generated part of a system: <c>Parts</c>, <c>Build()</c>, and results with its own names.</summary>
internal sealed class SystemEmitter(CodeWriter code, SystemDefinition system)
{
    private const string Systems = Runtime + "Systems.";

    private static readonly string[] OnResults = ["Accuracy", "Rewards", "Flows"];
    private static readonly string[] OnDistributions =
    [
        .. OnResults,
        "Availability",
        "Unavailability",
        "FailureFrequency",
    ];

    private string Chain => system.TypeName("Chain");

    /// <summary>What <c>Build()</c> throws, if the system has errors or a component that could not be read.</summary>
    private string? Fault =>
        system.Fault
        ?? (
            system.Structure is null || system.Components.Any(component => component.State is null)
                ? $"The system '{system.Type.Name}' has errors, which the compiler reports."
                : null
        );

    public static string Emit(SystemDefinition system) =>
        ModelEmitter.File(system.Type, ParameterEmitter.Interface(system.Type, system.TypeName("Chain")), code =>
            new SystemEmitter(code, system).Emit()
        );

    private static string PartType(ComponentMember component)
    {
        string kind = component.Shape switch
        {
            ComponentShape.One => "Part",
            ComponentShape.Alike => "PartGroup",
            _ => "PartList",
        };
        return $"{Systems}{kind}<{component.State ?? "object"}>";
    }

    private void Emit()
    {
        EmitBuild();
        EmitParts();
        SimulatorEmitter.Emit(code, AsSimulated(), "Build().Simulator(seed)");
        EmitParameters();
        EmitChain();
        string[] onLongRun = [.. OnDistributions, "MeanUpTime", "MeanDownTime"];
        EmitResult("Distribution", "ComponentShare", "The probability that {0} is true.", OnDistributions);
        EmitResult("LongRun", "ComponentShare", "The share of time for which {0} is true.", onLongRun);
        EmitResult(
            "Totals",
            "ComponentTotals",
            "The expected time for which {0} is true.",
            [.. OnResults, "UpTime", "DownTime", "Failures"]
        );
        EmitResult("Importances", "ComponentImportance", null, ["Accuracy", "GetEnumerator"]);
    }

    private void EmitBuild()
    {
        string names = string.Join(", ", system.Components.Select(component => $"<c>{component.Member.Name}</c>"));
        code.Member(
            SummaryOf(
                $"Checks the system and builds it. Nothing is solved until a question is asked. <para>Components: {names}.</para>"
            ),
            "<param name=\"options\">Limits and progress for exploring the components' rules; null for the defaults.</param>",
            "<param name=\"cancellationToken\">Stops the work.</param>",
            $"<exception cref=\"{Runtime}ModelException\">A component or a coupling is not valid.</exception>"
        );
        string header = $"public {Chain} Build({Options})";
        if (Fault is { } fault)
        {
            code.Line($"{header} => throw new {Runtime}ModelException({Literal(fault)});");
            return;
        }

        var shown = system.Parameters.Where(parameter => parameter.Read is not null).ToList();
        code.Block(header, () =>
        {
            code.Line(
                $"var builder = new {Systems}SystemBuilder({Literal(system.Type.Name)}, {Runtime}TimeUnit.{system.Unit ?? "None"});"
            );
            code.Line("var parts = new Parts(this, builder, options, cancellationToken);");
            code.Line($"builder.Structure({Read(system.Structure!, "this", "parts")});");
            foreach (var coupling in system.Couplings)
            {
                code.Line($"builder.Couple({Literal(coupling.Name)}, {Read(coupling, "this", "parts")});");
            }

            foreach (var reward in system.Rewards)
            {
                code.Line($"builder.Reward({Literal(reward.Name)}, {Read(reward, "this", "parts")});");
            }

            for (int i = 0; i < shown.Count; i++)
            {
                code.Line($"builder.Parameter({Literal(shown[i].Name)}, __ParameterValues[{i}]);");
            }

            code.Line("return new(builder.Build(options, cancellationToken));");
        });
        code.Member()
            .Line(
                $"private object?[] __ParameterValues => [{string.Join(", ", shown.Select(parameter => parameter.Read))}];"
            );
    }

    private void EmitParts()
    {
        bool isPrivate = system.Components.Any(component => component.Visibility == StateVisibility.InTheSystem);
        code.Summary("The components, from which blocks and couplings are made.")
            .Block($"{(isPrivate ? "private" : "public")} sealed class Parts", () =>
            {
                code.Block(
                    $"internal Parts({system.Type.FullName} model, {Systems}SystemBuilder builder, {Runtime}SolverOptions? options, {Token} cancellationToken)",
                    () =>
                    {
                        foreach (var component in system.Components)
                        {
                            code.Line(
                                $"this.{component.Member.Identifier} = {(Fault is null ? Added(component) : "null!")};"
                            );
                        }
                    }
                );
                foreach (var component in system.Components)
                {
                    string property = Property(PartType(component), component.Member.Name);
                    code.Brief(
                        SummaryOf(component.Member.Summary ?? $"The component <c>{component.Member.Name}</c>."),
                        (
                            component.Visibility == StateVisibility.AsTheSystem
                                ? property
                                : "internal" + property.Substring("public".Length)
                        ) + " { get; }"
                    );
                }
            });
    }

    private string Added(ComponentMember component)
    {
        string name = Literal(component.Member.Name);
        string build = component.Shape == ComponentShape.Unlike ? "BuildEach" : "Build";
        string count = component.Shape == ComponentShape.Alike ? $", {Read(component.Member, "model")}.Item2" : "";
        return $"builder.Add({name}, model.__changes.{build}({name}, {Models(component, "model")}, options, cancellationToken){count})";
    }

    /// <summary>Studies change the system's own parameters by its constructor, and those of its components as it is built.</summary>
    private void EmitParameters()
    {
        string self = system.Type.FullName;
        code.Member().Line($"private {Services}ComponentChanges __changes {{ get; set; }}");
        SensitivityEmitter.Emit(
            code,
            new(system.Type, system.Unit, system.Parameters, system.CanBeRebuilt, Chain) { HasComponents = true }
        );
        if (!system.CanBeRebuilt)
        {
            return;
        }

        code.Member()
            .Block(
                $"{self} {ParameterEmitter.Interface(system.Type, Chain)}.Rebuild({Services}ParameterVisitor visitor)",
                () =>
                {
                    code.Line("var copy = __Construct(visitor);").Line("copy.__changes = __changes;");
                    foreach (
                        var component in system.Components.Where(component =>
                            Fault is null && !IsVisitedAsParameter(component)
                        )
                    )
                    {
                        string visit = component.Shape == ComponentShape.Unlike ? "VisitEach" : "Visit";
                        code.Line(
                            $"copy.__changes = copy.__changes.{visit}(visitor, {Literal(component.Member.Name)}, {Models(component, "copy")});"
                        );
                    }

                    code.Line("return copy;");
                }
            );
    }

    private bool IsVisitedAsParameter(ComponentMember component) =>
        system.Parameters.Any(parameter =>
            parameter.Name == component.Member.Name && parameter.Shape == ParameterShape.Record
        );

    private void EmitChain()
    {
        string[] types = [.. SystemDefinition.YieldingTypes.Select(system.TypeName)];
        string[] untyped = ["ComponentSystem", .. SystemDefinition.YieldingTypes.Skip(1).Select(Untyped)];
        code.Summary($"The built <c>{system.Type.Name}</c>. Immutable, and safe to use from many threads.")
            .Block($"public sealed class {Chain} : {Systems}MarkovSystem<{string.Join(", ", types)}>", () =>
            {
                code.Brief(null, $"internal {Chain}({Systems}MarkovSystem untyped) : base(untyped) {{ }}");
                for (int i = 0; i < types.Length; i++)
                {
                    code.Brief(
                        "<inheritdoc/>",
                        $"protected override {types[i]} Typed({Systems}{untyped[i]} value) => new(value);"
                    );
                }
            });
    }

    private static string Untyped(string usual) => usual == "Importances" ? "SystemImportance" : "System" + usual;

    /// <param name="usual">The usual name of the class.</param>
    /// <param name="ofComponent">The type of each component's figures.</param>
    /// <param name="ofReward">What a reward means here, with a place for its name; null if it has no rewards.</param>
    /// <param name="inherited">The members of the base class, which a user's name hides.</param>
    private void EmitResult(string usual, string ofComponent, string? ofReward, string[] inherited)
    {
        string name = system.TypeName(usual);
        string parent = Systems + Untyped(usual);
        code.Inherit(parent)
            .Block($"public sealed class {name} : {parent}", () =>
            {
                code.Brief(null, $"internal {name}({parent} untyped) : base(untyped) {{ }}");
                foreach (var component in system.Components.Select(each => each.Member))
                {
                    code.Brief(
                        SummaryOf(After(component.Summary, $"The figures of <c>{component.Name}</c>.")),
                        $"{Property(Systems + ofComponent, component.Name, inherited)} => base[{Literal(component.Name)}];"
                    );
                }

                foreach (var reward in system.Rewards.Where(_ => ofReward is not null))
                {
                    code.Brief(
                        SummaryOf(After(reward.Summary, ofReward!.Replace("{0}", $"<c>{reward.Name}</c>"))),
                        $"{Property("double", reward.Name, inherited)} => base.Rewards[{Literal(reward.Name)}];"
                    );
                }
            });
    }

    /// <summary>The system as the simulator's types see it: a model with down states and rewards, and no named state.</summary>
    private ModelDefinition AsSimulated() =>
        new(
            system.Type,
            IsDiscrete: false,
            system.Unit,
            new(SystemDefinition.State, IsEnum: false, default, default, FieldsDecideEquality: false),
            Transitions: default,
            Rules: default,
            Initial: null,
            Downs: new([system.Structure ?? new("", false, true, null)]),
            system
                .Rewards.Select(reward => new Reward(
                    new([new(reward, IsBoolean: true, IsOnMove: false, IsTimed: false)])
                ))
                .ToEquatableArray(),
            system.Parameters,
            system.CanBeRebuilt
        );

    private string Models(ComponentMember component, string owner) =>
        Read(component.Member, owner) + (component.Shape == ComponentShape.Alike ? ".Item1!" : "!");

    private string Read(Member member, string owner, string arguments = "") =>
        $"{(member.IsStatic ? system.Type.FullName : owner)}.{member.Identifier}{(member.IsMethod ? $"({arguments})" : "")}";
}
