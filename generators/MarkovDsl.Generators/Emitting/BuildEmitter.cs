using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes <c>Build()</c>, and the members that hand the model's declarations to the runtime.</summary>
internal sealed class BuildEmitter(CodeWriter code, ModelDefinition model)
{
    private const string Inlining = "system::Runtime.CompilerServices.";

    private string State => model.StateName();

    private string Unit => $"{Runtime}TimeUnit.{model.Unit ?? "None"}";

    private IEnumerable<Parameter> Shown => model.Parameters.Where(parameter => parameter.Read is not null);

    /// <summary>Whether only the numbers change between instances, so that a sweep can share the rest.</summary>
    private bool HasTemplate =>
        model is { Kind: ModelKind.Constant, State.IsEnum: true, Rules.Count: 0, Initial: null }
        && model.Rewards.All(reward => reward.IsPlain);

    private string Builder => model.ChainName().Replace("Unbounded", "") + "Builder";

    private string Start =>
        model.State.IsEnum
            ? model.StateAt(Math.Max(0, model.State.Members.ToList().FindIndex(state => state.IsInitial)))
            : $"default({State})";

    public static void Emit(CodeWriter code, ModelDefinition model) => new BuildEmitter(code, model).Emit();

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    /// <summary>The call that adds a field to the codec.</summary>
    private static string FieldOf(StateField field)
    {
        var (method, read) = field switch
        {
            { IsEnum: true } => ("Choice", $"state.{field.Path}"),
            { Primitive: "bool" } => ("Flag", $"state.{field.Path}"),
            _ => ("Number", $"unchecked((long)state.{field.Path})"),
        };
        return $"{method}({Literal(field.Path.Replace("@", ""))}, static state => {read})";
    }

    private void Emit()
    {
        if (model.Kind != ModelKind.SimulationOnly)
        {
            string build = model.Kind == ModelKind.Unbounded ? "BuildUnbounded" : "Build";
            string chain = HasTemplate
                ? "__Fill(cancellationToken)"
                : $"(({model.Type.FullName})MemberwiseClone()).__Declare().{build}(options, cancellationToken)";
            code.Member(HoverText.Of(model))
                .Line($"public Chain Build({Options}) => {model.UnlessFaulty($"new({chain})")};");
        }

        if (HasTemplate)
        {
            EmitTemplate();
        }
        else
        {
            EmitDeclaration();
        }

        // Boxing would cost a sweep an allocation for each parameter.
        string element = Shown.All(parameter => parameter.Type == "double") ? "double" : "object?";
        code.Member()
            .Line($"private {element}[] __ParameterValues => {List(Shown.Select(parameter => parameter.Read!))};");
    }

    private void EmitTemplate()
    {
        code.Member().Line($"private static readonly {Services}ChainTemplate<{State}> __template = __LayOut();");
        code.Member()
            .Block($"private static {Services}ChainTemplate<{State}> __LayOut()", () =>
            {
                EmitStates("ContinuousChainBuilder");
                code.Line("// These rates only hold the places of those that __Fill gives.");
                EmitTransitions(_ => "1");
                string rewards = List(model.Rewards.Select(reward => Literal(reward.Member.Name)));
                string parameters = List(Shown.Select(parameter => Literal(parameter.Name)));
                code.Line($"return new(builder, rewardNames: {rewards}, parameterNames: {parameters});");
            });
        code.Member()
            .Line(
                $"private {model.Of(model.ChainName())} __Fill({Token} cancellationToken) => __template.{(model.IsDiscrete ? "Discrete" : "Continuous")}("
            )
            .Continued([
                $"rates: {List(model.Transitions.Select(Value))},",
                $"isDown: {DownTest() ?? "null"}, rewards: {List(model.Rewards.Select(reward => NumberOf(reward.Parts[0])))}, __ParameterValues, cancellationToken);",
            ]);
    }

    // It runs on a copy of the model, since the chain keeps the rules and must not follow later changes.
    private void EmitDeclaration() =>
        code.Member()
            .Block($"private {model.Of(Builder)} __Declare()", () =>
            {
                EmitStates(Builder);
                foreach (var (parameter, index) in Shown.Select((parameter, index) => (parameter, index)))
                {
                    code.Line($"builder.Parameter({Literal(parameter.Name)}, __ParameterValues[{index}]);");
                }

                if (DownTest() is { } test)
                {
                    code.Line($"builder.Down({test});");
                }

                EmitRewards();
                EmitTransitions(Value);

                if (model.Rules.Any(rule => rule.Kind == RuleKind.Drawing))
                {
                    code.Line(
                        $"return builder.Drawing({Literal(model.Rules[0].Name)}, (state, random) => {Read(model.Rules[0].Member, "state, random")});"
                    );
                }
                else if (model.Rules.Count == 0 && model.State.IsEnum)
                {
                    code.Line("return builder;");
                }
                else
                {
                    EmitRules();
                }
            });

