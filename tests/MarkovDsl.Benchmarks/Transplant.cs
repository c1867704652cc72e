using System.Linq.Expressions;

namespace MarkovDsl.Benchmarks;

/// <summary>The stages of vasculopathy after a heart transplant, numbered as in the data set cav of R's msm.</summary>
[MarkovModel(Unit = TimeUnit.Years)]
internal sealed partial record Transplant(
    double Onset = 0.25,
    double DieWell = 0.25,
    double Recover = 0.166,
    double Worsen = 0.166,
    double DieMild = 0.166,
    double Improve = 0.25,
    double DieSevere = 0.25
)
{
    public static readonly Expression<Func<Transplant, object>>[] Rates =
    [
        m => m.Onset,
        m => m.DieWell,
        m => m.Recover,
        m => m.Worsen,
        m => m.DieMild,
        m => m.Improve,
        m => m.DieSevere,
    ];

    public enum State
    {
        [State(Initial = true)]
        Well = 1,
        Mild,
        Severe,

        [State(Absorbing = true)]
        Dead,
    }

    /// <summary>A covariate.</summary>
    public double X { get; init; }

    public double OnsetEffect { get; init; }

    public double DeathEffect { get; init; }

    [Transition(State.Well, State.Mild)]
    double FallsIll => Onset * Math.Exp(OnsetEffect * X);

    [Transition(State.Well, State.Dead)]
    double DiesWell => DieWell * Math.Exp(DeathEffect * X);

    [Transition(State.Mild, State.Well)]
    double Recovers => Recover;

    [Transition(State.Mild, State.Severe)]
    double Worsens => Worsen;

    [Transition(State.Mild, State.Dead)]
    double DiesMild => DieMild;

    [Transition(State.Severe, State.Mild)]
    double Improves => Improve;

    [Transition(State.Severe, State.Dead)]
    double DiesSevere => DieSevere;
}
