using System.Globalization;
using MarkovDsl.Features.Fitting;

namespace MarkovDsl.Studies;

/// <summary>The states in which subjects were seen, and when: the data that a model is fitted to. Immutable.</summary>
public sealed class Histories
{
    private Histories(VisitTable visits, string[] exactStates, bool isObservedThroughout) =>
        (Visits, ExactStates, IsObservedThroughout) = (visits, exactStates, isObservedThroughout);

    /// <summary>The number of subjects.</summary>
    public int SubjectCount => Visits.Subjects.Texts.Count;

    /// <summary>The number of rows that have a subject, a time and a state.</summary>
    public int VisitCount => Visits.Rows.Length;

    /// <summary>What was left out in reading, in words.</summary>
    public IReadOnlyList<string> Warnings => Visits.Warnings;

    internal VisitTable Visits { get; }

    internal string[] ExactStates { get; }

    internal bool IsObservedThroughout { get; }

    /// <summary>
    /// Reads a table with a row for each visit, in any order: text with any separator or encoding, or a workbook. A row
    /// that lacks its subject, time or state is left out, with a warning. Other columns are kept as possible covariates.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="subject">The heading of the column that says who was seen.</param>
    /// <param name="time">The heading of the column of times: numbers in the model's unit, or dates.</param>
    /// <param name="state">The heading of the column of states, named in any letter case.</param>
    /// <param name="dateFormat">How dates are written, such as <c>d/M/yyyy</c>; needed only if the dates do not show it.</param>
    /// <param name="sheet">The sheet of a workbook; needed only if several have such a table.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ChainFormatException">The file cannot be read, or could be read in two ways.</exception>
    public static Histories Read(
        string path,
        string subject,
        string time,
        string state,
        string? dateFormat = null,
        string? sheet = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentException.ThrowIfNullOrWhiteSpace(subject);
        ArgumentException.ThrowIfNullOrWhiteSpace(time);
        ArgumentException.ThrowIfNullOrWhiteSpace(state);
        return new(VisitReader.Read(path, [subject, time, state], dateFormat, sheet, cancellationToken), [], false);
    }

    /// <summary>Takes visits from memory, in any order. Messages count them from 1, as lines.</summary>
    /// <typeparam name="TSubject">Any type whose text tells the subjects apart.</typeparam>
    /// <typeparam name="TState">The model's states, or their names.</typeparam>
    /// <param name="visits">Who was seen, when in the model's unit, and in which state.</param>
    public static Histories From<TSubject, TState>(IEnumerable<(TSubject Subject, double Time, TState State)> visits)
        where TSubject : notnull
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(visits);
        var (subjects, states) = (new TextColumn("subject"), new TextColumn("state"));
        List<VisitRow> rows = [];
        foreach (var (subject, time, state) in visits)
        {
            int line = rows.Count + 1;
            if (subject is null || state is null || !double.IsFinite(time))
            {
                throw new ArgumentException($"Visit {line} lacks a subject, a finite time or a state.", nameof(visits));
            }

            int who = subjects.Code(Convert.ToString(subject, CultureInfo.InvariantCulture) ?? "", line);
            int where = states.Code(Convert.ToString(state, CultureInfo.InvariantCulture) ?? "", line);
            rows.Add(new(who, time, rows.Count, where, line));
        }

        return rows.Count > 0
            ? new(new([.. rows], subjects, states), [], false)
            : throw new ArgumentException("There are no visits.", nameof(visits));
    }

    /// <summary>Says that some states, such as death, were entered at the very time recorded, from an unknown state.</summary>
    /// <param name="states">Their names.</param>
    public Histories EnteredExactly(params IEnumerable<string> states)
    {
        ArgumentNullException.ThrowIfNull(states);
        string[] all = [.. ExactStates, .. states];
        return Array.Exists(all, string.IsNullOrWhiteSpace)
            ? throw new ArgumentException("A state has no name.", nameof(states))
            : new(Visits, all, IsObservedThroughout);
    }

    /// <inheritdoc cref="EnteredExactly(IEnumerable{string})"/>
    /// <typeparam name="TState">The model's enum of states.</typeparam>
    /// <param name="states">The states.</param>
    public Histories EnteredExactly<TState>(params IEnumerable<TState> states)
        where TState : struct, Enum
    {
        ArgumentNullException.ThrowIfNull(states);
        return EnteredExactly(states.Select(state => state.ToString()));
    }

    /// <summary>Says that every move is recorded at its time, as in a log of failures and repairs.</summary>
    public Histories ObservedThroughout() => new(Visits, ExactStates, true);

    /// <summary>The numbers of visits and subjects, and any warnings.</summary>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            [FormattableString.Invariant($"{VisitCount:N0} visits of {SubjectCount:N0} subjects"), .. Warnings]
        );
}
