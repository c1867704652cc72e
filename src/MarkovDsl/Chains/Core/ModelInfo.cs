namespace MarkovDsl;

/// <summary>What a model is called and what it was built from, for messages and reports.</summary>
internal readonly record struct ModelInfo(string? Name, TimeUnit Unit, string[] ParameterNames, Array ParameterValues);
