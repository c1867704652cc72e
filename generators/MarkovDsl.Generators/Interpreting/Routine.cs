namespace MarkovDsl.Generators.Interpreting;

/// <summary>An expression, ready to run on the variables of one call.</summary>
internal delegate Value Expression(Value[] frame);

internal delegate Flow Statement(Value[] frame);

internal delegate bool Pattern(Value[] frame, Value input);

/// <summary>Writes to a variable, a field or an element.</summary>
internal delegate void Store(Value[] frame, Value content);

/// <summary>A method of the class library, or a delegate. An instance comes first among the arguments.</summary>
internal delegate Value Function(params Value[] arguments);

/// <summary>Where control goes after a statement.</summary>
internal enum Flow
{
    Next,
    Break,
    Continue,
    Return,
}

/// <summary>A method, ready to run. Its frame holds its result, <c>this</c>, its parameters and then its variables.</summary>
/// <param name="Steps">What one call costs, its loops and calls aside.</param>
internal sealed record Routine(Statement Body, int FrameSize, int Steps)
{
    public const int Result = 0;
    public const int This = 1;
    public const int FirstParameter = 2;
}
