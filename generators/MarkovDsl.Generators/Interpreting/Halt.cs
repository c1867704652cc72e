namespace MarkovDsl.Generators.Interpreting;

/// <summary>Ends an interpretation that gives no value.</summary>
internal sealed class Halt(HaltReason reason, string message) : Exception(message)
{
    public HaltReason Reason => reason;

    public static Halt Unknown() => new(HaltReason.Unknown, "The code cannot be followed.");

    /// <param name="exception">The name of the exception's type, which becomes the message.</param>
    public static Halt Threw(string exception) => new(HaltReason.Threw, exception);
}

internal enum HaltReason
{
    /// <summary>The code does something that the interpreter does not follow, or reads what it cannot know.</summary>
    Unknown,

    OutOfSteps,

    /// <summary>The compiled code would throw here.</summary>
    Threw,
}
