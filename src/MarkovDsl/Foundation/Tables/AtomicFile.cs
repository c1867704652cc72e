using System.Text;

namespace MarkovDsl.Foundation.Tables;

/// <summary>Writes beside a file and then renames, so that a failure leaves what was there.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<TextWriter> write) => Write([(path, write)]);

    /// <summary>No file is replaced until all are written. They are then renamed in the order given.</summary>
    public static void Write(IReadOnlyList<(string Path, Action<TextWriter> Write)> files)
    {
        string[] targets = [.. files.Select(file => Target(file.Path))];
        string[] drafts =
        [
            .. targets.Select(target => Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp")),
        ];
        try
        {
            foreach (var (draft, file) in drafts.Zip(files))
            {
                using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
                using var writer = new InvariantWriter(stream) { NewLine = "\n" };
                file.Write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            foreach (var (draft, target) in drafts.Zip(targets))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }

                File.Move(draft, target, overwrite: true);
            }
        }
        finally
        {
            Array.ForEach([.. drafts.Where(File.Exists)], File.Delete);
        }
    }

    /// <summary>The file that a path names, through any link.</summary>
    private static string Target(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = new FileInfo(path);
        if (Directory.Exists(path))
        {
            throw new IOException($"'{path}' is a folder, so it cannot be written as a file.");
        }

        if (file.Directory?.Exists != true)
        {
            throw new DirectoryNotFoundException($"The folder for '{path}' does not exist.");
        }

        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private sealed class InvariantWriter(Stream stream) : StreamWriter(stream, new UTF8Encoding(false), 1 << 16)
    {
        public override IFormatProvider FormatProvider => System.Globalization.CultureInfo.InvariantCulture;
    }
}
