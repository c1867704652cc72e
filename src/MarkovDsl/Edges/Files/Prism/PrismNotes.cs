namespace MarkovDsl.Edges.Files.Prism;

/// <summary>
/// What PRISM's format has no place for, kept in comments at the top of a <c>.tra</c> file: a word for the kind of
/// note, then its fields, each percent-encoded behind an equals sign.
/// </summary>
internal static class PrismNotes
{
    /// <summary>The first note. Its field is the version of these notes.</summary>
    public const string Format = "markovdsl";
    public const string Version = "1";

    public const string Unit = "unit",
        State = "state",
        Start = "start",
        Action = "action",
        Reward = "reward";

    public static void Write(TextWriter writer, string kind, params string[] fields) =>
        writer.WriteLine($"# {kind} {string.Join(' ', fields.Select(field => "=" + Uri.EscapeDataString(field)))}");

    /// <summary>The kind and then the fields, or nothing for any other comment.</summary>
    public static string[] Read(string comment) =>
        PrismLines.Words(comment) is [var kind, _, ..] words && words.Skip(1).All(word => word[0] == '=')
            ? [kind, .. words.Skip(1).Select(word => Uri.UnescapeDataString(word[1..]))]
            : [];
}
