using System.Runtime.InteropServices;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;
using MarkovDsl.Studies;

namespace MarkovDsl.Features.Fitting;

/// <summary>Histories in a model's terms: its states, its unit of time, and the intervals between rows. Immutable.</summary>
internal sealed class Observations<TState>
    where TState : notnull
{
    private readonly VisitTable visits;
    private readonly ProcessCore core;

    /// <param name="histories">The data.</param>
    /// <param name="covariates">Their covariates.</param>
    /// <param name="chain">The model's chain, for its kind, its unit and the order of its states.</param>
    /// <param name="names">The model's states.</param>
    public Observations(
        Histories histories,
        Covariates covariates,
        MarkovProcess<TState> chain,
        StateNames<TState> names
    )
    {
        (visits, core, Covariates) = (histories.Visits, chain.Core, covariates);
        var named = names.Resolve(visits);
        States = [.. named.Distinct().OrderBy(chain.Space.IndexOf)];
        int[] numbers = Array.ConvertAll(
            named,
            States.Index().ToDictionary(s => s.Item, s => s.Index).GetValueOrDefault
        );
        bool[] isExact = ExactStates(histories.ExactStates, names);

        Rows = Array.ConvertAll(visits.Rows, row => row with { State = numbers[row.State] });
        if (!histories.IsObservedThroughout)
        {
            PutExactEntriesLast(isExact);
        }

        ConvertDates();
        List<Interval> intervals = new(Rows.Length);
        List<long> unset = [];
        for (int i = 1; i < Rows.Length; i++)
        {
            var (before, after) = (Rows[i - 1], Rows[i]);
            if (before.Subject != after.Subject || (before.Time == after.Time && before.State == after.State))
            {
                continue;
            }

            if (covariates.SettingOf(before) == Covariates.Unknown)
            {
                unset.Add(before.Line);
                continue;
            }

            var sighting = SightingOf(
                before.State != after.State,
                isExact[after.State],
                histories.IsObservedThroughout
            );
            double length = InSteps(after.Time - before.Time, after, "is seen again after");
            intervals.Add(new(CircumstancesAt(before), before.State, after.State, sighting, length, i));
        }

        IntervalCount = intervals.Count;
        Intervals = new(CollectionsMarshal.AsSpan(intervals));
        Warnings =
            unset.Count == 0
                ? visits.Warnings
                : [.. visits.Warnings, $"Left out for want of a covariate: the time after {VisitReader.Lines(unset)}."];
    }

    /// <summary>The states that were observed, in the model's order.</summary>
    public TState[] States { get; }

    /// <summary>The rows in order, with their states numbered as in <see cref="States"/> and times in the model's unit.</summary>
    public VisitRow[] Rows { get; }

    public Covariates Covariates { get; }

    public IntervalTable Intervals { get; }

    public int IntervalCount { get; }

    public IReadOnlyList<string> Warnings { get; }

    public bool IsDiscrete => core.IsDiscrete;

    public bool HasVaryingRates => core is { AsConstant: null, IsDiscrete: false };

    public TimeUnit Unit => core.Info.Unit;

    /// <summary>The circumstances from a row on.</summary>
    public Circumstances CircumstancesAt(VisitRow row)
    {
        if (core.AsConstant is not null)
        {
            return new(Covariates.SettingOf(row), 0);
        }

        return row.Time >= 0
            ? new(Covariates.SettingOf(row), InSteps(row.Time, row, "is seen after"))
            : throw visits.Fault(row.Line, "the time is negative, and the model's rates vary with time from 0 on.");
    }

    /// <summary>The fault of the interval that ends at a row, to which the model gives no chance.</summary>
    public ModelException Impossible(int row)
    {
        var (before, after) = (Rows[row - 1], Rows[row]);
        string NameOf(VisitRow visit) => StateSpace<TState>.Describe(States[visit.State]);
        return new(
            $"{visits.Locate(after.Line)}: {visits.SubjectOf(after)} goes from {NameOf(before)} (line {before.Line}) to "
                + $"{NameOf(after)} in a time of {TextTable.Number(after.Time - before.Time)}, which the model makes impossible. "
                + "Correct the data, or add the transition."
        );
    }

    private static Sighting SightingOf(bool moves, bool isExact, bool isThroughout)
    {
        if (isThroughout)
        {
            return moves ? Sighting.Jump : Sighting.Stay;
        }

        return moves && isExact ? Sighting.Entry : Sighting.Visit;
    }

    private bool[] ExactStates(string[] exact, StateNames<TState> names)
    {
        if (Array.Find(exact, name => !names.Knows(name)) is { } unknown)
        {
            throw new ModelException(
                $"{CellText.Quote(unknown)} is said to be entered exactly, but is not a state of the model. "
                    + $"Its states are {names.Listed}."
            );
        }

        return Array.ConvertAll(States, exact.Select(names.Find).ToHashSet().Contains);
    }

    /// <summary>A subject that is seen on the day of its death was seen first, whatever the order of the rows.</summary>
    private void PutExactEntriesLast(bool[] isExact)
    {
        for (int i = 1; i < Rows.Length; i++)
        {
            var (before, after) = (Rows[i - 1], Rows[i]);
            if (
                (before.Subject, before.Time) == (after.Subject, after.Time)
                && isExact[before.State]
                && !isExact[after.State]
            )
            {
                (Rows[i - 1], Rows[i]) = (after, before);
            }
        }
    }

    /// <summary>Dates become times since the subject's first row.</summary>
    private void ConvertDates()
    {
        if (!visits.HasDates)
        {
            return;
        }

        if (Unit == TimeUnit.None)
        {
            throw new ModelException(
                "The visits have dates, but the model has no unit of time. Give it one: [MarkovModel(Unit = TimeUnit.Years)]."
            );
        }

        double unitsPerDay = Unit.Measure(TimeSpan.FromDays(1));
        var first = Rows[0];
        foreach (ref var row in Rows.AsSpan())
        {
            first = row.Subject == first.Subject ? first : row;
            row = row with { Time = (row.Time - first.Time) * unitsPerDay };
        }
    }

    /// <summary>A time as the model counts it. The calendar's months and years are only roughly of the model's length.</summary>
    private double InSteps(double time, VisitRow row, string what)
    {
        if (!IsDiscrete)
        {
            return time;
        }

        bool isCalendar = visits.HasDates && Unit is TimeUnit.Months or TimeUnit.Years;
        return Math.Abs(time - Math.Round(time)) <= (isCalendar ? 0.1 + (0.001 * time) : 1e-6)
            ? Math.Round(time)
            : throw visits.Fault(
                row.Line,
                $"{visits.SubjectOf(row)} {what} {TextTable.Number(time)} steps, but a discrete model has only whole steps."
            );
    }
}
