namespace MarkovDsl;

/// <summary>Something about a chain that is probably a slip, or that a file's reader had to assume.</summary>
public sealed record ModelWarning
{
    internal ModelWarning(string id, string message) => (Id, Message) = (id, message);

    /// <summary>The kind of warning, such as <c>MKV023</c>, under which the manual explains it.</summary>
    public string Id { get; }

    /// <summary>What was found, in the model's own names.</summary>
    public string Message { get; }

    /// <summary>The id and the message.</summary>
    public override string ToString() => $"{Id}: {Message}";
}
