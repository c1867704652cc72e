using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports.Pages;

/// <summary>The headline figures of a report, those first that its kind of model is for.</summary>
internal sealed class KeyFigures
{
    private const int MostRows = 20;

    private readonly Subject subject;
    private readonly double horizon;
    private readonly string end;
    private readonly List<string[]> rows = [];
    private readonly List<string> notes = [];
    private readonly List<(string Heading, Answer Answer)> columns = [];

    private Answer? totals;
    private Answer? atEnd;
    private Answer? longRun;

    public KeyFigures(Subject subject, double horizon, double discountRate, CycleCounting counting)
    {
        (this.subject, this.horizon, end) = (subject, horizon, $"{Cells.Time(horizon)} {subject.Units}");
        Try("the totals", () => totals = subject.TotalOver(horizon, 0, counting));
        Try($"the figures at {end}", () => atEnd = subject.At([horizon])[0]);
        TryIfItApplies("the long run", () =>
            longRun = subject.LongRun() is { } found && !HasComeToRest(found) ? found : null
        );
        var known = (totals ?? atEnd ?? longRun)?.Measures;
        HasDownStates = known?.HasDownStates ?? false;
        bool earnsForEver =
            longRun?.Measures is { } last && last.RewardNames.Where((_, index) => last.Reward(index) != 0).Any();
        bool isForRewards =
            known?.RewardNames.Length > 0 && subject is not SystemSubject && (subject.IsDiscrete || !HasDownStates);
        IsCohort = discountRate > 0 || (isForRewards && !earnsForEver);

        var mean = totals is null ? null : totals with { Outcome = totals.Outcome.Per(horizon - subject.Origin) };
        (string When, Answer? Answer)[] moments =
        [
            ("in the long run", longRun),
            ($"mean up to {end}", mean),
            ($"at {end}", atEnd),
        ];
        columns.AddRange(moments.Where(each => each.Answer is not null).Select(each => (each.When, each.Answer!)));
        if (IsCohort)
        {
            AddTotals(discountRate, counting);
            AddSurvival(isCohort: true);
            AddMeanRewards(subject.IsDiscrete ? [] : columns);
        }
        else
        {
            AddOutages();
            AddSurvival(isCohort: false);
            AddMeanRewards(columns);
            if (totals is not null)
            {
                AddEachReward($"total over {end}", totals);
            }
        }
    }

    public bool HasDownStates { get; }

    /// <summary>True if the model is for its totals: it has rewards and no long run to speak of, or it is discounted.</summary>
    public bool IsCohort { get; }

    public bool HasLongRun => longRun is not null;

    public IEnumerable<string> Table() =>
        [.. rows.Count == 0 ? [] : new[] { Html.Table(["Figure", "Value", "Method", "Error"], rows) }, .. notes];

    /// <summary>For each grouping, the probability of its likeliest groups in the long run, on average and at the end.</summary>
    public IEnumerable<string> StateTables()
    {
        var leading = columns.Count == 0 ? [] : columns[^1].Answer.Groupings;
        foreach (var grouping in leading)
        {
            var sums = columns.ConvertAll(column => Sums(column.Answer, grouping));
            if (grouping.Count > MostRows)
            {
                yield return Html.Note(
                    FormattableString.Invariant($"The {MostRows} likeliest of {grouping.Count:N0}.")
                );
            }

            var body = grouping
                .Largest(sums, MostRows)
                .Select(group =>
                    (string[])
                        [
                            grouping.NameOf(group),
                            .. columns.Zip(sums, (column, each) =>
                                Cells.Digits(each[group], column.Answer.Outcome.Accuracy)
                            ),
                        ]
                );
            yield return Html.Table(
                [
                    grouping.Field ?? "State",
                    .. columns.Select(column => char.ToUpperInvariant(column.Heading[0]) + column.Heading[1..]),
                ],
                [
                    .. body,
                    [
                        "Method and error",
                        .. columns.Select(column => string.Join(", ", Cells.Of(column.Answer.Outcome.Accuracy))),
                    ],
                ]
            );
        }
    }

