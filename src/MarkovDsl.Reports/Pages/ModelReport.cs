using MarkovDsl.Core;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports.Pages;

/// <summary>The sections that the reports of chains, missions and systems share.</summary>
internal sealed class ModelReport
{
    private readonly Subject subject;
    private readonly History history;
    private readonly TimePlots plots;

    /// <summary>Begins the page with the warnings, the key figures and the parameters.</summary>
    public ModelReport(Subject subject, double horizon, double discountRate, CycleCounting counting)
    {
        if (Arguments.Counting(counting) != CycleCounting.Start && !subject.IsDiscrete)
        {
            throw new ArgumentException("Only a model in discrete time has cycles to count.", nameof(counting));
        }

        this.subject = subject;
        history = new(subject, horizon);
        plots = new(history);
        Figures = new(subject, horizon, Arguments.DiscountRate(discountRate), counting);
        Page = new(
            subject.Info.Name ?? "Markov model",
            $"{subject.Summary}. Times are in {subject.Units}, up to {Cells.Time(horizon)}.",
            subject.Warnings.Select(warning => warning.ToString())
        );
        Page.Section("Key figures", Figures.Table);
        Page.Section("Parameters", () =>
            subject.Info.ParameterNames.Length == 0
                ? []
                : [Html.Table(["Parameter", "Value"], Cells.Parameters(subject.Info))]
        );
    }

    public Page Page { get; }

    public KeyFigures Figures { get; }

    public double Horizon => history.Horizon;

    /// <summary>Adds the plots and tables over time.</summary>
    public void AddHistory()
    {
        if (Figures.HasDownStates && subject.IsTested)
        {
            Page.Section("Unavailability over time", () => [Html.Figure(plots.Unavailability())]);
        }

        if (Figures.HasDownStates && !Figures.IsCohort)
        {
            Page.Section("Availability and reliability over time", () => plots.Reliability().Select(Html.Figure));
        }

        if (subject is SystemSubject)
        {
            return;
        }

        Page.Section("States over time", () => history.Answers[^1].Groupings.SelectMany(StatePlots));
        if (Figures.IsCohort)
        {
            Page.Section("Trace", () => history.Answers[^1].Groupings.Where(IsShownByGroup).Select(Trace));
        }

        Page.Section("State probabilities", Figures.StateTables);
    }

    private static bool IsShownByGroup(Grouping grouping) =>
        grouping.Count <= Chart.MostSeries || grouping.Numbers is null;

    private IEnumerable<string> StatePlots(Grouping grouping)
    {
        string by = grouping.Field is null ? "" : $"By {grouping.Field}. ";
        string cut =
            grouping.Count > Chart.MostSeries && IsShownByGroup(grouping) ? $"The {Chart.MostSeries} likeliest." : "";
        return [.. by + cut == "" ? [] : new[] { Html.Note(by + cut) }, .. plots.States(grouping).Select(Html.Figure)];
    }

    private string Trace(Grouping grouping)
    {
        var shares = history.Shares(grouping);
        int[] groups = grouping.Largest(shares, Chart.MostSeries);
        var rows =
            from time in history.TraceTimes
            let each = shares[Array.BinarySearch(history.Times, time)]
            select (string[])[Cells.Time(time), .. groups.Select(index => Cells.Brief(each[index]))];
        return Html.Table([subject.IsDiscrete ? "Step" : "Time", .. groups.Select(grouping.NameOf)], rows);
    }
}
