using MarkovDsl.Generators.Diagnostics;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Resolves the <c>from</c> and <c>to</c> of a transition to states. Their type is object, so anything compiles.</summary>
internal sealed class Endpoints(ModelScope scope, DeclaredStates states)
{
    private readonly Dictionary<object, int> indexOfValue = states
        .Members.Select((member, index) => (member.ConstantValue, index))
        .Where(entry => entry.ConstantValue is not null)
        .ToDictionary(entry => entry.ConstantValue!, entry => entry.index);

    /// <summary>The state's index, or null after reporting why the argument is none.</summary>
    public int? Resolve(AttributeData attribute, string parameter)
    {
        int position =
            attribute.AttributeConstructor?.Parameters.FirstOrDefault(p => p.Name == parameter)?.Ordinal ?? -1;
        if (position < 0 || position >= attribute.ConstructorArguments.Length)
        {
            return null;
        }

        var end = attribute.ConstructorArguments[position];
        if (
            end.Kind == TypedConstantKind.Enum
            && end.Type.Same(states.Symbol)
            && end.Value is { } value
            && indexOfValue.TryGetValue(value, out int index)
        )
        {
            return index;
        }

        if (end.Kind != TypedConstantKind.Error)
        {
            var written = attribute.Argument(parameter)?.Expression;
            scope.Report(
                Mistakes.ForeignEndpoint,
                scope.Locate(written),
                $"{(written is null ? "An endpoint" : $"'{written}'")} is not a state of '{scope.Model.Name}': "
                    + (
                        states.Definition.IsEnum
                            ? $"name a member of the enum '{states.Symbol.Name}'"
                            : $"its states are values of the struct '{states.Symbol.Name}', so its transitions are rules"
                    )
            );
        }

        return null;
    }
}
