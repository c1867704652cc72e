namespace MarkovDsl;

/// <summary>
/// Makes a partial class or record a Markov model. It gains <c>Build()</c>, and its declarations are checked as you type.
/// </summary>
/// <param name="domain">Whether the model moves at any moment or in whole steps.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MarkovModelAttribute(TimeDomain domain = TimeDomain.Continuous) : Attribute
{
    /// <summary>Whether the model moves at any moment or in whole steps.</summary>
    public TimeDomain Domain { get; } = domain;

    /// <summary>The unit of the model's times. With it, a mean time or a horizon may be a <see cref="TimeSpan"/>.</summary>
    public TimeUnit Unit { get; set; }

    /// <summary>
    /// True if the rules are meant to reach states without end, as in a queue with no cap. Each question then explores as
    /// far as its tolerance needs. The chain has no list of states and no long run.
    /// </summary>
    public bool Unbounded { get; set; }

    /// <summary>
    /// The state type, when it is declared outside the model. Otherwise it is the nested type that carries
    /// <see cref="StateAttribute"/>, on itself or on a member.
    /// </summary>
    public Type? States { get; set; }
}
