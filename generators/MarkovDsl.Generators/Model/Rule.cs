namespace MarkovDsl.Generators.Model;

/// <summary>A method that gives the moves out of any state. Its rate may be any built-in number.</summary>
/// <param name="Name">The method's name, or the text given by <c>Name =</c>.</param>
/// <param name="IsTimed">Whether it takes <c>double t</c> or <c>long step</c> after the state.</param>
internal sealed record Rule(string Name, RuleKind Kind, Member Member, bool IsTimed = false);

internal enum RuleKind
{
    /// <summary><c>(State, double) M(State s)</c>.</summary>
    Single,

    /// <summary><c>(State, double)? M(State s)</c>.</summary>
    Optional,

    /// <summary><c>void M(State s, Moves&lt;State&gt; moves)</c>.</summary>
    Many,

    /// <summary><c>State M(State s, Random random)</c>. A model with such a rule has no other transition.</summary>
    Drawing,
}
