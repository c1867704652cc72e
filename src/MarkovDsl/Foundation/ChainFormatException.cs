namespace MarkovDsl;

/// <summary>A file does not hold a chain, or holds one that could be read in two ways.</summary>
public sealed class ChainFormatException : MarkovException
{
    internal ChainFormatException(string file, long line, string cause)
        : base(FormattableString.Invariant($"{file}, line {line}: {cause}"), null) =>
        (File, Line, Cause) = (file, line, cause);

    /// <summary>The path of the file at fault.</summary>
    public string File { get; }

    /// <summary>The line at fault, from 1. A fault of the whole file is given at its first or last line.</summary>
    public long Line { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }
}
