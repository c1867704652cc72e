using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>A model, run with its main parameters.</summary>
internal sealed record ModelRun(RunnableModel Model, Settings Settings, Setting Setting, Exploration Search)
{
    private const int StepsForReward = 500;
    private const int FewSteps = 5;

    private Exploration? firstSteps;

    public ModelUses Uses { get; } = new(Model.Scope, Model.Declared.States.Symbol);

    /// <summary>Whether the size of a real number decided anything in the search.</summary>
    public bool RealsDecide { get; } = Model.Interpreter.Meter.RealsDecide;

    /// <summary>The start of a message, which names the parameters unless they are the defaults.</summary>
    public string Premise => Setting.Creation is null ? "" : $"For {Setting.Description}: ";

    /// <summary>Null if the model cannot be run at all.</summary>
    public static ModelRun? Of(ModelScope scope, DeclaredModel declared)
    {
        if (RunnableModel.Of(scope, declared) is not { } model)
        {
            return null;
        }

        var settings = new Settings(model);
        return settings.Main is { } setting && settings.Construct(setting) is { } instance
            ? new(model, settings, setting, Explorer.Run(model, instance, Explorer.Budget))
            : null;
    }

    /// <summary>
    /// Whether a finding also holds for the project's other constant parameters, if these are not the defaults. A test
    /// may well create a model with bad ones.
    /// </summary>
    public bool HoldsForOtherCreations(Func<Exploration, bool> finding, double? horizon = null) =>
        Setting.Creation is null
        || Settings
            .InProject.Where(other => other.IsKnown && other.Creation != Setting.Creation)
            .All(other =>
                Settings.Construct(other) is not { } instance
                || finding(Explorer.Run(Model, instance, Explorer.Budget / 8, horizon))
            );

    /// <summary>The search or, where the rules read the time, one over the first few steps.</summary>
    public Exploration FirstSteps() =>
        firstSteps ??= Model.ReadsTime ? Explorer.Run(Model, Search.Model, Explorer.Budget / 8, FewSteps) : Search;

    /// <summary>A reward of one state or of the move between two, at time 0. Null for the other kind, or if it cannot be followed.</summary>
    public double? Reward(IMethodSymbol reward, params Value[] states)
    {
        if (reward.Parameters.Count(parameter => !parameter.Type.IsNumber()) != states.Length)
        {
            return null;
        }

        Model.Interpreter.Meter.StepsLeft = StepsForReward;
        try
        {
            Value[] arguments =
            [
                Search.Model,
                .. states,
                .. reward.Parameters.Skip(states.Length).Select(_ => Value.Of(0L)),
            ];
            return NumberType.Of(reward.ReturnType)?.ToDouble(Model.Interpreter.Function(reward)(arguments));
        }
        catch (Halt)
        {
            return null;
        }
    }

    /// <summary>The sentence for the hover text, with the counts that a built chain would give; null if they are not known.</summary>
    public static string? Size(ModelScope scope, DeclaredModel declared)
    {
        if (
            declared.Definition.Rules.Count == 0
            || Of(scope, declared) is not { Search: { IsComplete: true, Fault: null } search } run
            || search.Moves.Exists(move => double.IsNaN(move.Rate))
        )
        {
            return null;
        }

        int pairs = search
            .Moves.Where(move => move.From != move.To)
            .Select(move => (move.From, move.To))
            .Distinct()
            .Count();
        return $"With {run.Setting.Description}: {Numbers.Count(search.Visits.Count, "state")} and {Numbers.Count(pairs, "transition")}.";
    }
}
