using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace MarkovDsl.Generators.Diagnostics;

// Slips that leave a model well formed, so that it would give a plausible wrong number.
internal static partial class Mistakes
{
    public static readonly DiagnosticDescriptor Unmarked = Define(
        "MKV022",
        Warning,
        "An unused member lacks its attribute",
        "Nothing uses this member, and it has the shape of a rule, a rate, a reward or a test for down states. "
            + "Without its attribute it is no part of the model. Add the attribute, or remove the member."
    );

    public static readonly DiagnosticDescriptor NeverDown = Define(
        "MKV023",
        Warning,
        "No down state can be reached",
        "The availability is exactly 1. Check the [Down] test, the guards of the rules that lead to failure, and "
            + "whether a rule has 'new()' where 's with' was meant."
    );

    public static readonly DiagnosticDescriptor IdleRule = Define(
        "MKV024",
        Warning,
        "A rule has no effect",
        "The rule fires in no reachable state, or only leads back to where it was. Check its guard and the state "
            + "that it gives. If a self-loop is there to be counted, read it from Flows or give it a Name."
    );

    public static readonly DiagnosticDescriptor FixedField = Define(
        "MKV025",
        Warning,
        "A field of the state never changes",
        "The field has one value in every reachable state. Look for a copied rule that still changes another field, "
            + "or remove the field."
    );

    public static readonly DiagnosticDescriptor Unbounded = Define(
        "MKV026",
        Warning,
        "A field grows or falls without bound",
        "Build() would explore states until it reached its limit. Guard the rule, so that its rate is 0 at the last "
            + "value. If there is no last value, use [MarkovModel(Unbounded = true)] or Simulator()."
    );

    public static readonly DiagnosticDescriptor BadValue = Define(
        "MKV027",
        Warning,
        "A reachable state has an impossible rate or probability",
        "With the default parameters a rate is negative or not finite, the probabilities out of a state do not add "
            + "up, or the model's code throws, so the model will be refused. Correct the formula, or guard the rule "
            + "that leads to that state."
    );

    public static readonly DiagnosticDescriptor StartsDown = Define(
        "MKV028",
        Warning,
        "The model starts in a down state",
        "Its reliability is 0 from the start. Correct the start or the [Down] test. To study a system that has "
            + "already failed, declare the working start and call StartingIn on the chain."
    );

    public static readonly DiagnosticDescriptor TimeAsRate = Define(
        "MKV029",
        Warning,
        "A mean time is given as a rate, or a rate as a mean time",
        "A rate is 1 over the mean time: a repair of 8 hours has the rate 1.0 / 8. Take the reciprocal or, if the "
            + "name misleads, rename the value."
    );

    public static readonly DiagnosticDescriptor DroppedResult = Define(
        "MKV030",
        Warning,
        "The result of a method that changes nothing is dropped",
        "Chains, missions and states are immutable, so their methods give a changed copy. Assign the result, or "
            + "discard it with '_ =' if the call is only a check."
    );

    public static readonly DiagnosticDescriptor DividedArgument = Define(
        "MKV031",
        Warning,
        "An integer division gives a time, a rate or a discount rate",
        "In C#, 1 / 12 is 0. Make one side a real number, as in 1.0 / 12."
    );

    public static readonly DiagnosticDescriptor IdleReward = Define(
        "MKV050",
        Warning,
        "A reward is never earned",
        "The reward is 0, or false, in every reachable state, so every result gives 0 for it. Check its condition "
            + "and the guards of the rules that should lead there."
    );

    public static readonly DiagnosticDescriptor OffByOne = Define(
        "MKV051",
        Warning,
        "A guard lets a count pass its limit by one",
        "A guard is tested before the move, so 's.Jobs <= Capacity' admits one job too many, and 's.Jobs >= 0' "
            + "serves a job that is not there. Use < or >."
    );

    public static readonly DiagnosticDescriptor CopiedRule = Define(
        "MKV052",
        Warning,
        "A copied rule keeps a name of the original",
        "The rule is another one with a field or parameter renamed, except in one place. Rename that too, or "
            + "silence the warning if it is meant."
    );

    public static readonly DiagnosticDescriptor Reset = Define(
        "MKV053",
        Warning,
        "A rule clears a field that it does not name",
        "'new() { A = true }' sets every other field to its default. Write 's with { A = true }', or name the "
            + "fields that are meant to be cleared."
    );

    public static readonly DiagnosticDescriptor WrongWay = Define(
        "MKV054",
        Warning,
        "A repair and a failure are mixed up",
        "[Transition(from, to)] takes the source first. Check the two states of the repair, and that each "
            + "transition has its own rate."
    );

    public static readonly DiagnosticDescriptor MixedUnits = Define(
        "MKV055",
        Warning,
        "A value is in another unit of time",
        "All rates and times of a model share one unit. Convert the value, use a TimeSpan or, if the name "
            + "misleads, rename it."
    );

    public static readonly DiagnosticDescriptor Trapped = Define(
        "MKV056",
        Warning,
        "The long run is asked of a model that ends for good",
        "Every path ends in a state with no way back, so the long run is that state. Add the missing repair, "
            + "or ask At, Reliability or TotalOver."
    );

    public static readonly DiagnosticDescriptor NotFinal = Define(
        "MKV057",
        Warning,
        "A final state is left, or earns a reward",
        "Rules and rewards run in every state, final ones included. Give them 0 there. What is due once, such "
            + "as the cost of a death, is a reward on the move."
    );

    public static readonly DiagnosticDescriptor WrongArgument = Define(
        "MKV058",
        Warning,
        "An argument does not suit its parameter",
        "Two arguments look swapped, a percentage is given for a fraction, or a time for its logarithm. Check "
            + "the order, and write 0.03 for 3 %."
    );

    public static readonly DiagnosticDescriptor MeantDiscrete = Define(
        "MKV059",
        Warning,
        "A continuous model is written in probabilities",
        "A model is in continuous time unless it says otherwise, and its numbers are then rates. Write "
            + "[MarkovModel(TimeDomain.Discrete)], or leave out the move that stays."
    );

    public static readonly DiagnosticDescriptor ExclusiveMoves = Define(
        "MKV060",
        Warning,
        "Two moves that can both happen exclude each other",
        "A rule lists every move out of a state, and chance picks among them. After 'else' or 'return' a move is "
            + "lost wherever the first guard holds. Give each move an 'if' of its own."
    );

    public static readonly DiagnosticDescriptor Miscount = Define(
        "MKV061",
        Warning,
        "The units at work are miscounted",
        "Units that run side by side each add their rate, so a failure has the factor s.Running and a service "
            + "Math.Min(s.Jobs, Servers). A system that needs k units is down with fewer than k."
    );

    public static readonly DiagnosticDescriptor WrongQuestion = Define(
        "MKV062",
        Warning,
        "An availability is called a reliability",
        "At(t).Availability is the chance of working at t, perhaps after repairs. Reliability(t) is the chance of "
            + "no outage up to t. Ask that, or rename the value."
    );

    public static readonly DiagnosticDescriptor EarnedByStaying = Define(
        "MKV063",
        Warning,
        "A reward for entering a state is also earned by staying in it",
        "In steps, staying put is a move from a state to itself. A one-off cost must test where the move comes from, "
            + "as in 'from != to && to == State.Sick'."
    );
}
