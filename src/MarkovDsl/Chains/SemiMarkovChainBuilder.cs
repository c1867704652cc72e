using MarkovDsl.Core.SemiMarkov;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MathNet.Numerics.Distributions;

namespace MarkovDsl;

/// <summary>
/// Builds a semi-Markov process. In each state, either clocks race, all restarting on entry, or a branch is chosen
/// first and then held.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SemiMarkovChainBuilder<TState> : ChainBuilder<TState, SemiMarkovChainBuilder<TState>>
    where TState : notnull
{
    private readonly Dictionary<int, (IContinuousDistribution? Time, double? Branch)> timed = [];

    /// <summary>Adds an exponential clock to the race in its source.</summary>
    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Add"/>
    public SemiMarkovChainBuilder<TState> Add(TState from, TState to, double rate, string? name = null) =>
        AddConstant(from, to, rate, name);

    /// <summary>Adds a clock to the race in its source. A self-loop restarts every clock.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="time">The time from entering the source until the clock fires. It cannot be negative.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public SemiMarkovChainBuilder<TState> Add(TState from, TState to, IContinuousDistribution time, string? name = null)
    {
        timed[Description.Transitions.Count] = (time, null);
        return AddConstant(from, to, 0, name);
    }

    /// <summary>Adds a branch, which is chosen on entering its source and then held.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="probability">The chance of this branch. Those of a state must sum to 1.</param>
    /// <param name="time">How long the source is held on this branch. It cannot be negative.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public SemiMarkovChainBuilder<TState> Add(
        TState from,
        TState to,
        double probability,
        IContinuousDistribution time,
        string? name = null
    )
    {
        timed[Description.Transitions.Count] = (time, probability);
        return AddConstant(from, to, 0, name);
    }

    /// <summary>Checks the model and builds its process.</summary>
    /// <param name="options">Settings; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">
    /// A time can be negative, fixed times tie, branches do not sum to 1, or a state mixes branches with a race.
    /// </exception>
    public SemiMarkovChain<TState> Build(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        new Solvers.SolveContext(options, cancellationToken).Report("Checking holding times", 0);
        var model = Description.List(isDiscrete: false);
        var (list, nameOf) = (model.Transitions, (Func<int, string>)model.Space.NameOf);
        list.Check(model.Rates, nameOf, isDiscrete: false);
        var present = Enumerable
            .Range(0, list.Count)
            .Where(i => model.Rates[i] > 0 || timed.ContainsKey(i))
            .Select(i =>
                (
                    Index: i,
                    Holding: timed.TryGetValue(i, out var given)
                        ? Checked(given, list.Describe(i, nameOf))
                        : new(new Exponential(model.Rates[i]), null)
                )
            )
            .ToList();
        foreach (var row in present.GroupBy(each => list.From[each.Index]))
        {
            CheckRow(
                nameOf(row.Key),
                [.. row.Select(each => (each.Holding, nameOf(list.To[each.Index]), list.NameOf(each.Index)))]
            );
        }

        present.RemoveAll(each =>
            each.Holding is { Branch: 0 } or { Time: FixedTime { Time: double.PositiveInfinity } }
        );
        var core = new SemiMarkovCore(
            list.Pick([.. present.Select(each => each.Index)]),
            [.. present.Select(each => each.Holding)],
            model.Start,
            model.Labels,
            model.Info
        );
        RequireTimeToPass(core, nameOf);
        return new(model.Space, core);
    }

    private static Holding Checked((IContinuousDistribution? Time, double? Branch) given, string transition)
    {
        var time = given.Time switch
        {
            ContinuousUniform uniform when uniform.LowerBound == uniform.UpperBound => new FixedTime(
                uniform.LowerBound
            ),
            Normal { StdDev: 0 } normal => new FixedTime(normal.Mean),
            LogNormal { Sigma: 0 } logNormal => new FixedTime(Math.Exp(logNormal.Mu)),
            Exponential { Rate: 0 or double.PositiveInfinity } exponential => new FixedTime(1 / exponential.Rate),
            var other => other,
        };
        string? fault =
            time is null ? "has no distribution: it is null"
            : given.Branch is { } chance && !(chance is >= 0 and <= 1)
                ? $"has the probability {Validation.Exact(chance)}; it must lie between 0 and 1"
            : time is FixedTime
                ? !(time.Minimum >= 0) || (given.Branch > 0 && double.IsInfinity(time.Minimum))
                        ? $"has the time {Validation.Exact(time.Minimum)}; it must not be negative, and a branch must end"
                    : null
            : !(time.Minimum >= 0) && time.CumulativeDistribution(0) is var negative && !(negative < Rounding.Unit)
                ? $"takes a negative time with probability {TextTable.Brief(negative)}, under {StateSpace<object>.Describe(time)}. "
                    + "Use a distribution of positive times, such as LogNormal or Gamma"
            : null;
        return fault is null ? new(time!, given.Branch) : throw new ModelException($"{transition} {fault}.");
    }

    private static void CheckRow(string state, (Holding Holding, string To, string? Name)[] row)
    {
        var branches = row.Where(each => each.Holding.Branch is not null).ToList();
        var tied = row.Where(each =>
                each.Holding is { Branch: null, Time: FixedTime { Time: < double.PositiveInfinity } }
            )
            .GroupBy(each => each.Holding.Time.Mean)
            .FirstOrDefault(alike => alike.Count() > 1);
        double total = Sum.Of([.. branches.Select(each => each.Holding.Branch!.Value)]);
        string? fault =
            branches.Count > 0 && branches.Count < row.Length
                ? $"State {state} has both branches and a race: give all its transitions a probability, or none"
            : branches.Count > 0 && Math.Abs(total - 1) > Validation.Slack(branches.Count)
                ? $"The branches out of state {state} sum to {Validation.Exact(total)}, not 1: "
                    + string.Join(
                        ", ",
                        branches.Select(each => Validation.Entry(each.Holding.Branch!.Value, each.To, each.Name))
                    )
            : tied is not null
                ? $"In state {state}, the fixed times of {string.Join(" and ", tied.Select(each => each.Name is null ? $"the move to {each.To}" : $"'{each.Name}'"))} "
                    + $"tie at {Validation.Exact(tied.Key)}, so neither wins: change one, or use branches"
            : null;
        if (fault is not null)
        {
            throw new ModelException(fault + ".");
        }
    }

    /// <summary>Refuses states that take no time and lead only to each other.</summary>
    private static void RequireTimeToPass(SemiMarkovCore core, Func<int, string> nameOf)
    {
        var law = core.Law;
        var instant = law
            .RacesOf.Where(races => races.All(race => race.Deadline.Time == 0))
            .Select(races => races.Key)
            .ToHashSet();
        while (
            instant.RemoveWhere(state =>
                law.RacesOf[state].Any(race => !instant.Contains(law.To[race.Deadline.Transition]))
            ) > 0
        ) { }

        if (instant.Count > 0)
        {
            throw new ModelException(
                $"Time stands still in {string.Join(", ", instant.Select(nameOf))}: these states are held for no time and lead only to each other."
            );
        }
    }
}
