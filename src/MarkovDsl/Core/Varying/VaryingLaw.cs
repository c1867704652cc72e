namespace MarkovDsl.Core.Varying;

/// <summary>A transition's rate or probability: a constant, or a function of global time.</summary>
internal readonly record struct VaryingRate(double Constant, Func<double, double>? Function);

/// <summary>What a time-varying chain is, apart from its start and labels.</summary>
/// <param name="Transitions">The ends and names.</param>
/// <param name="Rates">The rate of each.</param>
/// <param name="NameOf">Names a state.</param>
/// <param name="IsDiscrete">True if the rates are probabilities.</param>
internal sealed record VaryingLaw(
    TransitionList Transitions,
    VaryingRate[] Rates,
    Func<int, string> NameOf,
    bool IsDiscrete
)
{
    /// <summary>Which transitions are left, if some have been taken out. In steps the rest are still read, to check their rows.</summary>
    public bool[]? Kept { get; init; }

    /// <summary>Is given the state and the time of each row that is read, and throws if the list lacks one of its moves.</summary>
    public Action<int, double>? Guard { get; init; }

    public double Origin { get; init; }

    public double[] Breakpoints { get; init; } = [];
}
