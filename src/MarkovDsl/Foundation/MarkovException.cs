namespace MarkovDsl;

/// <summary>The base of every error that MarkovDsl raises about a model, a solution or a file.</summary>
public abstract class MarkovException : Exception
{
    private protected MarkovException(string message, Exception? innerException)
        : base(message, innerException) { }
}
