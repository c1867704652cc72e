using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>The files of one model that PRISM exported: the transitions, and what lies beside them under the same stem.</summary>
internal sealed class PrismFiles
{
    private const string Packed = ".gz";

    private readonly string stem;
    private readonly bool isPacked;
    private readonly CancellationToken cancellationToken;

    public PrismFiles(string path, CancellationToken cancellationToken)
    {
        this.cancellationToken = cancellationToken;
        isPacked = path.EndsWith(Packed, StringComparison.OrdinalIgnoreCase);
        HasSidecars = Extension(path) == ".tra";
        stem = Path.ChangeExtension(isPacked ? path[..^Packed.Length] : path, null);
    }

    /// <summary>False for the combined form, which holds everything itself.</summary>
    public bool HasSidecars { get; }

    /// <summary>Whether a file is PRISM's. Under a name that it does not know, PRISM writes the combined form.</summary>
    public static bool IsModel(string path, CancellationToken cancellationToken)
    {
        TextFile.RequireFile(path);
        string extension = Extension(path);
        if (extension is ".drn" or ".dot" or ".umb" or ".umbt" or ".xz" or ".lab" or ".sta" or ".srew" or ".trew")
        {
            string cure = extension switch
            {
                ".xz" => "Unpack it, or pack it with gzip.",
                ".lab" or ".sta" or ".srew" or ".trew" => "Give the .tra file beside it.",
                _ => "Export the model as .pexp or .tra.",
            };
            throw new ChainFormatException(path, 1, $"a chain is not read from a {extension} file. {cure}");
        }

        if (extension is ".tra" or ".pexp" or ".m")
        {
            return true;
        }

        return extension != ".csv"
            && !Workbook.IsOne(path)
            && new TextFile(path, cancellationToken)
                .Lines()
                .Take(1)
                .Any(line => line.Text.StartsWith("# Transitions (", StringComparison.Ordinal));
    }

    /// <summary>The name of a file beside the transitions, for messages.</summary>
    public string NameOf(string ending) => Path.GetFileName(stem) + ending;

    public PrismLines? Open(string ending) => Find(stem + ending) is { } path ? new(path, cancellationToken) : null;

    /// <summary>What PRISM put between the stem and the ending of each reward's files: nothing, or a number from 1.</summary>
    public IEnumerable<string> RewardSuffixes(int size)
    {
        // A plain file may be the numbered one of a chain with a shorter name.
        bool mayBeAnothers = stem is [.., >= '1' and <= '9'] && Find(stem[..^1] + ".tra") is not null;
        if (HasReward("") && !(mayBeAnothers && SizeOfPlainReward() is { } claimed && claimed != size))
        {
            return [""];
        }

        // A numbered file belongs to another chain if there is one of that name.
        return Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"{number}")
            .TakeWhile(suffix => HasReward(suffix) && Find($"{stem}{suffix}.tra") is null);
    }

    private static string Extension(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        return extension == Packed ? Path.GetExtension(path[..^Packed.Length]).ToLowerInvariant() : extension;
    }

    /// <summary>A file packed as the transitions are is preferred, as it comes from the same export.</summary>
    private string? Find(string path) =>
        Array.Find(isPacked ? [path + Packed, path] : new[] { path, path + Packed }, File.Exists);

    private bool HasReward(string suffix) => (Find($"{stem}{suffix}.srew") ?? Find($"{stem}{suffix}.trew")) is not null;

    private int? SizeOfPlainReward()
    {
        using var lines = Open(".srew") ?? Open(".trew")!;
        return int.TryParse(PrismLines.Words(lines.Next() ?? "0")[0], out int claimed) ? claimed : null;
    }
}