    /// <summary>An answer's sum for each group. One that has found states of its own is matched by their names.</summary>
    private static double[] Sums(Answer answer, Grouping grouping)
    {
        if (answer.Groupings.Contains(grouping))
        {
            return grouping.Sum(answer.Outcome.Values);
        }

        var own = Array.Find(answer.Groupings, each => each.Field == grouping.Field);
        var byName = (own?.Sum(answer.Outcome.Values) ?? [])
            .Index()
            .ToLookup(each => own!.NameOf(each.Index), each => each.Item);
        return [.. Enumerable.Range(0, grouping.Count).Select(group => byName[grouping.NameOf(group)].Sum())];
    }

    /// <summary>True if in the long run all is down, or all is in one state: then there is nothing to tell.</summary>
    private static bool HasComeToRest(Answer answer) =>
        answer.Measures is { HasDownStates: true, Up: 0 } || answer.Outcome.Values.Count(value => value > 0) == 1;

    private void Add(string name, double value, Accuracy? accuracy) =>
        rows.Add([name, Cells.Digits(value, accuracy), .. Cells.Of(accuracy)]);

    private void AddEachReward(string when, Answer answer)
    {
        foreach (var (index, name) in answer.Measures.RewardNames.Index())
        {
            Add($"{name}, {when}", answer.Measures.Reward(index), answer.Outcome.Accuracy);
        }
    }

    private void AddTotals(double discountRate, CycleCounting counting)
    {
        if (discountRate > 0)
        {
            string rate = $"{Cells.Brief(100 * discountRate)} %";
            Try("the discounted totals", () =>
                AddEachReward(
                    $"total over {end}, discounted at {rate}",
                    subject.TotalOver(horizon, discountRate, counting)
                )
            );
        }

        if (totals is not null)
        {
            AddEachReward($"total over {end}, not discounted", totals);
        }

        if (subject.IsDiscrete)
        {
            string how = counting switch
            {
                CycleCounting.Start => "by the state at its start",
                CycleCounting.End => "by the state at its end",
                CycleCounting.HalfCycle => "with the half-cycle correction",
                _ => "by Simpson's rule",
            };
            notes.Add(Html.Note($"Each cycle is counted {how}."));
        }
    }

    private void AddMeanRewards(List<(string When, Answer Answer)> moments)
    {
        foreach (var (when, answer) in moments)
        {
            TryIfItApplies($"the rewards {when}", () => AddEachReward(when, answer));
        }
    }

    private void AddOutages()
    {
        foreach (var (when, answer) in HasDownStates ? columns : [])
        {
            var (measures, accuracy) = (answer.Measures, answer.Outcome.Accuracy);
            bool isMean = !ReferenceEquals(answer, atEnd);
            bool isPerHour = subject is { IsTested: true, IsDiscrete: false, Info.Unit: TimeUnit.Hours };
            Add($"Availability, {when}", Math.Min(1, measures.Up), accuracy);
            Add(
                $"Unavailability{(isMean && subject.IsTested ? " (PFDavg)" : "")}, {when}",
                Math.Min(1, measures.Down),
                accuracy
            );
            if (isMean)
            {
                Add($"Failure frequency{(isPerHour ? " (PFH)" : "")}, {when}", measures.Failures, accuracy);
            }
        }
    }

    private void AddSurvival(bool isCohort)
    {
        if (!HasDownStates)
        {
            return;
        }

        Try("the reliability", () =>
        {
            var (reliability, unreliability, accuracy) = subject.SurvivalAt([horizon])[0];
            Add($"{(isCohort ? "Survival" : "Reliability")} at {end}", reliability, accuracy);
            if (!isCohort)
            {
                Add($"Unreliability at {end}", unreliability, accuracy);
            }
        });
        string name = isCohort ? "time to a down state" : "time to failure";
        TryIfItApplies($"the mean {name}", () =>
        {
            var (mean, accuracy) = subject.MeanTimeToFailure();
            Add($"Mean {name} ({subject.Units})", mean, accuracy);
        });
    }

    private void Try(string what, Action work) => notes.AddRange(Page.OrReason(() => Done(work), what));

    private void TryIfItApplies(string what, Action work) => notes.AddRange(Page.IfItApplies(() => Done(work), what));

    private static string[] Done(Action work)
    {
        work();
        return [];
    }
}
