using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Finds the names with which generated code could not compile.</summary>
internal static class NameClashes
{
    public static void Report(ModelScope scope, DeclaredStates states)
    {
        var model = scope.Model;
        void Clash(ISymbol symbol, string message) => scope.Report(Mistakes.NameClash, scope.Locate(symbol), message);

        var taken = scope
            .Members.Concat(model.TypeParameters)
            .Prepend(model)
            .Where(symbol => GeneratedNames.InModel.Contains(symbol.Name))
            .GroupBy(symbol => symbol.Name, (_, alike) => alike.First());
        foreach (var symbol in taken)
        {
            Clash(
                symbol,
                $"Every model gets a generated member called '{symbol.Name}', so "
                    + $"{(symbol.Same(model) ? "a model" : "nothing else in it")} {(symbol.Same(model) ? "cannot" : "can")} have that name: rename it"
            );
        }

        if (Inherited(scope) is { } inherited)
        {
            Clash(model, $"'{model.Name}' inherits {inherited}");
        }

        var rewards = scope.Members.Where(member => member is IMethodSymbol && member.Has(Known.Reward)).ToList();
        foreach (
            var symbol in states.Members.Concat(rewards).Where(symbol => GeneratedNames.Results.Contains(symbol.Name))
        )
        {
            Clash(
                symbol,
                $"'{symbol.Name}' would be a property of the generated type of the same name, which C# forbids: rename it"
            );
        }

        foreach (var reward in rewards.Where(reward => states.Members.Any(state => state.Name == reward.Name)))
        {
            Clash(
                reward,
                $"The reward '{reward.Name}' is named like a state, and results have one property of each name: rename it"
            );
        }
    }

    private static string? Inherited(ModelScope scope)
    {
        var bases = scope.Model.AndBases().Skip(1).ToList();
        if (bases.Find(type => type.Has(Known.Model)) is { } parent)
        {
            return $"Build() from the model '{parent.Name}', and a second one would leave out its transitions: "
                + "remove [MarkovModel] here and override virtual rates, or share a base class that is no model";
        }

        return bases
            .SelectMany(type =>
                GeneratedNames
                    .InModel.OrderBy(name => name, StringComparer.Ordinal)
                    .SelectMany(name => type.GetMembers(name))
            )
            .Where(member => scope.Compilation.IsSymbolAccessibleWithin(member, scope.Model))
            .Select(member =>
                $"'{member.Name}' from '{member.ContainingType.Name}', which the generated member of that name would hide: rename it"
            )
            .FirstOrDefault();
    }
}
