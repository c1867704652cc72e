using MarkovDsl.Systems;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Studied;

[MarkovModel(Unit = TimeUnit.Years)]
internal sealed partial record Illness(
    double Onset = 0.1,
    double DieWell = 0.1,
    double Recover = 0.1,
    double DieIll = 0.1
)
{
    public enum State
    {
        [State(Initial = true)]
        Well,
        Ill,

        [State(Absorbing = true)]
        Dead,
    }

#pragma warning disable MKV017 // A fit must name the parameter that no data can determine.
    public double Unused { get; init; } = 1;
#pragma warning restore MKV017

    public double OnsetFactor { get; init; } = 1;

    [Transition(State.Well, State.Ill)]
    double FallsIll => Onset * OnsetFactor;

    [Transition(State.Well, State.Dead)]
    double DiesWell => DieWell;

    [Transition(State.Ill, State.Well)]
    double Recovers => Recover;

    [Transition(State.Ill, State.Dead)]
    double DiesIll => DieIll;
}

/// <summary>One exponential life, with a hazard ratio of exp(Effect) for smokers.</summary>
[MarkovModel(Unit = TimeUnit.Days)]
internal sealed partial record Life(double Rate = 1, double Effect = 0, bool Smoker = false)
{
    public enum State
    {
        [State(Initial = true)]
        Alive,

        [State(Down = true)]
        Dead,
    }

    [Transition(State.Alive, State.Dead)]
    double Die => Rate * (Smoker ? Math.Exp(Effect) : 1);
}

/// <summary>Discounted at 3 %, it lives 1.03 / (0.03 + Risk) years.</summary>
[MarkovModel(TimeDomain.Discrete)]
internal sealed partial record Therapy(double Risk = 0.1, double Price = 1000)
{
    public enum State
    {
        [State(Initial = true)]
        Alive,

        [State(Absorbing = true)]
        Dead,
    }

    [Transition(State.Alive, State.Dead)]
    double Die => Risk;

    [Reward]
    double Cost(State s) => s == State.Alive ? Price : 0;
}

[MarkovModel(TimeDomain.Discrete)]
internal sealed partial record Fork(double[] Row, double Left = 0, double Right = 0)
{
    public enum State
    {
        [State(Initial = true)]
        Start,

        [State(Absorbing = true)]
        A,

        [State(Absorbing = true)]
        B,
    }

    [Transition(State.Start, State.A)]
    double ToA => Row[0] + Left;

    [Transition(State.Start, State.B)]
    double ToB => Row[1] + Right;
}

/// <summary>A hazard of Slope times the age.</summary>
[MarkovModel]
internal sealed partial record Ageing(double Slope = 1)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    double Wear(double t) => Slope * t;
}

/// <summary>A varying rate beside a holding time, so that it can only be simulated.</summary>
[MarkovModel]
internal sealed partial record Overhauled(double Slope = 1)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    double Wear(double t) => Slope * t;

    [Transition(State.Down, State.Up)]
    static FixedTime Overhaul => new(10);
}

[MarkovModel(Unbounded = true)]
internal sealed partial record Arrivals(double Rate = 1)
{
    [State]
    public readonly record struct State(int Seen);

    [Initial]
    static State None => new(0);

    [Transition]
    (State, double) Arrive(State s) => (new(s.Seen + 1), Rate);

    [Reward]
    static int Number(State s) => s.Seen;
}

[MarkovModel]
internal sealed partial class Mutable
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    public double Rate { get; set; } = 1;

    [Transition(State.Up, State.Down)]
    double Fail => Rate;
}

internal enum Duty
{
    Light = 1,
    Heavy = 3,
}

[MarkovModel]
internal sealed partial record Sited(double Mtbf = 1, string Site = "inland", Duty Duty = Duty.Light)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    double Fail => (int)Duty * (Site == "coast" ? 2 : 1) / Mtbf;
}

[MarkovModel]
internal sealed partial record Line(double Mtbf = 90, int Count = 2)
{
    [Component]
    public (Repairable, int) Pumps => (new(Mtbf, 10), Count);

    [Component]
    public Repairable Mains => new(100, 100 / 9.0);

    [Structure]
    Block Works(Parts p) => p.Pumps.Any & p.Mains;
}

[MarkovModel]
internal sealed partial record Pulsed(double Rate = 1)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    double Fail(double t) => Rate * (t is >= 0.617 and < 0.6171 ? 10_001 : 1);
}

[MarkovModel]
internal sealed partial record Bearing(double Shape = 1, double Scale = 1)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    double Wear(double t) => Shape / Scale * Math.Pow(t / Scale, Shape - 1);
}

[MarkovModel]
internal sealed partial record Cracking(double Slope = 1)
{
    [State]
    public readonly record struct State(int Cracks);

    [Initial]
    static State Sound => new(0);

    [Transition]
    (State, double) Crack(State s, double t) => (new(1), s.Cracks == 0 ? Slope * t : 0);
}

[MarkovModel(TimeDomain.Discrete)]
internal sealed partial record Fading(double Risk = 0.1)
{
    [State]
    public readonly record struct State(int Stage);

    [Initial]
    static State First => new(0);

    [Transition]
    (State, double) Advance(State s, long step) => (new(s.Stage + 1), s.Stage < 2 ? Risk / (step + 1) : 0);
}
