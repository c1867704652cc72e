using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// A model with time in its rules as a listed chain, over the moves that a <see cref="RuleSurvey"/> has found. A
/// transition's rate comes from running the rules in its source. If they give a move that is not listed, that throws.
/// </summary>
internal sealed class SurveyedChain<TState>
    where TState : notnull
{
    /// <summary>A row is asked for transition by transition, so each thread keeps the last one.</summary>
    [ThreadStatic]
    private static Reader? last;

    private readonly TimedModel<TState> model;
    private readonly Dictionary<(int From, int To, int Cause), int> listed;

    private SurveyedChain(TimedModel<TState> model, IEnumerable<(int From, int To, int Cause)> moves) =>
        (this.model, listed) = (model, moves.Index().ToDictionary(move => move.Item, move => move.Index));

    /// <inheritdoc cref="RuleSurvey.Of"/>
    public static ListedDynamics<TState> Of(TimedModel<TState> model, TState[] entered, TState[] others)
    {
        var catalogue = RuleSurvey.Of(model with { Keeps = null }, entered, others);
        var space = catalogue.First(catalogue.States.Count);
        int[] written =
        [
            .. Enumerable
                .Range(0, catalogue.MoveCount)
                .Where(move => catalogue[move].Cause != MoveCatalogue<TState>.Staying),
        ];
        var chain = new SurveyedChain<TState>(
            model with
            {
                Space = space,
                Keeps = null,
            },
            written.Select(move => catalogue[move])
        );
        var transitions = catalogue.Transitions(space).Pick(written);
        VaryingRate[] rates =
        [
            .. transitions.From.Select(
                (from, i) => new VaryingRate(0, time => chain.Row(from, time).GetValueOrDefault(i))
            ),
        ];
        var law = new VaryingLaw(transitions, rates, space.NameOf, model.IsDiscrete)
        {
            Origin = model.Origin,
            Breakpoints = model.Breakpoints,
            Guard = (state, time) => chain.Row(state, time),
        };
        var labels = Labelling.All(space, model.IsDown, model.Rewards, model.IsDiscrete);
        var core = new VaryingCore(law, StartDistribution.Over(space, model.Start), labels, model.Info);
        return new(space, model.Keeps is { } keeps ? core.Keeping((from, to) => keeps(space[from], space[to])) : core);
    }

    /// <summary>The rates out of a state at a time, by the numbers of their transitions.</summary>
    private Dictionary<int, double> Row(int state, double time)
    {
        var reader = last?.Chain == this ? last : last = new(this);
        return reader.Read(state, time);
    }

    private sealed class Reader(SurveyedChain<TState> chain)
    {
        private readonly RuleSource<TState> source = new(chain.model with { Rewards = [] }, default);
        private readonly VaryingRow row = new();
        private readonly Dictionary<int, double> rates = [];
        private (int State, double Time)? held;

        public SurveyedChain<TState> Chain => chain;

        public Dictionary<int, double> Read(int state, double time)
        {
            if (held == (state, time))
            {
                return rates;
            }

            held = null;
            rates.Clear();
            row.Clear();
            source.Read(state, time, row);
            for (int i = 0; i < row.Count; i++)
            {
                // With no rewards, a term's counter is the number of its move.
                var move = source.Catalogue[row.Terms[i].Counter];
                if (chain.listed.TryGetValue(move, out int transition))
                {
                    rates[transition] = rates.GetValueOrDefault(transition) + row.Values[i];
                }
                else if (move.Cause != MoveCatalogue<TState>.Staying)
                {
                    var fault = source.Catalogue.NotSurveyed(move.From, source.Catalogue.States[move.To], move.Cause);
                    throw Labelling.At(time, chain.model.IsDiscrete, fault);
                }
            }

            held = (state, time);
            return rates;
        }
    }
}
