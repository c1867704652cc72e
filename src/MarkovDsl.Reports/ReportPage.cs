using System.Globalization;
using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Edges.Files;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Reports;

/// <summary>The sections of a report. A figure that is refused is replaced by the reason, and the rest still stands.</summary>
internal sealed class ReportPage<TState>(MarkovProcess<TState> process, double horizon, SolveContext context)
    where TState : notnull
{
    private const int MostDrawn = 25,
        MostArrows = 70,
        WidestMatrix = 8,
        MostRows = 20;

    private readonly ProcessCore core = process.Core;
    private readonly History history = History.Of(process, horizon, context);

    private string Units => Axes.UnitOf(core.Info.Unit, core.IsDiscrete);

    private string End => $"{horizon.ToString("#,0.######", CultureInfo.InvariantCulture)} {Units}";

    private bool HasDownStates => core.Labels.Down is not null;

    public string Write() =>
        Html.Page(
            core.Info.Name ?? "Markov model",
            [
                Html.Note(
                    FormattableString.Invariant(
                        $"{Counted(process.StateCount, "state")} and {Counted(process.TransitionCount, "transition")}; {core.Kind}. Times are in {Units}, up to {End}."
                    )
                ),
                .. Parameters(),
                .. Structure(),
                .. Figures(),
                .. Section(
                    $"State probabilities over time{(core.Size > Axes.MostLines ? $": the {Axes.MostLines} likeliest" : "")}",
                    () => history.Plots(PlotKind.States).Select(Html.Figure)
                ),
                .. HasDownStates
                    ? Section("Availability and reliability over time", () =>
                        history.Plots(PlotKind.Reliability).Select(Html.Figure)
                    )
                    : [],
                Html.Note($"Computed by MarkovDsl {typeof(Accuracy).Assembly.GetName().Version?.ToString(3)}."),
            ]
        );

    private string NameOf(int state) => Diagram.Caption(process.Space.NameOf(state));

    private static string Counted(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string[] Section(string heading, Func<IEnumerable<string>> body) =>
        [Html.Heading(heading), .. OrReason(body)];

    private static string[] OrReason(Func<IEnumerable<string>> body)
    {
        try
        {
            return [.. body()];
        }
        catch (SolverException refusal)
        {
            return [Html.Note($"Not computed. {refusal.Message}")];
        }
    }

    /// <summary>A figure with no more digits than its accuracy stands behind.</summary>
    private static string Digits(double value, Accuracy accuracy) =>
        double.IsInfinity(value) ? "infinite"
        : accuracy.Method == SolverMethod.Renewal
            ? value.ToString(Math.Abs(value) <= 1 ? "0.000000" : "g6", CultureInfo.InvariantCulture)
        : value.ToString(
            accuracy.Method == SolverMethod.Extrapolation
                ? "g8"
                : $"g{Math.Clamp((int)-Math.Log10(accuracy.Error + 1e-20), 1, 10)}",
            CultureInfo.InvariantCulture
        );

    private static string[] Row(string name, double value, Accuracy accuracy) =>
        [
            name,
            Digits(value, accuracy),
            $"{accuracy.Method}",
            $"{(accuracy.IsProven ? "at most" : "about")} {accuracy.Error.ToString("0e+0", CultureInfo.InvariantCulture)}",
        ];

    private string[] Parameters() =>
        core.Info.ParameterNames.Length == 0
            ? []
            : Section("Parameters", () =>
                [
                    Html.Table(
                        ["Parameter", "Value"],
                        core.Info.ParameterNames.Zip(core.Info.ParameterValues.Cast<object?>(), (name, value) =>
                            new[] { name, Describe(value) }
                        )
                    ),
                ]
            );

    private static string Describe(object? value) =>
        value is System.Collections.IEnumerable items and not string
            ? string.Join(
                ", ",
                items.Cast<object?>().Take(50).Select(item => StateSpace<object>.Describe(item ?? "null"))
            )
            : StateSpace<object>.Describe(value ?? "null");

    private string[] Structure()
    {
        if (core.Size > MostDrawn || core.Graph.EntryCount > MostArrows)
        {
            return Section("Structure", () =>
                [Html.Note("The model is too large to draw."), Html.Table(["Property", "Value"], Summary())]
            );
        }

        var names = Enumerable.Range(0, core.Size).Select(NameOf).ToList();
        return
        [
            .. Section("State diagram", () =>
                [
                    Html.Note(
                        $"The dot marks the start.{(HasDownStates ? " Down states have a thick red border." : "")}"
                    ),
                    Html.Figure(DiagramPicture.Of([(null, Diagram.Of(core, NameOf))])),
                ]
            ),
            .. core is ChainCore chain && core.Size <= WidestMatrix
                ? Section(core.IsDiscrete ? "Transition matrix" : "Generator matrix", () =>
                    [
                        Html.Table(
                            ["From \\ to", .. names],
                            names.Select(
                                (name, from) =>
                                    (string[])
                                        [
                                            name,
                                            .. names.Select(
                                                (_, to) =>
                                                    (
                                                        from != to
                                                            ? chain.Moves[from, to]
                                                            : chain.Stay?[from] ?? 0 - chain.Moves.ExitRates[from]
                                                    ).ToString("g6", CultureInfo.InvariantCulture)
                                            ),
                                        ]
                            )
                        ),
                    ]
                )
                : Section("Transitions", () =>
                    [
                        Html.Table(
                            ["From", "To", "Name", core.IsDiscrete ? "Probability" : "Rate or time"],
                            core.Arrows.Select(arrow =>
                                new[] { names[arrow.From], names[arrow.To], arrow.Name ?? "", arrow.Value }
                            )
                        ),
                    ]
                ),
        ];
    }

    private IEnumerable<string[]> Summary()
    {
        static string[] Count(string name, int count) => [name, count.ToString("N0", CultureInfo.InvariantCulture)];
        var (classes, states) = (core.Graph.Components, Enumerable.Range(0, core.Size));
        return
        [
            ["Start", string.Join("; ", states.Where(state => core.Start[state] > 0).Take(5).Select(NameOf))],
            Count("Communicating classes", classes.Count),
            Count("Closed classes", Enumerable.Range(0, classes.Count).Count(classes.IsClosed)),
            Count("Absorbing states", states.Count(state => core.Graph.Targets(state).IsEmpty)),
            Count("Down states", states.Count(state => core.Labels.Down?[state] == true)),
            ["Named transitions", core.FlowNames.Length == 0 ? "none" : string.Join(", ", core.FlowNames)],
            .. core is ChainCore
                ?
                [
                    [
                        core.IsDiscrete ? "Largest chance of moving" : "Largest exit rate",
                        TextTable.Brief(core.Graph.ExitRates.Max()),
                    ],
                ]
                : Array.Empty<string[]>(),
        ];
    }

    private string[] Figures()
    {
        var end = core.HorizonAt(horizon, nameof(horizon));
        List<string[]> rows = [];
        List<(string Heading, Outcome Outcome)> columns = [];
        string[] refusals =
        [
            .. Try(() => Add($"at {End}", core.At([end], context)[0])),
            .. Try(() =>
                Add($"mean up to {End}", core.Over(end, 0, CycleCounting.Start, context).Per(horizon - core.Origin))
            ),
            .. Try(() => Add("in the long run", LongRun())),
            .. HasDownStates ? Try(() => AddFailure(end)).Concat(Try(AddMeanTime)) : [],
        ];
        var likeliest = Enumerable
            .Range(0, core.Size)
            .OrderByDescending(state => columns.Sum(column => column.Outcome.Values[state]))
            .Take(MostRows);
        return
        [
            .. Section("Key figures", () =>
                [
                    .. rows.Count == 0 ? [] : new[] { Html.Table(["Figure", "Value", "Method", "Error"], rows) },
                    .. refusals,
                ]
            ),
            .. Section(core.Size > MostRows ? $"The {MostRows} likeliest states" : "State probabilities", () =>
                [
                    Html.Table(
                        [
                            "State",
                            .. columns.Select(column => char.ToUpperInvariant(column.Heading[0]) + column.Heading[1..]),
                        ],
                        [
                            .. (core.Size > MostRows ? likeliest : likeliest.Order()).Select(state =>
                                (string[])
                                    [
                                        NameOf(state),
                                        .. columns.Select(column =>
                                            Digits(column.Outcome.Values[state], column.Outcome.Accuracy)
                                        ),
                                    ]
                            ),
                            [
                                "Method and error",
                                .. columns.Select(column =>
                                    string.Join(", ", Row("", 0, column.Outcome.Accuracy)[2..])
                                ),
                            ],
                        ]
                    ),
                ]
            ),
        ];

        static string[] Try(Action work) =>
            OrReason(() =>
            {
                work();
                return [];
            });

        void Add(string when, Outcome? found)
        {
            if (found is var (_, measures, accuracy))
            {
                columns.Add((when, found.Value));
                rows.AddRange(
                    HasDownStates
                        ?
                        [
                            Row($"Availability, {when}", Math.Min(1, measures.Up), accuracy),
                            Row($"Unavailability, {when}", Math.Min(1, measures.Down), accuracy),
                        ]
                        : []
                );
                rows.AddRange(
                    measures.RewardNames.Select(
                        (name, index) => Row($"{name}, {when}", measures.Reward(index), accuracy)
                    )
                );
                rows.AddRange(
                    HasDownStates && columns.Count > 1
                        ? [Row($"Failure frequency, {when}", measures.Failures, accuracy)]
                        : []
                );
            }
        }

        void AddFailure(Horizon time)
        {
            var (_, measures, accuracy) = core.UntilDown(context).Stopped.At([time], context)[0];
            rows.AddRange([
                Row($"Reliability at {End}", Math.Min(1, measures.Up), accuracy),
                Row($"Unreliability at {End}", Math.Min(1, measures.Down), accuracy),
            ]);
        }

        void AddMeanTime()
        {
            var passage = core.UntilDown(context);
            try
            {
                rows.Add(Row($"Mean time to failure ({Units})", passage.Mean, passage.Accuracy));
            }
            catch (ModelException fault) when (core is VaryingCore)
            {
                // The mean reads rates beyond the horizon, where a table may have ended.
                throw new SolverException($"The mean time to failure needs the rates at all times. {fault.Message}");
            }
        }
    }

    private Outcome? LongRun() =>
        process switch
        {
            MarkovChain<TState> chain => chain.SteadyState(context.Options, context.CancellationToken).Outcome,
            SemiMarkovChain<TState> semi => semi.Core.LongRun(NameOf, context),
            _ => null,
        };
}
