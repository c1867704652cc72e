using MarkovDsl.Features.Systems.Composition;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Features.Systems.Solving;

namespace MarkovDsl.Features.Systems.Results;

/// <summary>The unavailabilities from which a member's importance follows.</summary>
/// <param name="Actual">U, the system's.</param>
/// <param name="IfDown">U+, with the member read as down.</param>
/// <param name="IfUp">U-, with the member read as up.</param>
/// <param name="Spread">U+ - U-.</param>
/// <param name="Gain">U - U-.</param>
internal readonly record struct Unavailabilities(double Actual, double IfDown, double IfUp, double Spread, double Gain);

/// <summary>
/// Finds how the unavailability depends on each member. A difference of two unavailabilities is the chance that one
/// structure works while the other does not, so it is weighed as such and keeps its digits however small it is.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="ask">Gives the chances of some conditions, at the time in question.</param>
internal sealed class ImportanceAnalysis(ComposedSystem system, Func<Formula[], Solved> ask)
{
    private const int ConditionsPerMember = 6;

    public ComposedSystem System => system;

    /// <summary>The figures of several members, from one solution of the system.</summary>
    public (Unavailabilities[] Figures, Accuracy Accuracy) Of(Member[] members)
    {
        var solved = ask([system.Flat.Works, .. members.SelectMany(Conditions)]);
        var reading = solved.Reading;
        var figures = new Unavailabilities[members.Length];
        for (int i = 0; i < figures.Length; i++)
        {
            int first = 1 + (ConditionsPerMember * i);
            figures[i] = new(
                Actual: reading.Fails(0),
                IfDown: reading.Fails(first),
                IfUp: reading.Fails(first + 1),
                Spread: reading.Holds(first + 2) - reading.Holds(first + 3),
                Gain: reading.Holds(first + 4) - reading.Holds(first + 5)
            );
        }

        return (figures, solved.Accuracy);
    }

    private static Formula OnlyFirst(Formula first, Formula second) => Formula.All(first, new Negation(second));

    /// <summary>The terms that are subtracted are 0 unless a failure can make the system work.</summary>
    private Formula[] Conditions(Member member)
    {
        var actual = system.Flat.Works;
        var ifDown = system.WorksGiven(member.Components, areUp: false);
        var ifUp = system.WorksGiven(member.Components, areUp: true);
        return
        [
            ifDown,
            ifUp,
            OnlyFirst(ifUp, ifDown),
            OnlyFirst(ifDown, ifUp),
            OnlyFirst(ifUp, actual),
            OnlyFirst(actual, ifUp),
        ];
    }
}
