using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>The questions that have a meaning for a model. No other is generated, so asking one does not compile.</summary>
internal sealed class Questions(ModelDefinition model)
{
    private const string Process = "MarkovProcess";
    private const string Constant = "MarkovChain";
    private const string Matrix = Runtime + "StateMatrix<TState>";

    private static readonly Input State = new("TState", "state");
    private static readonly Input Discount = new("double", "discountRate", "0");
    private static readonly Input Counting = new(
        Runtime + "CycleCounting",
        "counting",
        Runtime + "CycleCounting.Start"
    );

    private static readonly Input[] Settings =
    [
        new(Runtime + "SolverOptions?", "options", "null"),
        new(Token, "cancellationToken", "default"),
    ];

    private Input Time => new(model.IsDiscrete ? "long" : "double", "t");

    private Input[] Weighting => model.IsDiscrete ? [Discount, Counting] : [Discount];

    public IEnumerable<Question> All =>
        [
            .. Structure(),
            .. OverTime(),
            .. Passages(),
            .. Variants(),
            .. Exports(),
            .. model.HasDownStates ? Failures() : [],
            .. model.Kind switch
            {
                ModelKind.Constant => OfConstant(),
                ModelKind.TimeVarying => OfVarying(),
                _ => OfSemiMarkov(),
            },
        ];

    private static Input Many(string type, string name) => new($"{Generic}IEnumerable<{type}>", name);

    private static Question Solved(string returns, string name, params Input[] inputs) =>
        new(returns, name, [.. inputs, .. Settings]);

    private static Question Typed(Question question) => question with { Wrap = "new({0})" };

    private static IEnumerable<Question> In(string owner, params Question[] questions) =>
        questions.Select(question => question with { Owner = owner });

    private static IEnumerable<Question> Structure() =>
        In(
            Process,
            new($"{Generic}IReadOnlyList<TState>", "States", null),
            new("int", "StateCount", null),
            new("int", "TransitionCount", null),
            new(Runtime + "TimeUnit", "Unit", null),
            new($"{Generic}IReadOnlyList<{Runtime}ModelWarning>", "Warnings", null)
        );

    private static IEnumerable<Question> Exports() =>
        [
            new("string", "ToDot", []) { Owner = "ChainDiagram", IsExtension = true },
            new("string", "ToMermaid", []) { Owner = "ChainDiagram", IsExtension = true },
        ];

    private static IEnumerable<Question> Passages()
    {
        string[] kinds = ["TState", Func + "<TState, bool>"];
        var overloads = kinds
            .Select(target => new Input[] { new(target, "target") })
            .Concat(
                from target in kinds
                from avoided in kinds
                select new Input[] { new(target, "target"), new(avoided, "avoiding") }
            );
        return overloads.Select(inputs =>
            Solved(Runtime + "Passage<TState, Totals>", "Until", inputs) with
            {
                Owner = Process,
                Wrap = "new({0}, static totals => new(totals))",
                Priority = inputs.Count(input => input.Type == "TState"),
            }
        );
    }

    private static IEnumerable<Question> Variants() =>
        [
            Typed(new("Chain", "Without", [State])),
            Typed(Solved("Chain", "StartingIn", State)),
            Typed(
                new(
                    "Chain",
                    "StartingWith",
                    [Many("(TState State, double Probability)", "start") with { IsParams = true }]
                )
            ),
            Typed(Solved("Chain", "StartingWith", Many(Generic + "KeyValuePair<TState, double>", "start"))),
        ];

    private static IEnumerable<Question> OfSemiMarkov() =>
        [
            Typed(Solved("LongRun", "SteadyState")),
            new("double", "MeanSojourn", [State]),
            Solved("double", "MeanReturnTime", State),
            new(Runtime + "DiscreteChain<TState>", "Embedded", []),
        ];

    private IEnumerable<Question> OverTime() =>
        [
            Typed(Solved("Distribution", "At", Time)),
            .. new[] { Time.Type, "int" }.Select(type =>
                Solved($"{Generic}IReadOnlyList<Distribution>", "At", Many(type, "times")) with
                {
                    Wrap = "[.. global::System.Linq.Enumerable.Select({0}, static values => new Distribution(values))]",
                }
            ),
            Typed(Solved("Distribution", "MeanOver", Time)),
            .. model.IsDiscrete
                ? [Typed(Solved("Distribution", "MeanOver", Time, Counting with { Default = null }))]
                : Array.Empty<Question>(),
            Typed(Solved("Totals", "TotalOver", [Time, .. Weighting])),
            Typed(Solved("Totals", "Total", Weighting)),
        ];

    private IEnumerable<Question> Failures() =>
        [
            Solved("double", "Reliability", Time),
            Solved("double", "Unreliability", Time),
            Solved("double", "FailureRate", Time),
            Solved("double", "MeanTimeToFailure") with
            {
                Owner = Process,
            },
            Typed(new("Chain", "WithoutRepair", [])),
        ];

    private IEnumerable<Question> OfConstant() =>
        [
            new(Matrix, model.IsDiscrete ? "Transitions" : "Generator", null),
            Solved(Matrix, "TransitionMatrix", Time),
            Solved(Matrix, "OccupancyMatrix", Time),
            .. In(
                Constant,
                Typed(Solved("LongRun", "SteadyState")),
                new("double", "MeanSojourn", [State]),
                Solved("double", "MeanReturnTime", State),
                Solved(Runtime + "Classification<TState>", "Classify"),
                Solved(Runtime + "Spectrum<TState>", "Spectrum")
            ),
            new(
                "void",
                "Save",
                [new("string", "path"), new(Runtime + "CsvLayout", "layout", Runtime + "CsvLayout.List")]
            )
            {
                Owner = "ChainFile",
                IsExtension = true,
            },
            .. model.IsDiscrete
                ? [new("double", "PathProbability", [Many("TState", "states") with { IsParams = true }])]
                : new Question[]
                {
                    new(Runtime + "DiscreteChain<TState>", "Embedded", []),
                    new(Runtime + "DiscreteChain<TState>", "Uniformized", [new("double?", "rate", "null")]),
                },
        ];

    private IEnumerable<Question> OfVarying() =>
        [
            new(Runtime + (model.IsDiscrete ? "Discrete" : "Continuous") + "Chain<TState>", "FrozenAt", [Time]),
            Typed(new("Chain", "StartingAt", [Time with { Name = "t0" }])),
            .. model.IsDiscrete
                ? []
                : new[] { Typed(new("Chain", "WithBreakpoints", [Many("double", "times") with { IsParams = true }])) },
        ];
}
