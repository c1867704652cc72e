using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>
/// A round of moves that shifts the state's integers by a fixed amount and can be repeated for ever. The round is taken
/// from the end of a search that ran out of steps. It is then tried far away: after 1, 2, 4 and so on rounds, and at
/// each number of rounds where one of its comparisons, followed in a straight line, would turn.
/// </summary>
internal sealed class Growth
{
    private const int LongestRound = 6;
    private const long Huge = 100_000_000;
    private const double LargestGap = 1e15;
    private const long StepsToTry = 60_000;

    private readonly RunnableModel model;
    private readonly List<Visit> round;
    private readonly long[] shift;

    private Growth(RunnableModel model, List<Visit> round, long[] shift) =>
        (this.model, this.round, this.shift) = (model, round, shift);

    /// <summary>Such as "'Broken' falls without bound: the rule 'Repair' still fires at Broken = -100000000".</summary>
    public string Description
    {
        get
        {
            int index = Array.FindIndex(shift, by => by != 0);
            var leaf = model.Shape.Leaves[index];
            var names = round.Skip(1).Select(visit => $"'{visit.Source!.Name}'").Distinct().ToList();
            string rules =
                names.Count == 1
                    ? $"the rule {names[0]} still fires"
                    : $"the rules {string.Join(" and ", names)} still fire";
            return $"'{leaf.Name}' {(shift[index] > 0 ? "grows" : "falls")} without bound: {rules} "
                + $"{(shift[index] > 0 ? "above" : "below")} {leaf.Name} = {Numbers.Text(Math.Sign(shift[index]) * Huge)}";
        }
    }

    /// <summary>Null if no round of the search goes on for ever.</summary>
    public static Growth? Find(RunnableModel model, Exploration search)
    {
        var ends = model
            .Shape.Leaves.Where(leaf => CanGrow(leaf.Type))
            .SelectMany(leaf => Extremes(search, leaf))
            .Distinct();
        model.Interpreter.Meter.StepsLeft = 4 * StepsToTry;
        return ends.SelectMany(end => Rounds(model, search.PathTo(end)))
            .FirstOrDefault(growth => growth.IsEndless(search.Model));
    }

    /// <summary>Whether the round also goes on for ever with other parameters.</summary>
    public bool HoldsFor(Value instance)
    {
        model.Interpreter.Meter.StepsLeft = StepsToTry;
        return IsEndless(instance);
    }

    private static bool CanGrow(ITypeSymbol type) => type.IsInteger() && NumberType.Of(type)!.Bits >= 32;

    private static int[] Extremes(Exploration search, StateLeaf leaf)
    {
        var values = search.Visits.ConvertAll(visit => leaf.Read(visit.State));
        return values.Count == 0 ? [] : [values.IndexOf(values.Min()), values.IndexOf(values.Max())];
    }

    private static IEnumerable<Growth> Rounds(RunnableModel model, List<Visit> path)
    {
        var leaves = model.Shape.Leaves;
        for (int length = 1; length <= LongestRound && length < path.Count; length++)
        {
            var round = path.GetRange(path.Count - 1 - length, length + 1);
            long[] shift = [.. leaves.Select(leaf => leaf.Read(round[length].State) - leaf.Read(round[0].State))];
            if (
                leaves
                    .Select(
                        (leaf, index) =>
                            shift[index] == 0 || CanGrow(leaf.Type) && Math.Abs((double)shift[index]) < Huge
                    )
                    .All(fits => fits)
            )
            {
                yield return new(model, round, shift);
            }
        }
    }

    private bool IsEndless(Value instance)
    {
        try
        {
            long largest = shift.Max(Math.Abs);
            List<double> cyclesHere = [];
            List<double> cyclesNext = [];

            // A remainder of what grows comes round to values that no far trial is sure to meet.
            if (
                Gaps(instance, 0, cyclesHere) is not { } here
                || Gaps(instance, 1, cyclesNext) is not { } next
                || !cyclesHere.SequenceEqual(cyclesNext)
            )
            {
                return false;
            }

            // A gap too wide for a double to show its change may still close.
            if (here.Exists(gap => Math.Abs(gap) is > LargestGap and < double.PositiveInfinity))
            {
                return false;
            }

            bool isLong = model
                .Shape.Leaves.Select((leaf, index) => shift[index] == 0 || NumberType.Of(leaf.Type)!.Bits == 64)
                .All(fits => fits);
            var doublings = Enumerable.Range(1, 27).Select(power => (1L << power) / largest);
            var turns = here.Zip(next, (before, after) => before / (before - after))
                .Where(rounds => Math.Abs(rounds * largest) < (isLong ? LargestGap : int.MaxValue))
                .SelectMany(rounds => new[] { (long)rounds - 1, (long)rounds, (long)rounds + 1 })
                .Where(rounds => rounds > 0 || IsOnTheWay(rounds));
            return doublings.Concat(turns).Distinct().All(rounds => Gaps(instance, rounds) is not null);
        }
        catch (Halt)
        {
            return false;
        }
    }

    /// <summary>Whether that many rounds back, every shifted field is still more than 1 on its own side of 0.</summary>
    private bool IsOnTheWay(long rounds) =>
        model
            .Shape.Leaves.Select(
                (leaf, index) =>
                    shift[index] == 0
                    || Math.Sign(shift[index]) * (leaf.Read(round[0].State) + (rounds * shift[index])) > 1
            )
            .All(isSo => isSo);

    /// <summary>The comparisons made in the round when it is so many rounds further on; null if it cannot be made there.</summary>
    private List<double>? Gaps(Value instance, long rounds, List<double>? cycles = null)
    {
        var meter = model.Interpreter.Meter;
        List<double> gaps = [];
        (meter.Gaps, meter.Cycles) = (gaps, cycles);
        try
        {
            for (int leg = 1; leg < round.Count; leg++)
            {
                var expected = Shifted(round[leg].State, rounds);
                bool fires = false;
                round[leg]
                    .Source!.Expand(instance, Shifted(round[leg - 1].State, rounds), null, (target, rate) =>
                        fires |= rate > 0 && target.Equals(expected)
                    );
                if (!fires)
                {
                    return null;
                }
            }

            return gaps;
        }
        finally
        {
            (meter.Gaps, meter.Cycles) = (null, null);
        }
    }

    private Value Shifted(Value state, long rounds)
    {
        model.Interpreter.Meter.Spend(shift.Length);
        for (int index = 0; index < shift.Length; index++)
        {
            var leaf = model.Shape.Leaves[index];
            if (shift[index] != 0)
            {
                state = leaf.Write(state, NumberType.Of(leaf.Type)!.Wrap(leaf.Read(state) + (rounds * shift[index])));
            }
        }

        return state;
    }
}
