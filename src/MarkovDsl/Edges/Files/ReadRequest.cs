namespace MarkovDsl.Edges.Files;

/// <summary>A file to read, the kind of chain wanted, and the options of <c>ChainReader</c>.</summary>
internal sealed record ReadRequest(
    string Path,
    bool IsDiscrete,
    bool Rescale,
    bool Transpose,
    bool RewardsPerPair,
    string? Sheet,
    string? ValueColumn,
    KeyValuePair<string, string>[] Where
);
