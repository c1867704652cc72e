using MarkovDsl.Core.SemiMarkov;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Chains;

/// <summary>Checks the holding times that a builder was given, and makes their semi-Markov process.</summary>
internal static class HoldingTimes
{
    /// <summary>The process of the given holding times, in which the model's constant rates are exponential clocks.</summary>
    /// <exception cref="ModelException">
    /// A time can be negative, fixed times tie, branches do not sum to 1, or a state mixes branches with a race.
    /// </exception>
    public static SemiMarkovCore Process<TState>(
        ListedModel<TState> model,
        Dictionary<int, (IContinuousDistribution? Time, double? Branch)> given
    )
        where TState : notnull
    {
        var list = model.Transitions;
        Func<int, string> nameOf = model.Space.NameOf;
        list.Check(model.Rates, nameOf, isDiscrete: false);
        List<(int Index, Holding Holding)> present = [];
        for (int i = 0; i < list.Count; i++)
        {
            if (given.TryGetValue(i, out var held))
            {
                present.Add((i, Checked(Simplified(held.Time), held.Branch, list.Describe(i, nameOf))));
            }
            else if (model.Rates[i] > 0)
            {
                present.Add((i, new(new Exponential(model.Rates[i]), null)));
            }
        }

        foreach (var row in present.GroupBy(each => list.From[each.Index]))
        {
            Exit[] exits =
            [
                .. row.Select(each => new Exit(each.Holding, nameOf(list.To[each.Index]), list.NameOf(each.Index))),
            ];
            CheckBranches(nameOf(row.Key), exits);
            CheckTies(nameOf(row.Key), exits);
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
        return core;
    }

    /// <summary>MathNet allows parameters that leave a distribution no spread.</summary>
    private static IContinuousDistribution? Simplified(IContinuousDistribution? time) =>
        time switch
        {
            ContinuousUniform uniform when uniform.LowerBound == uniform.UpperBound => new FixedTime(
                uniform.LowerBound
            ),
            Normal { StdDev: 0 } normal => new FixedTime(normal.Mean),
            LogNormal { Sigma: 0 } logNormal => new FixedTime(Math.Exp(logNormal.Mu)),
            Exponential { Rate: 0 or double.PositiveInfinity } exponential => new FixedTime(1 / exponential.Rate),
            Gamma { Rate: double.PositiveInfinity } gamma => new FixedTime(gamma.Shape),
            Erlang { Rate: double.PositiveInfinity } erlang => new FixedTime(erlang.Shape),
            _ => time,
        };

    private static Holding Checked(IContinuousDistribution? time, double? branch, string transition)
    {
        if (time is null)
        {
            throw Fault("has no distribution: it is null");
        }

        if (branch is { } chance && !(chance is >= 0 and <= 1))
        {
            throw Fault($"has the probability {Validation.Exact(chance)}; it must lie between 0 and 1");
        }

        if (time is FixedTime)
        {
            return time.Minimum >= 0 && !(branch > 0 && double.IsInfinity(time.Minimum))
                ? new(time, branch)
                : throw Fault(
                    $"has the time {Validation.Exact(time.Minimum)}; it must not be negative, and a branch must end"
                );
        }

        double negative = time.Minimum >= 0 ? 0 : time.CumulativeDistribution(0);
        return negative < Rounding.Unit
            ? new(time, branch)
            : throw Fault(
                $"takes a negative time with probability {TextTable.Brief(negative)}, under {TextTable.Invariant(time)}. "
                    + "Use a distribution of positive times, such as LogNormal or Gamma"
            );

        ModelException Fault(string fault) => new($"{transition} {fault}.");
    }

    private static void CheckBranches(string state, Exit[] exits)
    {
        var branches = Array.FindAll(exits, exit => exit.Holding.Branch is not null);
        if (branches.Length == 0)
        {
            return;
        }

        if (branches.Length < exits.Length)
        {
            throw new ModelException(
                $"State {state} has both branches and a race: give all its transitions a probability, or none."
            );
        }

        double total = Sum.Of(Array.ConvertAll(branches, exit => exit.Holding.Branch!.Value));
        if (Math.Abs(total - 1) > ProbabilitySum.Slack(branches.Length))
        {
            var entries = branches.Select(exit => Validation.Entry(exit.Holding.Branch!.Value, exit.To, exit.Name));
            throw new ModelException(
                $"The branches out of state {state} sum to {Validation.Exact(total)}, not 1: {string.Join(", ", entries)}."
            );
        }
    }

    private static void CheckTies(string state, Exit[] exits)
    {
        var tied = exits
            .Where(exit => exit.Holding is { Branch: null, Time: FixedTime { Time: < double.PositiveInfinity } })
            .GroupBy(exit => exit.Holding.Time.Mean)
            .FirstOrDefault(alike => alike.Count() > 1);
        if (tied is not null)
        {
            var names = tied.Select(exit => exit.Name is null ? $"the move to {exit.To}" : $"'{exit.Name}'");
            throw new ModelException(
                $"In state {state}, the fixed times of {string.Join(" and ", names)} "
                    + $"tie at {Validation.Exact(tied.Key)}, so neither wins: change one, or use branches."
            );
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
        int removed;
        do
        {
            removed = instant.RemoveWhere(state =>
                law.RacesOf[state].Any(race => !instant.Contains(law.To[race.Deadline.Transition]))
            );
        } while (removed > 0);

        if (instant.Count > 0)
        {
            throw new ModelException(
                $"Time stands still in {string.Join(", ", instant.Select(nameOf))}: these states are held for no time and lead only to each other."
            );
        }
    }

    private readonly record struct Exit(Holding Holding, string To, string? Name);
}
