namespace MarkovDsl.Studies;

/// <summary>The share of the subjects in each observed state over time, in the data and in the fitted model. Immutable.</summary>
public sealed class StateShares : StudyResult
{
    private readonly double[][] observed;
    private readonly double[][] fitted;

    internal StateShares(double[] times, string[] states, int[] followed, double[][] observed, double[][] fitted)
    {
        (Times, States, Followed) = (times.AsReadOnly(), states.AsReadOnly(), followed.AsReadOnly());
        (this.observed, this.fitted) = (observed, fitted);
    }

    /// <summary>The times since each subject's first row, in ascending order.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>At each time, the number of subjects that have a row then or later.</summary>
    public IReadOnlyList<int> Followed { get; }

    internal TimeUnit Unit { get; init; }

    internal bool IsDiscrete { get; init; }

    internal override string[] Headings =>
        ["Time", "Followed", .. States.SelectMany(state => new[] { $"{state} observed", $"{state} fitted" })];

    internal override IEnumerable<object?[]> Rows =>
        Times.Select(
            (time, i) =>
                (object?[])
                    [time, Followed[i], .. observed.Zip(fitted).SelectMany(s => new[] { s.First[i], s.Second[i] })]
        );

    /// <summary>A state's share at each time, taking each subject to stay as it was last seen while it is followed.</summary>
    /// <param name="state">The state's name.</param>
    public IReadOnlyList<double> Observed(string state) => observed[IndexOf(state)].AsReadOnly();

    /// <summary>A state's expected share at each time, given each subject's first row.</summary>
    /// <param name="state">The state's name.</param>
    public IReadOnlyList<double> Fitted(string state) => fitted[IndexOf(state)].AsReadOnly();

    private int IndexOf(string state)
    {
        int index = States.ToList().IndexOf(state);
        return index >= 0
            ? index
            : throw new KeyNotFoundException(
                $"No observed state is named '{state}'. They are {string.Join(", ", States)}."
            );
    }
}
