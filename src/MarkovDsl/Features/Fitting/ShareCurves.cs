using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Studies;

namespace MarkovDsl.Features.Fitting;

/// <summary>What a fitted model keeps of its data, whatever the type of its states.</summary>
internal interface IFittedData
{
    IReadOnlyList<string> Covariates { get; }

    IReadOnlyList<string> Warnings { get; }

    StateShares Shares(IEnumerable<double>? times, SolveContext context);
}

/// <summary>
/// Observed and fitted shares over the time since each subject's first row. The observed ones are those of Aalen and
/// Johansen: a move carries 1 / n of its state's share along, where n subjects are followed in that state. Plain counts
/// would overstate the dead, who are never lost to follow-up.
/// </summary>
/// <param name="data">The data.</param>
/// <param name="chainFor">The fitted chain for a setting of the covariates, with its number for each observed state.</param>
internal sealed class ShareCurves<TState>(
    Observations<TState> data,
    Func<int, SolveContext, (ProcessCore Core, int[] Indices)> chainFor
) : IFittedData
    where TState : notnull
{
    private const int DefaultSteps = 40;
    private const int SubjectsOfAVisit = 5;
    private const int Leaves = -1;

    public IReadOnlyList<string> Covariates => [.. data.Covariates.Parameters.Select(parameter => parameter.Name)];

    public IReadOnlyList<string> Warnings => data.Warnings;

    public StateShares Shares(IEnumerable<double>? times, SolveContext context)
    {
        var (starts, events) = Follow();
        double[] ascending =
        [
            .. (times ?? DefaultTimes(events))
                .Select(time => Arguments.TimeOrSteps(time, data.IsDiscrete, nameof(times)).Time)
                .Distinct()
                .Order(),
        ];
        if (ascending.Length == 0)
        {
            throw new ArgumentException("Give at least one time.", nameof(times));
        }

        var (observed, followed) = Observed(ascending, starts, events);
        string[] names = Array.ConvertAll(data.States, StateSpace<TState>.Describe);
        return new(ascending, names, followed, observed, Fitted(ascending, starts, context))
        {
            Unit = data.Unit,
            IsDiscrete = data.IsDiscrete,
        };
    }

    /// <summary>Even steps or, if all subjects are seen at the same few visits, those: between them nothing is observed.</summary>
    private IEnumerable<double> DefaultTimes((double Time, int From, int To)[] events)
    {
        double[] seen = [.. events.Select(each => each.Time).Distinct().Take(DefaultSteps + 1)];
        bool areShared = seen.Length <= DefaultSteps && events.Length >= SubjectsOfAVisit * seen.Length;
        return areShared
            ? seen.Prepend(0)
            : Enumerable.Range(0, DefaultSteps + 1).Select(i => Counted(events[^1].Time * ((double)i / DefaultSteps)));
    }

    private double Counted(double time) => data.IsDiscrete ? Math.Round(time) : time;

    /// <summary>Each subject's first row that has its covariates, and every later move and end of follow-up, in order.</summary>
    private (List<VisitRow> Starts, (double Time, int From, int To)[] Events) Follow()
    {
        List<VisitRow> starts = [];
        List<(double Time, int From, int To)> events = [];
        var rows = Array.FindAll(data.Rows, row => data.Covariates.SettingOf(row) >= 0);
        for (int i = 0; i < rows.Length; i++)
        {
            if (i == 0 || rows[i - 1].Subject != rows[i].Subject)
            {
                starts.Add(rows[i]);
            }
            else if (rows[i - 1].State != rows[i].State)
            {
                events.Add((Counted(rows[i].Time - starts[^1].Time), rows[i - 1].State, rows[i].State));
            }

            if (i + 1 == rows.Length || rows[i + 1].Subject != rows[i].Subject)
            {
                events.Add((Counted(rows[i].Time - starts[^1].Time), rows[i].State, Leaves));
            }
        }

        return (starts, [.. events.OrderBy(each => (each.Time, each.To == Leaves))]);
    }

    private (double[][] Shares, int[] Followed) Observed(
        double[] times,
        List<VisitRow> starts,
        (double Time, int From, int To)[] events
    )
    {
        var counts = new int[data.States.Length];
        starts.ForEach(start => counts[start.State]++);
        double[] shares = Array.ConvertAll(counts, count => (double)count / starts.Count);
        var curves = Array.ConvertAll(data.States, _ => new double[times.Length]);
        var followed = new int[times.Length];
        int next = 0;
        foreach (var (i, time) in times.Index())
        {
            // A subject whose last row is at this very time is still followed.
            for (
                ;
                next < events.Length
                    && (events[next].To == Leaves ? events[next].Time < time : events[next].Time <= time);
                next++
            )
            {
                var (_, from, to) = events[next];
                if (to != Leaves)
                {
                    double carried = shares[from] / counts[from];
                    shares[from] -= carried;
                    shares[to] += carried;
                    counts[to]++;
                }

                counts[from]--;
            }

            followed[i] = counts.Sum();
            for (int state = 0; state < shares.Length; state++)
            {
                curves[state][i] = shares[state];
            }
        }

        return (curves, followed);
    }

    private double[][] Fitted(double[] times, List<VisitRow> starts, SolveContext context)
    {
        var curves = Array.ConvertAll(data.States, _ => new double[times.Length]);
        foreach (var alike in starts.GroupBy(data.CircumstancesAt))
        {
            var (core, indices) = chainFor(alike.Key.Setting, context);
            var rows = alike.Where(row => indices[row.State] >= 0).ToList();
            var start = new double[core.Size];
            foreach (var (state, count) in rows.CountBy(row => row.State))
            {
                start[indices[state]] = (double)count / rows.Count;
            }

            Horizon[] horizons = Array.ConvertAll(times, time => core.HorizonAt(alike.Key.Start + time, nameof(times)));
            var outcomes =
                rows.Count == 0 ? [] : core.StartingAt(alike.Key.Start).WithStart(start).At(horizons, context);
            foreach (var (i, outcome) in outcomes.Index())
            {
                for (int state = 0; state < curves.Length; state++)
                {
                    curves[state][i] +=
                        indices[state] < 0 ? 0 : outcome.Values[indices[state]] * rows.Count / starts.Count;
                }
            }
        }

        return curves;
    }
}
