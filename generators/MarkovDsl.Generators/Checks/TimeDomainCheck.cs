using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV059: the rules of a continuous model write out whole rows of probabilities, by their names or with staying included.</summary>
internal static class TimeDomainCheck
{
    /// <summary>In fewer states, rates that happen to sum to 1 can look the same.</summary>
    private const int FewestStates = 3;

    public static bool Run(ModelRun run)
    {
        var (scope, search) = (run.Model.Scope, run.Search);
        if (scope.IsDiscrete || !search.IsComplete || search.Visits.Count < FewestStates)
        {
            return false;
        }

        var rows = search.Moves.GroupBy(move => move.From).ToList();
        bool saysSo =
            run.Model.Declared.Parameters.Any(each => Words.IsProbability(each.Symbol.Name))
            && run.Model.Declared.Parameters.All(each =>
                !each.Symbol.ValueType().IsReal() || Words.IsProbability(each.Symbol.Name)
            )
            && !scope.Says("continuous")
            && !scope.Says("poisson");
        bool areProbabilities = rows.TrueForAll(row =>
            Math.Abs(row.Sum(move => move.Rate) - 1) < 1e-9 && (saysSo || row.Any(move => move.To == move.From))
        );
        if (!areProbabilities || rows.Count(row => row.Count() > 1) < 2)
        {
            return false;
        }

        scope.Report(
            Mistakes.MeantDiscrete,
            scope.Locate(scope.Model),
            $"{run.Premise}The rates out of every state sum to 1 as probabilities do, but the "
                + "model is in continuous time: does it lack TimeDomain.Discrete?"
        );
        return true;
    }
}
