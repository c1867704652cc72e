using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// Lists the states and moves of a model with time in its rules, for whatever needs the chain as a whole: a diagram, a
/// mission, a count of its states. The rules are tried at many times, so a move that exists only between two of them is
/// missed, and a model without end is cut short. No answer rests on the list being whole: a move that leaves it throws.
/// </summary>
internal sealed class RuleSurvey
{
    private const int StepsFollowed = 1000;
    private const int MostReadings = 4_000_000;
    private const int MostStates = 250_000;

    /// <summary>A row that was sound and has then failed so many times running has come to the end of a table.</summary>
    private const int MostFaults = 8;

    private readonly VaryingSource source;
    private readonly VaryingRow row = new();

    /// <summary>For each state whose row has been sound, its faults since then.</summary>
    private readonly Dictionary<int, int> faults = [];

    private RuleSurvey(VaryingSource source) => this.source = source;

    /// <param name="model">The model.</param>
    /// <param name="entered">States in which mass may turn up at any time, and from which it is followed.</param>
    /// <param name="others">States that are listed with their moves to listed states, but lead to no new ones.</param>
    public static MoveCatalogue<TState> Of<TState>(TimedModel<TState> model, TState[] entered, TState[] others)
        where TState : notnull
    {
        var source = new RuleSource<TState>(model, default) { NextWatched = int.MaxValue };
        var catalogue = source.Catalogue;
        int[] entries = Array.ConvertAll(entered, catalogue.States.Number);
        double[] times =
        [
            .. Times(model.Origin, model.IsDiscrete).Union(model.Breakpoints.Where(t => t > model.Origin)).Order(),
        ];
        if (model.IsDiscrete && model.Space is null)
        {
            new RuleSurvey(source).FollowSteps(model.Origin, entries);
        }
        else
        {
            new RuleSurvey(source).TryEachState(times);
        }

        if (others.Length > 0)
        {
            Array.ForEach(others, state => catalogue.States.Number(state));
            catalogue.IsClosed = true;
            new RuleSurvey(source).TryEachState(times);
        }

        return catalogue;
    }

    /// <summary>In steps, each of the first thousand; and in either time, ever further ones.</summary>
    private static IEnumerable<double> Times(double origin, bool isDiscrete)
    {
        var elapsed = isDiscrete
            ? Enumerable.Range(0, StepsFollowed).Select(step => (double)step).Concat(Powers(10, 30, 1))
            : Powers(-10, 30, 8).Prepend(0);
        return elapsed.Select(time => origin + time);
    }

    private static IEnumerable<double> Powers(int least, int most, int perDoubling) =>
        Enumerable
            .Range(0, ((most - least) * perDoubling) + 1)
            .Select(i => Math.Pow(2, least + ((double)i / perDoubling)));

    private void TryEachState(double[] times)
    {
        for (int state = 0; state < source.StateCount && (long)state * times.Length < MostReadings; state++)
        {
            Array.ForEach(times, time => TryRead(state, time));
        }
    }

    /// <summary>Runs the rules only on the states that can be occupied at each step.</summary>
    private void FollowSteps(double origin, int[] entries)
    {
        HashSet<int> occupied = [.. Enumerable.Range(0, source.StateCount)];
        for (
            long step = 0, readings = 0;
            step < StepsFollowed && readings < MostReadings && source.StateCount < MostStates;
            step++
        )
        {
            HashSet<int> next = [.. entries];
            foreach (int state in occupied.Order())
            {
                TryRead(state, origin + step);
                next.UnionWith(row.Terms.ToArray().Select(term => term.Target).Where(target => target != Term.Nowhere));
            }

            readings += occupied.Count;
            occupied = next;
        }
    }

    private void TryRead(int state, double time)
    {
        row.Clear();
        if (faults.GetValueOrDefault(state) >= MostFaults)
        {
            return;
        }

        try
        {
            source.Read(state, time, row);
            faults[state] = 0;
        }
        catch (ModelException)
        {
            // The fault is reported to a question that takes mass there.
            row.Clear();
            if (faults.TryGetValue(state, out int count))
            {
                faults[state] = count + 1;
            }
        }
    }
}
