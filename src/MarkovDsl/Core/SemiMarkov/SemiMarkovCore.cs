using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Renewal;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Core.SemiMarkov;

/// <summary>A semi-Markov process with its states as numbers. Immutable.</summary>
internal sealed class SemiMarkovCore(
    TransitionList transitions,
    Holding[] holdings,
    HoldingLaw law,
    double[] start,
    StateLabels labels,
    ModelInfo info
) : ProcessCore(start, labels, info)
{
    /// <summary>The error of the chances and mean times, which are integrals.</summary>
    private const double Quadrature = 1e-11;

    public SemiMarkovCore(
        TransitionList transitions,
        Holding[] holdings,
        double[] start,
        StateLabels labels,
        ModelInfo info
    )
        : this(transitions, holdings, LawOf(start.Length, transitions, holdings), start, labels, info) { }

    public TransitionList Transitions => transitions;

    public HoldingLaw Law => law;

    public override bool IsDiscrete => false;

    public override string Kind => "semi-Markov";

    public override bool HasClocks => true;

    public override string[] FlowNames => transitions.FlowNames;

    public override RateMatrix Graph => field ??= transitions.Graph();

    public override IEnumerable<DrawnTransition> DrawnTransitions =>
        holdings.Select(
            (holding, i) =>
                new DrawnTransition(transitions.From[i], transitions.To[i], transitions.NameOf(i), holding.ToString())
        );

    /// <summary>
    /// The chain of where each stay leads, with every stay one unit long. Its times are visits, and its chances of
    /// absorption are the process's own.
    /// </summary>
    public ChainCore Jumps =>
        field ??= new(transitions.Fill(law.Chances, state => $"{state}", isDiscrete: false), null, Start, Labels, Info);

    public static Accuracy WithQuadrature(Accuracy accuracy) =>
        accuracy.Then(new(accuracy.Method, Quadrature, isProven: false, 0));

    public override bool EarnsOnMoves(int reward) => transitions.Reward(reward) is not null;

    public override SemiMarkovCore WithStart(double[] newStart) =>
        new(transitions, holdings, law, newStart, Labels, Info);

    public override Func<Walker<int>> Walkers(double origin, double horizon, CancellationToken cancellationToken)
    {
        var shared = new RaceWalker(this);
        return () => shared;
    }

    /// <summary>A clock that is taken out no longer runs. A branch that is taken out is held, and then starts anew.</summary>
    public override SemiMarkovCore Keeping(Func<int, int, bool> keep)
    {
        bool[] stays = [.. transitions.From.Zip(transitions.To, keep)];
        var stillLeft = transitions.From.Where((_, i) => stays[i]).ToHashSet();
        int[] kept =
        [
            .. Enumerable
                .Range(0, holdings.Length)
                .Where(i => stays[i] || (holdings[i].Branch is not null && stillLeft.Contains(transitions.From[i]))),
        ];
        var list = new TransitionList(
            Size,
            [.. kept.Select(i => transitions.From[i])],
            [.. kept.Select(i => stays[i] ? transitions.To[i] : transitions.From[i])],
            [.. kept.Select(i => stays[i] ? transitions.Flows[i] : NamedMatrix.Unnamed)],
            FlowNames
        )
        {
            Rewards = Array.ConvertAll(transitions.Rewards, earned =>
                earned is null ? null : Array.ConvertAll(kept, i => stays[i] ? earned[i] : 0)
            ),
        };
        return new(list, [.. kept.Select(i => holdings[i])], Start, Labels, Info);
    }

    public override PassageCore Until(bool[] target, bool[]? avoided, SolveContext context) =>
        new SemiMarkovPassage(this, target, avoided, context);

    public override Outcome[] At(Horizon[] ascending, SolveContext context) => Array.ConvertAll(ascending, horizon =>
        {
            var (values, accuracy) = RenewalSolver.Solve(law, Start, horizon.Time, null, withFlows: false, context);
            return Outcome(values[..Size], () => RatesAt(horizon.Time, context), accuracy);
        });

    public override Outcome Over(Horizon horizon, double discountRate, CycleCounting counting, SolveContext context)
    {
        var (values, accuracy) = RenewalSolver.Solve(law, Start, horizon.Time, discountRate, withFlows: true, context);
        return Outcome(values[..Size], () => values[Size..], accuracy);
    }

    /// <summary>
    /// Discounting is a race with one more clock, of that rate, which ends the process; so these are the totals of a
    /// passage. Each transition keeps its place, and each race's extra clock comes after them all.
    /// </summary>
    public override Outcome Forever(double discountRate, CycleCounting counting, SolveContext context)
    {
        if (discountRate == 0)
        {
            return Until(new bool[Size], null, context).Totals();
        }

        var discounted = law.EndingAt(discountRate);
        var jumps = new RowLayout(Size + 1, discounted.From, discounted.To, i =>
            discounted.From[i] != discounted.To[i] && discounted.Chances[i] > 0
        ).Fill(discounted.Chances);
        var (entries, accuracy) = new Absorption(jumps, [.. Start, 0]).Transit([], context);
        context.Require(accuracy);
        double[] visits = [.. entries.Select(count => Occupancy.Narrow(count, "The number of visits"))];
        return Outcome(
            [.. visits.Zip(discounted.MeanStays, (count, stay) => count * stay).Take(Size)],
            () => [.. law.From.Select((from, i) => visits[from] * discounted.Chances[i])],
            WithQuadrature(accuracy)
        );
    }

    /// <summary>Within a closed class, a state's share of time is its share of visits times its mean stay.</summary>
    public Outcome LongRun(Func<int, string> nameOf, SolveContext context)
    {
        var (visits, accuracy) = LongRunSolver.Solve(Jumps.Rates, Start, [], context);
        context.Require(accuracy);
        var (shares, pace) = (new double[Size], new double[Size]);
        foreach (
            var members in Enumerable
                .Range(0, Size)
                .Where(state => visits[state] > 0)
                .GroupBy(Jumps.Rates.Components.Of)
        )
        {
            double mass = members.Sum(state => visits[state]),
                time = members.Sum(state => visits[state] * law.MeanStays[state]);
            if (double.IsInfinity(time))
            {
                shares[Heaviest([.. members.Where(state => double.IsInfinity(law.MeanStays[state]))], nameOf)] = mass;
                continue;
            }

            foreach (int state in members)
            {
                pace[state] = mass * visits[state] / time;
                shares[state] = pace[state] * law.MeanStays[state];
            }
        }

        return Outcome(
            shares,
            () => [.. law.Chances.Select((chance, i) => chance * pace[law.From[i]])],
            WithQuadrature(accuracy)
        );
    }

    public Outcome Outcome(double[] values, Func<double[]> fired, Accuracy accuracy) =>
        new(values, new FiredMeasures(Labels, values, transitions, fired), accuracy);

    private static HoldingLaw LawOf(int size, TransitionList list, Holding[] holdings)
    {
        var groups = Enumerable
            .Range(0, holdings.Length)
            .GroupBy(i => (State: list.From[i], Branch: holdings[i].Branch is null ? -1 : i));
        return new(
            size,
            list.From,
            list.To,
            [
                .. groups.Select(race => new Race(
                    race.Key.State,
                    holdings[race.First()].Branch ?? 1,
                    [
                        .. race.Where(i => holdings[i].Time is not FixedTime)
                            .Select(i => (i, new Lifetime(holdings[i].Time))),
                    ],
                    race.Select(i => (i, Time: (holdings[i].Time as FixedTime)?.Time ?? double.PositiveInfinity))
                        .MinBy(clock => clock.Time)
                )),
            ]
        );
    }

    /// <summary>Of the states whose mean stay is infinite, the one with the heaviest tail takes all the time.</summary>
    private int Heaviest(int[] endless, Func<int, string> nameOf)
    {
        var heaviest = endless
            .GroupBy(state => law.RacesOf[state].Select(race => race.TailIndex).DefaultIfEmpty().Min())
            .MinBy(alike => alike.Key)!;
        return heaviest.Count() == 1
            ? heaviest.Single()
            : throw new SolverException(
                $"There is no long run: the mean holding times of {string.Join(" and ", heaviest.Select(nameOf))} are both infinite, with "
                    + "tails of the same power, so their shares of time never settle. Ask about a horizon, or use the simulator."
            );
    }

    /// <summary>The rate of each transition at a time, without the firings of fixed times at exactly that moment.</summary>
    private double[] RatesAt(double time, SolveContext context)
    {
        var rates = RenewalSolver.Solve(law, Start, time, null, withFlows: true, context).Values[Size..];
        foreach (var race in law.Races.Where(_ => time == 0))
        {
            for (int clock = 0; clock < race.Clocks.Length; clock++)
            {
                double mass = Start[race.State];
                rates[race.Clocks[clock].Transition] = mass == 0 ? 0 : mass * race.DensityAtZero(clock);
            }
        }

        return rates;
    }
}
