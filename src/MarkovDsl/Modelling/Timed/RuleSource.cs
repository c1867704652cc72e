using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// Runs a model's rules for a solver, one state and time at a time. The first counters total the rewards that change
/// with time, in states and then on moves. Every move that is met has a counter after those.
/// </summary>
internal sealed class RuleSource<TState> : VaryingSource
    where TState : notnull
{
    private readonly TimedModel<TState> model;
    private readonly Moves<TState> moves = new();
    private readonly ILookup<int, int>? listedFrom;
    private readonly int[] timedInStates;
    private readonly int[] timedOnMoves;
    private readonly int firstMove;
    private readonly Func<int, bool>? stops;

    /// <summary>Whether a row has had a self-loop that is not certain, so that its count may change with time.</summary>
    private bool hasMetLoop;

    public RuleSource(TimedModel<TState> model, SolveContext context)
    {
        this.model = model;
        Catalogue = new(model, context);
        NextWatched = model.IsDiscrete || model.Space is not null ? int.MaxValue : ExplosionWatch.FewestStates;
        listedFrom =
            model.Listed.Length == 0
                ? null
                : Enumerable.Range(0, model.Listed.Length).ToLookup(i => model.Listed[i].From);
        var rewards = Enumerable.Range(0, model.Rewards.Length);
        timedInStates = [.. rewards.Where(index => model.Rewards[index].ValueAt is not null)];
        timedOnMoves = [.. rewards.Where(index => model.Rewards[index].OnMoveAt is not null)];
        firstMove = 2 * model.Rewards.Length;
        stops = model.Stops is { } test
            ? MoveCatalogue<TState>.Remembering(state => test(Catalogue.States[state]))
            : null;
    }

    public MoveCatalogue<TState> Catalogue { get; }

    /// <summary>The number of the state whose first reading brings the next look for an explosion.</summary>
    public int NextWatched { get; set; }

    public override int StateCount => Catalogue.States.Count;

    public override double[] Breakpoints => model.Breakpoints;

    public override string NameOf(int state) => StateSpace<TState>.Describe(Catalogue.States[state]);

    public override bool Varies(int state) =>
        model.Rules.IsTimed || listedFrom is not null || timedInStates.Length + timedOnMoves.Length > 0;

    public override void Read(int state, double time, VaryingRow row)
    {
        if (Stops(state))
        {
            return;
        }

        if (state >= NextWatched)
        {
            RefuseExplosion(state, time);
        }

        try
        {
            Collect(state, time);
            double rest = Write(state, time, row);
            if (rest > 0)
            {
                var source = Catalogue.States[state];
                var (move, _) = Catalogue.Find(state, moves.Count, source, MoveCatalogue<TState>.Staying, out _);
                row.Add(state, rest, firstMove + move);
                EarnOnMove(source, source, rest, time, row);
            }
        }
        catch (ModelException fault) when (fault.Message.StartsWith("The ", StringComparison.Ordinal))
        {
            throw Labelling.At(time, model.IsDiscrete, fault);
        }
    }

    public override void ReadRewards(int state, double time, VaryingRow row)
    {
        foreach (int index in Stops(state) ? [] : timedInStates)
        {
            row.Earn(index, Labelling.RewardAt(Catalogue.States[state], time, model.Rewards[index], model.IsDiscrete));
        }
    }

    public bool Stops(int state) => stops?.Invoke(state) == true;

    /// <summary>A test for the states in which more happens than the passing of time.</summary>
    /// <param name="countsLoops">Whether that includes a self-loop whose count may change with time.</param>
    public Func<int, bool> LiveStates(bool countsLoops) =>
        MoveCatalogue<TState>.Remembering(state =>
        {
            hasMetLoop = false;
            return !Stops(state)
                && (!OpenTotals.IsAtRest(this, state, model.Origin, model.IsDiscrete) || (countsLoops && hasMetLoop));
        });

    /// <summary>The total of each move that has been met.</summary>
    public double[] Fired(Func<int, double> counted) =>
        [.. Enumerable.Range(firstMove, Catalogue.MoveCount).Select(counted)];

    /// <summary>The measures that follow from a value for each state and the total of each counter.</summary>
    public (StateSpace<TState> Space, Outcome Outcome) Answer(
        double[] values,
        Func<int, double> counted,
        Accuracy accuracy
    )
    {
        Array.Resize(ref values, StateCount);
        var space = Catalogue.First(StateCount);
        double[] fired = Fired(counted);
        double[] timed =
        [
            .. model.Rewards.Select((_, index) => counted(index) + counted(model.Rewards.Length + index)),
        ];
        var measures = new FiredMeasures(Catalogue.Labels(space), values, Catalogue.Transitions(space), () => fired)
        {
            Timed = index => timed[index],
        };
        return (space, new(values, measures, accuracy));
    }

    /// <summary>What each counter gains per unit of time, or in the next step, from a distribution.</summary>
    public Func<int, double> RatesOfCounters(double[] mass, double time)
    {
        var totals = new Dictionary<int, double>();
        var row = new VaryingRow();
        foreach (int state in Enumerable.Range(0, mass.Length).Where(state => mass[state] > 0))
        {
            row.Clear();
            Read(state, time, row);
            for (int i = 0; i < row.Count; i++)
            {
                int counter = row.Terms[i].Counter;
                totals[counter] = totals.GetValueOrDefault(counter) + (mass[state] * row.Values[i]);
            }
        }

        return totals.GetValueOrDefault;
    }

    private void RefuseExplosion(int state, double time)
    {
        NextWatched = 2 * state;
        if (ExplosionWatch.Explodes(this, state, time))
        {
            throw new SolverException(
                "The model explodes: its rates grow so fast that it makes endless moves in a finite time. "
                    + $"{Catalogue.States.DescribeGrowth()} Give a rule the rate 0 at a bound."
            );
        }
    }

    /// <summary>Gathers the moves of the rules and of the listed transitions, with their causes.</summary>
    private void Collect(int state, double time)
    {
        moves.Count = 0;
        try
        {
            model.Rules.ExpandUnchecked(Catalogue.States[state], time, moves);
            if (listedFrom is not null)
            {
                CollectListed(listedFrom[state], time);
            }
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            string kind = moves.CurrentRule < model.FlowOfRule.Length ? "rule" : "transition";
            throw Validation.Threw($"The {kind} '{Catalogue.NameOf(moves.CurrentRule)}'", NameOf(state), error);
        }
    }

    private void CollectListed(IEnumerable<int> transitions, double time)
    {
        foreach (int i in transitions)
        {
            var listed = model.Listed[i];
            moves.BeginRule(Catalogue.CauseOfListed(i));
            moves.Add(Catalogue.States[listed.To], listed.Function?.Invoke(time) ?? listed.Rate);
        }
    }

    /// <summary>Checks the gathered moves and writes them. In steps, it gives the chance that is left to stay put.</summary>
    private double Write(int state, double time, VaryingRow row)
    {
        var (targets, rates, causes) = (moves.Targets, moves.Rates, moves.Rules);
        Sum moving = default;
        double written = 0;
        double takenOut = 0;
        for (int i = 0; i < moves.Count; i++)
        {
            double rate = rates[i];
            if (!(rate > 0) || (model.IsDiscrete && !Validation.IsRate(rate)))
            {
                throw BadRate(state, i);
            }

            var (move, to) = Catalogue.Find(state, i, targets[i], causes[i], out bool isLoop);
            moving.Add(isLoop ? 0 : rate);
            if (isLoop)
            {
                written += rate;
                hasMetLoop |= rate != 1 || !model.IsDiscrete;
            }

            if (move < 0)
            {
                takenOut += rate;
                continue;
            }

            row.Add(to, rate, firstMove + move);
            if (timedOnMoves.Length > 0)
            {
                EarnOnMove(Catalogue.States[state], targets[i], rate, time, row);
            }
        }

        if (!model.IsDiscrete)
        {
            return 0;
        }

        double stay = ProbabilitySum.Stay(moving, written, moves.Count)
            ?? throw BadRow(state, moving.Value + written, written > 0);
        return stay - written + takenOut;
    }

    private void EarnOnMove(TState from, TState to, double rate, double time, VaryingRow row)
    {
        foreach (int index in timedOnMoves)
        {
            var reward = model.Rewards[index];
            double amount = Labelling.OnMoveAt(from, to, time, reward, model.IsDiscrete);
            if (amount != 0 && !double.IsFinite(rate * amount))
            {
                throw new ModelException(
                    $"The reward '{reward.Name}' changes with time, and so cannot be earned on the move of infinite rate from "
                        + $"{StateSpace<TState>.Describe(from)} to {StateSpace<TState>.Describe(to)}."
                );
            }

            row.Earn(model.Rewards.Length + index, amount == 0 ? 0 : rate * amount);
        }
    }

    private ModelException BadRate(int state, int move) =>
        Validation.BadRate(
            Catalogue.NameOf(moves.Rules[move]),
            NameOf(state),
            StateSpace<TState>.Describe(moves.Targets[move]),
            moves.Rates[move],
            model.IsDiscrete
        );

    private ModelException BadRow(int state, double total, bool hasLoop) =>
        Validation.BadRow(
            NameOf(state),
            total,
            hasLoop,
            Enumerable
                .Range(0, moves.Count)
                .Select(i =>
                    Validation.Entry(
                        moves.Rates[i],
                        StateSpace<TState>.Describe(moves.Targets[i]),
                        Catalogue.NameOf(moves.Rules[i])
                    )
                )
        );
}
