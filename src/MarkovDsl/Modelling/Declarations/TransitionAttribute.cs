namespace MarkovDsl;

/// <summary>Declares a way from one state to another. Transitions between the same two states add up.</summary>
/// <remarks>
/// On a member of the state enum it takes the target and a constant. On a field, property or method it takes both
/// ends, and the member gives the rate, the probability, the mean time or the distribution of the time. With no
/// arguments it marks a rule: a method that takes a state and gives the next one with its rate. After the state it may
/// take the time, as <c>double t</c> or <c>long step</c>.
/// </remarks>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Method, AllowMultiple = true)]
public sealed class TransitionAttribute : Attribute
{
    /// <summary>Marks a rule, such as <c>(State, double) Fail(State s)</c>.</summary>
    public TransitionAttribute() { }

    /// <summary>
    /// Leads out of the enum member that carries it. Set one of <see cref="Rate"/>, <see cref="MeanTime"/> and
    /// <see cref="Probability"/>.
    /// </summary>
    /// <param name="to">The state that is entered.</param>
    public TransitionAttribute(object to) => To = to;

    /// <summary>Leads out of the enum member that carries it, at a constant rate.</summary>
    /// <param name="to">The state that is entered.</param>
    /// <param name="rate">Firings per unit of time spent in the state.</param>
    public TransitionAttribute(object to, double rate) => (To, Rate) = (to, rate);

    /// <summary>Joins two states. The field, property or method that carries it gives its value and its name.</summary>
    /// <param name="from">The state that is left.</param>
    /// <param name="to">The state that is entered.</param>
    public TransitionAttribute(object from, object to) => (From, To) = (from, to);

    /// <summary>The state that is left, or null on an enum member or a rule.</summary>
    public object? From { get; }

    /// <summary>The state that is entered, or null on a rule.</summary>
    public object? To { get; }

    /// <summary>Firings per unit of time spent in the state: zero or more. For continuous time.</summary>
    public double Rate { get; set; }

    /// <summary>The mean time until it fires, the inverse of the rate: more than zero. For continuous time.</summary>
    public double MeanTime { get; set; }

    /// <summary>The chance that it fires in one step, from 0 to 1. For discrete time.</summary>
    public double Probability { get; set; }

    /// <summary>The name under which results count its firings, in <c>Flows</c>. By default, the member's name.</summary>
    public string? Name { get; set; }
}
