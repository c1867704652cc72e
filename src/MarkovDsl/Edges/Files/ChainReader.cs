using MarkovDsl.Edges.Files;
using MarkovDsl.Edges.Files.Csv;
using MarkovDsl.Edges.Files.Prism;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>
/// Reads a chain from a CSV file, a workbook or PRISM's explicit files, with what the file itself cannot say. Whatever
/// it had to assume is in the chain's warnings.
/// </summary>
public sealed class ChainReader
{
    /// <summary>
    /// Divides each row by its sum, as for counts. In continuous time it sets a generator's diagonal to minus the sum
    /// of its row.
    /// </summary>
    public bool Rescale { get; init; }

    /// <summary>Takes a matrix's columns as the sources and its rows as the targets.</summary>
    public bool Transpose { get; init; }

    /// <summary>
    /// In PRISM's files, gives one reward for a pair of states to all transitions between them, as every engine but
    /// the explicit one means it. It is needed only where the files do not show which engine wrote them.
    /// </summary>
    public bool RewardsPerPair { get; init; }

    /// <summary>The sheet of a workbook to read; null if only one holds a chain.</summary>
    public string? Sheet { get; init; }

    /// <summary>The heading of the column that holds a list's rates or probabilities; null to find it.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>
    /// Keeps only the rows that have these cells under these headings, in any letter case, as in
    /// <c>Where = { ["scenario"] = "base" }</c>.
    /// </summary>
    public IDictionary<string, string> Where { get; } = new Dictionary<string, string>();

    /// <inheritdoc cref="ChainFile.ReadContinuous"/>
    public ContinuousChain<string> ReadContinuous(string path, CancellationToken cancellationToken = default) =>
        new(Read(path, isDiscrete: false, cancellationToken));

    /// <inheritdoc cref="ChainFile.ReadDiscrete"/>
    public DiscreteChain<string> ReadDiscrete(string path, CancellationToken cancellationToken = default) =>
        new(Read(path, isDiscrete: true, cancellationToken));

    private ChainParts<string> Read(string path, bool isDiscrete, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Where.Values.Any(cell => cell is null))
        {
            throw new InvalidOperationException("Where holds a null. For a blank cell, give an empty string.");
        }

        var request = new ReadRequest(
            path,
            isDiscrete,
            Rescale,
            Transpose,
            RewardsPerPair,
            Sheet,
            ValueColumn,
            [.. Where]
        );
        try
        {
            return PrismFiles.IsModel(path, cancellationToken)
                ? PrismReader.Read(request, cancellationToken)
                : CsvReader.Read(request, cancellationToken);
        }
        catch (OutOfMemoryException)
        {
            // The readers refuse beforehand what cannot fit, but names may be long, and the program holds other things.
            throw ChainDraft.TooLarge(path, 1);
        }
    }
}
