using MarkovDsl.Core;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>Which states an exploration may leave out.</summary>
/// <param name="Threshold">Those whose weight, beside the start's, is below this.</param>
/// <param name="Horizon">The latest time that will be asked about; infinite for the long run.</param>
internal readonly record struct Truncation(double Threshold, double Horizon);

/// <summary>
/// Finds the states and moves of a cluster: all of them, or the likeliest. A move at rate q, after which the copy stays
/// away from its start for a mean time h, leads to a state about q h times as likely as its source. A state is kept if
/// the product of those ratios from the start reaches a threshold, and so is its way back. A move to a state that is
/// left out is dropped, and the sum of q h over the dropped moves estimates the probability that is missing. Where
/// stops are merged such a move leads instead to an absorbing state, whose probability bounds what is missing.
/// </summary>
internal sealed class JointExplorer
{
    private const int Stopped = -2;
    private const int Missing = -1;
    private const int StatesBetweenReports = 4096;

    /// <summary>The states beyond a dropped move are taken for a geometric series, whose ratio is at most this.</summary>
    private const double SlowestDecline = 0.9;

    private readonly Cluster cluster;
    private readonly Truncation? truncation;
    private readonly SolveContext context;
    private readonly Dynamics dynamics;
    private readonly StateTable states;
    private readonly TestCalendar calendar;
    private readonly List<Func<Schedule, bool>> tests;
    private readonly Excursions[] excursions;
    private readonly List<double> weights = [];
    private readonly List<(ulong[] State, double Probability)> starts;
    private readonly ulong[] tested;

    private JointExplorer(Cluster cluster, Truncation? truncation, SolveContext context)
    {
        (this.cluster, this.truncation, this.context) = (cluster, truncation, context);
        var layout = new StateLayout(cluster.Components);
        dynamics = new(cluster, layout, context.CancellationToken);
        states = new(layout.Words);
        calendar = new(cluster.Schedules);
        tests = calendar.Combinations();
        excursions = truncation is null
            ? []
            : [.. cluster.Components.Select(each => new Excursions(each.Chain, context))];
        starts = JointStart.Of(layout);
        tested = new ulong[layout.Words];
    }

    /// <summary>The chain, or null if it has more than so many states.</summary>
    public static JointChain? Explore(Cluster cluster, Truncation? truncation, int mostStates, SolveContext context)
    {
        var explorer = new JointExplorer(cluster, truncation, context);
        return explorer.FindStates(mostStates) ? explorer.Connect() : null;
    }

    private bool FindStates(int mostStates)
    {
        starts.ForEach(start => Keep(start.State, 1));
        int startCount = states.Count;
        for (int state = 0; state < states.Count && states.Count <= mostStates; state++)
        {
            Expand(state, "Exploring the system");
            for (int index = 0; index < dynamics.Moves.Count; index++)
            {
                var move = dynamics.Moves[index];
                double weight = truncation is null ? 1 : weights[state] * Math.Min(1, Ratio(move));
                if (truncation is not { } cut || weight >= cut.Threshold || state < startCount || LeadsBack(move))
                {
                    Keep(dynamics.Target(index), weight);
                }
            }

            foreach (var isDue in tests)
            {
                states[state].CopyTo(tested);
                dynamics.Test(tested, isDue);
                Keep(tested, weights[state] * Shortening(states[state], isDue));
            }
        }

        return states.Count <= mostStates;
    }

    private void Expand(int state, string stage)
    {
        if (state % StatesBetweenReports == StatesBetweenReports - 1)
        {
            context.Report(stage, state);
        }

        dynamics.Expand(states[state]);
    }

    private void Keep(ReadOnlySpan<ulong> state, double weight)
    {
        int known = Find(state);
        if (known >= 0)
        {
            weights[known] = Math.Max(weights[known], weight);
        }
        else if (known == Missing)
        {
            states.Add(state);
            weights.Add(weight);
        }
    }

    private int Find(ReadOnlySpan<ulong> state)
    {
        int known = states.IndexOf(state);
        return known == Missing && cluster.MergesStops && dynamics.HasStopped(state) ? Stopped : known;
    }

