using MarkovDsl.Generators.Checks;
using MarkovDsl.Generators.Emitting;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators;

/// <summary>Adds <c>Build()</c> and the typed chain and results to each Markov model.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        SystemSteps.Register(context);
        var readings = context.SyntaxProvider.ForAttributeWithMetadataName(
            "MarkovDsl." + Known.Model,
            static (node, _) => node is TypeDeclarationSyntax,
            Read
        );
        context.RegisterSourceOutput(
            readings.Select(static (reading, _) => reading.Definition).WithTrackingName("Definitions"),
            static (output, model) =>
            {
                if (model is not null)
                {
                    output.AddSource(ModelEmitter.FileName(model.Type), ModelEmitter.Emit(model));
                }
            }
        );
        context.RegisterSourceOutput(
            readings.SelectMany(static (reading, _) => reading.Blockers),
            static (output, diagnostic) => output.ReportDiagnostic(diagnostic)
        );
    }

    private static (ModelDefinition? Definition, EquatableArray<Diagnostic> Blockers) Read(
        GeneratorAttributeSyntaxContext context,
        CancellationToken cancellationToken
    )
    {
        // An attribute repeated on two parts of a model is the compiler's to report; the model is read once.
        if (
            context.TargetSymbol is not INamedTypeSymbol model
            || model.Attribute(Known.Model)?.Syntax() != context.Attributes[0].Syntax()
        )
        {
            return default;
        }

        var reading = ModelReader.Read(model, context.SemanticModel.Compilation, cancellationToken);
        if (reading is not { Definition: { } definition, Scope: { } scope, Declared: { } declared })
        {
            return (null, reading.GeneratorDiagnostics);
        }

        ModelChecks.FindErrors(scope, declared);
        var uses = new ModelUses(scope, declared.States.Symbol);
        var counted = definition.Rules.Where(rule => !definition.IsDiscrete && uses.Counts(rule, definition));
        definition = definition with
        {
            Fault = ModelFaults.Of(scope, declared.States.Symbol),
            Size = ModelRun.Size(scope, declared),
            CountedRules = counted.Select(rule => rule.Name).ToEquatableArray(),
        };
        return (definition, default);
    }
}