    private void EmitStates(string builder)
    {
        code.Line($"var builder = new {model.Of(builder)}().Name({Literal(model.Type.Name)}).Unit({Unit});");
        var states = Enumerable.Range(0, model.State.Members.Count).ToList();
        if (model.State.IsEnum)
        {
            code.Line($"builder.States({List(states.Select(model.StateAt))});");
        }

        code.Line($"builder.Initial({(model.Initial is { } initial ? Read(initial.Member) : Start)});");
        foreach (int down in states.Where(index => model.State.Members[index].IsDown))
        {
            code.Line($"builder.Down({model.StateAt(down)});");
        }
    }

    // Statements, since the compiler's time for one list of tuples grows with the square of its length.
    private void EmitTransitions(Func<Transition, string> value)
    {
        foreach (var t in model.Transitions)
        {
            code.Line($"builder.Add({model.StateAt(t.From)}, {model.StateAt(t.To)}, {value(t)}, {Literal(t.Name)});");
        }
    }

    private void EmitRewards()
    {
        foreach (var reward in model.Rewards)
        {
            foreach (var part in reward.Parts)
            {
                string method = (part.IsOnMove ? "MoveReward" : "Reward") + (part.IsTimed ? "At" : "");
                string value = reward is { IsBoolean: true, IsPlain: true }
                    ? $"state => {Read(part.Member, "state")}"
                    : NumberOf(part);
                code.Line($"builder.{method}({Literal(part.Member.Name)}, {value});");
            }
        }
    }

    private void EmitRules()
    {
        if (!model.State.IsEnum)
        {
            code.Line(
                $"var codec = new {Services}StateCodec<{State}>(isComplete: {(model.State.FieldsDecideEquality ? "true" : "false")});"
            );
            foreach (var field in model.State.Fields)
            {
                code.Line($"codec = codec.{FieldOf(field)};");
            }
        }

        string names = List(model.Rules.Select(rule => Literal(rule.Name)));
        string?[] settings =
        [
            model.Rules.Any(rule => rule.IsTimed) ? "IsTimed = true" : null,
            model.CountedRules.Count > 0 ? $"Counted = {List(model.CountedRules.Select(Literal))}" : null,
        ];
        string set = settings.Any(setting => setting is not null)
            ? $" {{ {string.Join(", ", settings.OfType<string>())} }}"
            : "";
        code.Line($"return builder.Rules(new({names}, Expand, {(model.State.IsEnum ? "null" : "codec")}){set});");
        code.Member().Line($"[{Inlining}MethodImpl({Inlining}MethodImplOptions.AggressiveOptimization)]");
        code.Block($"void Expand({State} state, {model.Of("Moves")} moves)", () =>
        {
            for (int index = 0; index < model.Rules.Count; index++)
            {
                var rule = model.Rules[index];
                string inputs = rule.IsTimed ? $"state, {(model.IsDiscrete ? "(long)" : "")}moves.Time" : "state";
                code.Line($"moves.BeginRule({index});");
                if (rule.Kind == RuleKind.Many)
                {
                    code.Line($"{Read(rule.Member, inputs + ", moves")};");
                }
                else if (rule.Kind == RuleKind.Optional)
                {
                    code.Line(
                        $"if ({Read(rule.Member, inputs)} is {{ }} move{index}) moves.Add(move{index}.Item1, (double)move{index}.Item2);"
                    );
                }
                else
                {
                    code.Line($"var move{index} = {Read(rule.Member, inputs)};")
                        .Line($"moves.Add(move{index}.Item1, (double)move{index}.Item2);");
                }
            }
        });
    }

    private string Read(Member member, string arguments = "") =>
        $"{(member.IsStatic ? model.Type.FullName : "this")}.{member.Identifier}{(member.IsMethod ? $"({arguments})" : "")}";

    private string? DownTest() =>
        model.Downs.Count == 0
            ? null
            : "state => " + string.Join(" || ", model.Downs.Select(down => Read(down, "state")));

    private string NumberOf(RewardPart part)
    {
        string inputs = (part.IsOnMove ? "source, target" : "state") + (part.IsTimed ? ", t" : "");
        string call = Read(part.Member, inputs);
        return $"{(inputs == "state" ? inputs : $"({inputs})")} => {(part.IsBoolean ? $"{call} ? 1d : 0d" : $"(double){call}")}";
    }

    private string Value(Transition transition) =>
        (transition.Kind, transition.Member) switch
        {
            (TransitionKind.MeanTime, _) => $"1 / {Literal(transition.Constant!.Value)}",
            (_, null) => Literal(transition.Constant!.Value),
            (TransitionKind.TimeSpan, { } member) => $"1 / {Runtime}TimeUnitExtensions.Measure({Unit}, {Read(member)})",
            (TransitionKind.RateOfTime or TransitionKind.ProbabilityOfStep, { } member) =>
                $"t => (double){Read(member, "t")}",
            (TransitionKind.Distribution or TransitionKind.FixedTime, { } member) => $"{Read(member)}!",
            (TransitionKind.Branch, { } member) => $"(double){Read(member)}.Item1, {Read(member)}.Item2!",
            (_, { } member) => $"(double){Read(member)}",
        };
}
