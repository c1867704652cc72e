namespace MarkovDsl;

/// <summary>Whether a model moves at any moment or in whole steps.</summary>
public enum TimeDomain
{
    /// <summary>Transitions have rates, and times are real numbers.</summary>
    Continuous,

    /// <summary>Transitions have probabilities, and time is a count of steps.</summary>
    Discrete,
}
