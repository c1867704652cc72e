namespace MarkovDsl.Generators.Model;

/// <summary>One <c>[Transition]</c> between two members of the state enum.</summary>
/// <param name="From">An index into <see cref="StateType.Members"/>, as is <paramref name="To"/>.</param>
/// <param name="Name">Null if unnamed. One given by <c>Name =</c> is any text, and need not be an identifier.</param>
/// <param name="Member">What gives the value, or null if the attribute holds <paramref name="Constant"/> itself.</param>
/// <param name="Constant">The value if it is known now, in or out of range. A mean time is in the model's unit.</param>
/// <param name="Display">The value in the user's own terms, such as <c>2 / Mtbf</c>: one line of plain text.</param>
internal sealed record Transition(
    int From,
    int To,
    string? Name,
    TransitionKind Kind,
    Member? Member,
    double? Constant,
    string Display
)
{
    public bool IsTimeVarying => Kind is TransitionKind.RateOfTime or TransitionKind.ProbabilityOfStep;

    public bool IsSemiMarkov =>
        Kind is TransitionKind.Distribution or TransitionKind.FixedTime or TransitionKind.Branch;
}

/// <summary>What a transition's value means. A number may be of any built-in type: cast it to <c>double</c>.</summary>
internal enum TransitionKind
{
    Rate,
    Probability,

    /// <summary><c>MeanTime =</c> on an enum member.</summary>
    MeanTime,

    /// <summary>A mean time as a <c>TimeSpan</c>. The model has a unit.</summary>
    TimeSpan,

    /// <summary><c>double M(double t)</c>.</summary>
    RateOfTime,

    /// <summary><c>double M(long step)</c>.</summary>
    ProbabilityOfStep,

    /// <summary>An <c>IContinuousDistribution</c>.</summary>
    Distribution,

    FixedTime,

    /// <summary>A tuple of a probability and a time, which is a distribution or a <c>FixedTime</c>.</summary>
    Branch,
}
