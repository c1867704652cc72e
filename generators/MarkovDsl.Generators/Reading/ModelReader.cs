using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>
/// Turns a model's symbols into a <see cref="ModelDefinition"/>, for the generator and the analyzer alike. A member that
/// is ill formed is reported and left out, so that the rest is still emitted while the user types.
/// </summary>
internal static class ModelReader
{
    public static ModelReading Read(
        INamedTypeSymbol model,
        Compilation compilation,
        CancellationToken cancellationToken
    )
    {
        if (
            model.TypeKind != TypeKind.Class
            || model.Name.Length == 0
            || model.Attribute(Known.Model) is not { } attribute
            || SystemReader.IsSystem(model)
        )
        {
            return new(null, null);
        }

        var scope = new ModelScope(model, attribute, compilation, cancellationToken);
        var type = ModelTypeReader.Read(scope);
        if (StateTypeReader.Read(scope) is not { } states)
        {
            return new(scope, null);
        }

        var transitions = TransitionReader.Read(scope, states);
        var (initial, downs, rewards) = MarkerReader.Read(scope, states, transitions);
        var (parameters, canBeRebuilt) = ParameterReader.Read(scope);
        NameClashes.Report(scope, states);

        var definition = new ModelDefinition(
            type,
            scope.IsDiscrete,
            scope.Unit,
            states.Definition,
            transitions.Sound.Select(declared => declared.Transition).ToEquatableArray(),
            transitions.Rules.ToEquatableArray(),
            initial,
            downs,
            rewards,
            parameters.Select(declared => declared.Parameter).ToEquatableArray(),
            canBeRebuilt
        )
        {
            IsUnbounded = attribute.Named("Unbounded") is true,
        };
        return new(scope, new(definition, states, transitions, parameters));
    }
}