    private bool LeadsBack(JointMove move) => excursions[move.Component].LeadsBack(move.From, move.To);

    /// <summary>About how likely a move's target is beside its source.</summary>
    private double Ratio(JointMove move)
    {
        var own = excursions[move.Component];
        if (move.To == own.Home)
        {
            return 1;
        }

        double away = own.MeanTimes[move.To] * dynamics.Factors[move.Component].Delay;
        return move.Rate * Math.Min(away, truncation!.Value.Horizon);
    }

    /// <summary>A test that sends a copy to a quick repair leads to a state in which that much less time is spent.</summary>
    private double Shortening(ReadOnlySpan<ulong> state, Func<Schedule, bool> isDue)
    {
        double share = 1;
        foreach (var (place, own) in excursions.Index())
        {
            foreach (var test in cluster.Components[place].Chain.Tests.Where(test => isDue(test.Schedule)))
            {
                foreach (var (from, to) in test.Targets.Index())
                {
                    bool isSooner = to != own.Home && own.MeanTimes[to] < share * own.MeanTimes[from];
                    if (isSooner && dynamics.Layout.Count(state, place, from) > 0)
                    {
                        share = own.MeanTimes[to] / own.MeanTimes[from];
                    }
                }
            }
        }

        return share;
    }

    private JointChain Connect()
    {
        int stop = states.Count;
        int lost = stop + 1;
        var (moves, loops) = (new Rows(), new Rows());
        var leftOut = new LeftOut(
            new double[truncation is null ? 0 : lost + 1],
            new double[truncation is null ? 0 : lost + 1]
        );
        for (int state = 0; state < states.Count; state++)
        {
            Expand(state, "Connecting the system's states");
            double ratios = 0;
            for (int index = 0; index < dynamics.Moves.Count; index++)
            {
                var move = dynamics.Moves[index];
                int target = Find(dynamics.Target(index));
                if (target == Missing)
                {
                    leftOut.Rate[state] += move.Rate;
                    ratios += Ratio(move);
                }
                else
                {
                    (target == state ? loops : moves).Add(target == Stopped ? stop : target, move.Rate, move.Flow);
                }
            }

            if (ratios > 0 && cluster.MergesStops)
            {
                moves.Add(lost, leftOut.Rate[state], NamedMatrix.Unnamed);
            }
            else if (ratios > 0)
            {
                leftOut.Probability[state] = ratios / (1 - Math.Min(ratios, SlowestDecline));
            }

            moves.EndRow();
            loops.EndRow();
        }

        return Finish(moves, loops, leftOut.Rate.AsSpan().ContainsAnyExcept(0) ? leftOut : null);
    }

    private JointChain Finish(Rows moves, Rows loops, LeftOut? leftOut)
    {
        int size = states.Count;
        if (cluster.MergesStops)
        {
            size += leftOut is null ? 1 : 2;
            leftOut?.Probability[^1] = 1;
        }

        var start = new double[size];
        foreach (var (state, probability) in starts)
        {
            int number = Find(state);
            start[number == Stopped ? states.Count : number] += probability;
        }

        string[] flowNames = [.. dynamics.Flows.Select(flow => flow.Name)];
        return new(cluster, dynamics, states, calendar)
        {
            Table = new(moves.ToMatrix(size), loops.IsEmpty ? null : loops.ToMatrix(size), flowNames),
            Start = start,
            LeftOut = leftOut is null ? null : new(leftOut.Probability[..size], leftOut.Rate[..size]),
        };
    }

    private sealed class Rows
    {
        private readonly List<int> rowStart = [0];
        private readonly List<int> columns = [];
        private readonly List<double> rates = [];
        private readonly List<int> flows = [];

        public bool IsEmpty => columns.Count == 0;

        public void Add(int column, double rate, int flow)
        {
            columns.Add(column);
            rates.Add(rate);
            flows.Add(flow);
        }

        public void EndRow() => rowStart.Add(columns.Count);

        public NamedMatrix ToMatrix(int size)
        {
            while (rowStart.Count <= size)
            {
                EndRow();
            }

            return new(new RateMatrix([.. rowStart], [.. columns], rates.ToArray()), flows.ToArray());
        }
    }
}
