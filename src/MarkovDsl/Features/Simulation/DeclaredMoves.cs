using MarkovDsl.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// The moves out of a state at a time, straight from a model's rules and listed rates. They are numbered by their
/// origin: the rules first, then the listed transitions. Immutable.
/// </summary>
internal sealed class DeclaredMoves<TState>
    where TState : notnull
{
    private readonly RuleSet<TState>? rules;
    private readonly string?[] names;
    private readonly Dictionary<TState, (int Number, TState To, double Rate, Func<double, double>? Function)[]> listed;

    public DeclaredMoves(ModelDescription<TState> model, bool isDiscrete)
    {
        (rules, IsDiscrete) = (model.Rules, isDiscrete);
        string?[] ruleNames = rules?.Names ?? [];
        Flows = [.. ruleNames.Select(model.RegisterFlow), .. model.Transitions.Select(transition => transition.Flow)];
        names = Array.ConvertAll(Flows, flow => flow < 0 ? null : model.FlowNames[flow]);
        Rewards = Earned(model, ruleNames.Length);
        IsTimed = rules?.IsTimed == true || model.VaryingRates.Count > 0;
        listed = model
            .Transitions.Index()
            .GroupBy(
                each => model.States[each.Item.From],
                each =>
                    (
                        ruleNames.Length + each.Index,
                        model.States[each.Item.To],
                        each.Item.Rate,
                        model.VaryingRates.GetValueOrDefault(each.Index)
                    )
            )
            .ToDictionary(exits => exits.Key, exits => exits.ToArray());
    }

    public bool IsDiscrete { get; }

    public bool IsTimed { get; }

    /// <summary>For each origin of moves, the index of its name.</summary>
    public int[] Flows { get; }

    /// <summary>For each reward, what the moves of each origin earn as such, or null for nothing.</summary>
    public double[]?[] Rewards { get; }

    /// <summary>What single listed transitions earn, where the first of them has a given number.</summary>
    public static double[]?[] Earned(ModelDescription<TState> model, int first)
    {
        var earned = new double[]?[model.Rewards.Count];
        foreach (var (transition, reward, amount) in model.TransitionRewards)
        {
            (earned[reward] ??= new double[first + model.Transitions.Count])[first + transition] += amount;
        }

        return earned;
    }

    /// <summary>Replaces the moves by those out of a state at a time. Only in continuous time may a rate be infinite.</summary>
    /// <exception cref="ModelException">A rule throws, or a rate is not valid.</exception>
    public void Expand(TState state, double time, Moves<TState> moves)
    {
        moves.Count = 0;
        try
        {
            rules?.Expand(state, time, moves, IsDiscrete);
        }
        catch (ModelException fault) when (fault.InnerException is null && AreRatesOrInfinite(moves))
        {
            // The hazard is infinite, and the move is made at once.
        }

        if (listed.Count > 0 && listed.TryGetValue(state, out var exits))
        {
            foreach (var (number, to, rate, function) in exits)
            {
                moves.BeginRule(number);
                moves.Add(to, function is null ? rate : Read(function, time, number, state, to));
            }
        }
    }

    /// <summary>In steps, refuses a row that is over 1, or has its self-loop and is not 1.</summary>
    public void CheckRow(TState state, double step, Moves<TState> moves, double total)
    {
        bool hasLoop =
            total < 1 && moves.Targets.AsSpan(0, moves.Count).Contains(state, EqualityComparer<TState>.Default);
        if (Math.Abs(total - 1) <= ProbabilitySum.Slack(moves.Count) || (total < 1 && !hasLoop))
        {
            return;
        }

        var fault = BadRow(state, moves, total, hasLoop);
        throw IsTimed ? Labelling.At(step, isDiscrete: true, fault) : fault;
    }

    private ModelException BadRow(TState state, Moves<TState> moves, double total, bool hasLoop) =>
        Validation.BadRow(
            StateSpace<TState>.Describe(state),
            total,
            hasLoop,
            Enumerable
                .Range(0, moves.Count)
                .Select(i =>
                    Validation.Entry(
                        moves.Rates[i],
                        StateSpace<TState>.Describe(moves.Targets[i]),
                        names[moves.Rules[i]]
                    )
                )
        );

    private bool IsAllowed(double rate) => Validation.IsRate(rate) || (rate > 0 && IsTimed && !IsDiscrete);

    private bool AreRatesOrInfinite(Moves<TState> moves) => moves.Rates.Take(moves.Count).All(IsAllowed);

    private double Read(Func<double, double> function, double time, int number, TState from, TState to)
    {
        double rate;
        try
        {
            rate = function(time);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            string what = names[number] is { } name ? $"The transition '{name}'" : "The transition";
            throw Labelling.At(time, IsDiscrete, Validation.Threw(what, StateSpace<TState>.Describe(from), error));
        }

        if (!IsAllowed(rate))
        {
            var (source, target) = (StateSpace<TState>.Describe(from), StateSpace<TState>.Describe(to));
            throw Labelling.At(time, IsDiscrete, Validation.BadRate(names[number], source, target, rate, IsDiscrete));
        }

        return rate;
    }
}
