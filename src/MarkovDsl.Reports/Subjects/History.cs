namespace MarkovDsl.Reports.Subjects;

/// <summary>A subject solved at enough times to draw it from its start to a horizon.</summary>
internal sealed class History
{
    private const int MostJumps = 300;
    private const int MostTraceRows = 25;

    public History(Subject subject, double horizon)
    {
        if (!(subject.HorizonAt(horizon).Time > subject.Origin))
        {
            throw new ArgumentOutOfRangeException(nameof(horizon), horizon, "The horizon must lie after the start.");
        }

        (Subject, Horizon) = (subject, horizon);
        TraceTimes = [.. RoundTimes().Append(horizon).Distinct()];
        Times = [.. Grid().Concat(AroundJumps()).Concat(TraceTimes).Distinct().Order()];
    }

    public Subject Subject { get; }

    public double Horizon { get; }

    public double[] Times { get; }

    /// <summary>A few round ones among the times, for a table.</summary>
    public double[] TraceTimes { get; }

    public Answer[] Answers => field ??= Subject.At(Times);

    public Survival[] Survival => field ??= Subject.SurvivalAt(Times);

    /// <summary>For each time, each group's probability.</summary>
    public double[][] Shares(Grouping grouping) =>
        Array.ConvertAll(Answers, answer => grouping.Sum(answer.Outcome.Values));

    /// <summary>Equal steps, with shorter ones at first, where curves are steepest.</summary>
    private IEnumerable<double> Grid()
    {
        int steps = Subject.IsCostly ? 40 : 160;
        var equal = Enumerable.Range(0, steps + 1).Select(i => (double)i / steps);
        var early = Enumerable.Range(1, Subject.IsCostly ? 0 : 14).Select(i => 3.1 / steps * Math.Pow(0.7, i));
        return equal
            .Concat(early)
            .Select(share => double.Lerp(Subject.Origin, Horizon, share))
            .Select(t => Subject.IsDiscrete ? Math.Round(t) : t);
    }

    /// <summary>Both sides of each jump, so that it is drawn as one, and a time soon after, when its repairs are done.</summary>
    private IEnumerable<double> AroundJumps()
    {
        double[] jumps = Subject.IsDiscrete ? [] : [.. Subject.Jumps.TakeWhile(t => t <= Horizon).Take(MostJumps + 1)];
        return jumps.Length > MostJumps
            ? []
            : jumps.SelectMany(t => new[] { t * (1 - 1e-9), t, Math.Min(Horizon, t + (Horizon / 2000)) });
    }

    private IEnumerable<double> RoundTimes()
    {
        if (Subject.IsCostly && !Subject.IsDiscrete)
        {
            return Grid().Where((_, index) => index % 4 == 0);
        }

        double least = (Horizon - Subject.Origin) / MostTraceRows;
        double decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double stride = new[] { decade, 2 * decade, 5 * decade, 10 * decade }.First(each => each >= least);
        stride = Subject.IsDiscrete ? Math.Max(1, stride) : stride;
        return Enumerable
            .Range(0, MostTraceRows + 1)
            .Select(i => Subject.Origin + (i * stride))
            .Where(t => t < Horizon * (1 - 1e-9));
    }
}
