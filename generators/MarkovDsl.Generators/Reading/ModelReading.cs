using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>The outcome of reading a model. It holds symbols, so it must not be kept in the generator's pipeline.</summary>
/// <param name="Scope">Null if the type is no model.</param>
/// <param name="Declared">Null if the model has no usable state type.</param>
internal sealed record ModelReading(ModelScope? Scope, DeclaredModel? Declared)
{
    /// <summary>What to emit, or null if an error stops emission.</summary>
    public ModelDefinition? Definition => Blockers.Any() ? null : Declared?.Definition;

    /// <summary>What the generator must report, because in this host the analyzer may never run.</summary>
    public EquatableArray<Diagnostic> GeneratorDiagnostics =>
        Scope is not null && CompilerHost.IsCommandLine(Scope.Compilation) ? Blockers.ToEquatableArray() : default;

    private IEnumerable<Diagnostic> Blockers => Scope?.Diagnostics.Where(Mistakes.StopsEmission) ?? [];
}

/// <summary>A definition with the symbols behind it, for the checks.</summary>
internal sealed record DeclaredModel(
    ModelDefinition Definition,
    DeclaredStates States,
    DeclaredTransitions Transitions,
    IReadOnlyList<DeclaredParameter> Parameters
);
