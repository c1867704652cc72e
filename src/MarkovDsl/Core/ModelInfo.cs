namespace MarkovDsl.Core;

/// <summary>What a model is called and what it was built from, for messages and reports.</summary>
internal readonly record struct ModelInfo(string? Name, TimeUnit Unit, string[] ParameterNames, Array ParameterValues)
{
    /// <summary>What had to be assumed to make the chain, as by a file's reader; null for nothing.</summary>
    public IReadOnlyList<ModelWarning>? Assumptions { get; init; }

    /// <summary>The names of the rules whose firings nothing counts; null if the model has no rules.</summary>
    public IEnumerable<string>? UncountedRules { get; init; }

    /// <summary>True if states and moves are found only as a question needs them, so that none can be ruled out.</summary>
    public bool IsExploredOnDemand { get; init; }

    /// <summary>The chain as the model declared it, before a new start or any other change. Warnings are about it.</summary>
    public ProcessCore? Declared { get; init; }
}
