namespace MarkovDsl.Systems;

/// <summary>Failures that together take a system down, while all its other components work. Immutable.</summary>
public sealed class CutSet
{
    private readonly string text;

    internal CutSet((string Component, int Failed, int Copies)[] failures)
    {
        Failures = [.. failures.Select(each => (each.Component, each.Failed))];
        Order = failures.Sum(each => each.Failed);
        var names = failures.Select(each =>
            each.Copies == 1 ? each.Component : FormattableString.Invariant($"{each.Failed} of {each.Component}")
        );
        text = failures.Length == 0 ? "{ }" : $"{{ {string.Join(", ", names)} }}";
    }

    /// <summary>Each component in it, in declared order, with the number of its copies that have failed.</summary>
    public IReadOnlyList<(string Component, int Failed)> Failures { get; }

    /// <summary>The number of failed copies. A set of order 1 is a single point of failure.</summary>
    public int Order { get; }

    /// <summary>The set in words, such as <c>{ 2 of Pumps }</c>.</summary>
    public override string ToString() => text;
}
