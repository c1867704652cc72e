using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>What was found in a model. It holds no scope, whose token belongs to the request that came first.</summary>
internal sealed record Findings(List<Diagnostic> Diagnostics, Runaway? Runaway, Scenarios? Scenarios);
