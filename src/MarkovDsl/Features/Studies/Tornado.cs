namespace MarkovDsl.Studies;

/// <summary>How far each parameter alone moves a figure. Immutable.</summary>
public sealed class Tornado : StudyResult
{
    internal Tornado(double figure, IEnumerable<SweepResult> sweeps) =>
        (Figure, Sweeps) = (figure, [.. sweeps.OrderByDescending(Swing)]);

    /// <summary>The figure at the model's own parameters.</summary>
    public double Figure { get; }

    /// <summary>The sweep of each parameter alone, with the widest swing of the figure first.</summary>
    public IReadOnlyList<SweepResult> Sweeps { get; }

    internal override string[] Headings => ["Parameter", "Least figure", "At", "Greatest figure", "At", "Swing"];

    internal override IEnumerable<object?[]> Rows =>
        from sweep in Sweeps
        let points = sweep.Values.Zip(sweep.Axes[0].Values).Order().ToList()
        select new object?[]
        {
            sweep.Axes[0].Parameter.Heading,
            points[0].First,
            points[0].Second,
            points[^1].First,
            points[^1].Second,
            Swing(sweep),
        };

    /// <summary>An aligned table, and the model's own figure.</summary>
    public override string ToString() =>
        Tabulate(Headings, Rows).Add($"The model's own figure is {Text(Figure)}.").ToString();

    private static double Swing(SweepResult sweep)
    {
        var (least, most) = (sweep.Values.Min(), sweep.Values.Max());
        return least == most ? 0 : most - least;
    }
}
