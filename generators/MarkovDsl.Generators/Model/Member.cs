namespace MarkovDsl.Generators.Model;

/// <summary>A field, property or method of the model that generated code reads or calls.</summary>
/// <param name="Summary">The XML inside the user's <c>summary</c>, on one line, with no reference left to resolve.</param>
internal sealed record Member(string Name, bool IsStatic, bool IsMethod, string? Summary)
{
    public string Identifier => Identifiers.Escape(Name);
}

/// <param name="IsDistribution">Whether it gives <c>IEnumerable&lt;(State, double)&gt;</c> and not one state.</param>
internal sealed record InitialMember(Member Member, bool IsDistribution);

/// <summary>The methods of one name with <c>[Reward]</c>, which add up. There is at least one.</summary>
internal sealed record Reward(EquatableArray<RewardPart> Parts)
{
    public Member Member => (Parts.FirstOrDefault(part => part.Member.Summary is not null) ?? Parts[0]).Member;

    /// <summary>Whether it is a condition on the state, whose expected value is a probability.</summary>
    public bool IsBoolean => Parts.Count == 1 && Parts[0] is { IsBoolean: true, IsOnMove: false };

    /// <summary>Whether it is a function of the state alone.</summary>
    public bool IsPlain => Parts.All(part => part is { IsOnMove: false, IsTimed: false });
}

/// <summary>One method of a reward. Unless it returns <c>bool</c>, a cast to <c>double</c> takes its result.</summary>
/// <param name="IsOnMove">Whether it takes two states, the ends of a move, and not one.</param>
/// <param name="IsTimed">Whether it takes the time or the step last.</param>
internal sealed record RewardPart(Member Member, bool IsBoolean, bool IsOnMove, bool IsTimed);
