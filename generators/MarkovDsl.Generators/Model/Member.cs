namespace MarkovDsl.Generators.Model;

/// <summary>A field, property or method of the model that generated code reads or calls.</summary>
/// <param name="Summary">The XML inside the user's <c>summary</c>, on one line, with no reference left to resolve.</param>
internal sealed record Member(string Name, bool IsStatic, bool IsMethod, string? Summary)
{
    public string Identifier => Identifiers.Escape(Name);
}

/// <param name="IsDistribution">Whether it gives <c>IEnumerable&lt;(State, double)&gt;</c> and not one state.</param>
internal sealed record InitialMember(Member Member, bool IsDistribution);

/// <summary>A method of the state. Unless it returns <c>bool</c>, a cast to <c>double</c> takes its result.</summary>
internal sealed record Reward(Member Member, bool IsBoolean);
