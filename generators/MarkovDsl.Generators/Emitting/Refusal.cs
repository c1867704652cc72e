using MarkovDsl.Generators.Model;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Keeps a model with errors from giving a number in a build that ran no analyzer.</summary>
internal static class Refusal
{
    /// <summary>The body of a member that leads to results or, if the model has errors, a throw of them.</summary>
    public static string UnlessFaulty(this ModelDefinition model, string body) =>
        model.Fault is { } fault ? $"throw new {Code.Runtime}ModelException({Code.Literal(fault)})" : body;
}
