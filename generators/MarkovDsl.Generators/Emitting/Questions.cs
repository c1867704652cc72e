using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>
/// The questions that have a meaning for some models only. No other is generated, so asking one does not compile. Those
/// that every model has are in the runtime's <c>TypedChain</c>; a test holds both against the untyped chains.
/// </summary>
internal sealed class Questions(ModelDefinition model)
{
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
            .. OverTime(),
            .. model.HasDownStates ? Failures() : [],
            .. model.Kind switch
            {
                ModelKind.Constant => OfConstant(),
                ModelKind.TimeVarying => OfVarying(),
                _ => OfSemiMarkov(),
            },
        ];

    /// <summary>All that an unbounded model answers beside its passages, which its base has.</summary>
    public IEnumerable<Question> OfUnbounded =>
        [
            Typed(Solved("Distribution", "At", Time)),
            .. new[] { Time.Type, "int" }.Select(time =>
                Solved($"{Generic}IReadOnlyList<Distribution>", "At", Many(time, "times")) with
                {
                    ListOf = "Distribution",
                }
            ),
            Typed(Solved("Distribution", "MeanOver", Time)),
            .. OverTime()
                .Where(question =>
                    question is { IsInherited: false, Name: "MeanOver" or "TotalOver" or "TotalWeighted" }
                ),
            .. model.HasDownStates
                ?
                [
                    Solved("double", "Reliability", Time),
                    Solved("double", "Unreliability", Time),
                    Solved("double", "MeanTimeToFailure") with
                    {
                        Owner = "UnboundedChain",
                    },
                ]
                : Array.Empty<Question>(),
            Typed(new("Chain", "StartingIn", [State])),
            Typed(
                new(
                    "Chain",
                    "StartingWith",
                    [Many("(TState State, double Probability)", "start") with { IsParams = true }]
                )
            ),
            Typed(new("Chain", "StartingWith", [Many($"{Generic}KeyValuePair<TState, double>", "start")])),
        ];

    private static Input Many(string type, string name) => new($"{Generic}IEnumerable<{type}>", name);

    private static Question Solved(string returns, string name, params Input[] inputs) =>
        new(returns, name, [.. inputs, .. Settings]);

    private static Question Typed(Question question) => question with { IsTyped = true };

    private static Question Inherited(Question question) => question with { IsInherited = true };

    private static IEnumerable<Question> OfSemiMarkov() =>
        [
            Typed(Solved("LongRun", "SteadyState")),
            new("double", "MeanSojourn", [State]),
            Solved("double", "MeanReturnTime", State),
            new(Runtime + "DiscreteChain<TState>", "Embedded", []),
        ];

    private IEnumerable<Question> OverTime() =>
        [
            Inherited(Solved("Distribution", "At", Time)),
            Inherited(Solved($"{Generic}IReadOnlyList<Distribution>", "At", Many(Time.Type, "times"))),
            Inherited(Solved("Distribution", "MeanOver", Time)),
            .. model.IsDiscrete
                ? [Typed(Solved("Distribution", "MeanOver", Time, Counting with { Default = null }))]
                : Array.Empty<Question>(),
            Typed(Solved("Totals", "TotalOver", [Time, .. Weighting])),
            Typed(Solved("Totals", "Total", Weighting)),
            .. model.IsDiscrete
                ? [Typed(Solved("Totals", "TotalWeighted", Many("double", "weights")))]
                : Array.Empty<Question>(),
        ];

    private IEnumerable<Question> Failures() =>
        [
            Solved("double", "Reliability", Time),
            Solved("double", "Unreliability", Time),
            Solved("double", "FailureRate", Time),
            Solved("double", "MeanTimeToFailure") with
            {
                Owner = "MarkovProcess",
            },
            Typed(new("Chain", "WithoutRepair", [])),
        ];

    private IEnumerable<Question> OfConstant() =>
        [
            new(Matrix, model.IsDiscrete ? "Transitions" : "Generator", null),
            Inherited(Solved(Matrix, "TransitionMatrix", Time)),
            Inherited(Solved(Matrix, "OccupancyMatrix", Time)),
            new($"{Runtime}{(model.HasDownStates ? "Chain" : "LongRun")}Formulas<TState>", "Formulas", [Settings[^1]])
            {
                Owner = "MarkovChain",
            },
            .. model.IsDiscrete
                ?
                [
                    new("double", "PathProbability", [Many("TState", "states") with { IsParams = true }]),
                    Solved(Runtime + "ContinuousChain<TState>", "ToContinuous", new Input("bool", "nearest", "false")),
                ]
                : new Question[]
                {
                    new(Runtime + "DiscreteChain<TState>", "Embedded", []),
                    new(Runtime + "DiscreteChain<TState>", "Uniformized", [new("double?", "rate", "null")]),
                    Solved(Runtime + "DiscreteChain<TState>", "Sampled", Time with { Name = "dt" }),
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
