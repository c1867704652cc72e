using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Parametric;

/// <summary>A unit whose failure rate is any function of one parameter.</summary>
[MarkovModel]
internal sealed partial record Shaped(double X, Func<double, double> Rate)
{
    public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }

    [Transition(State.Up, State.Down)] double Fail => Rate(X);
    [Transition(State.Down, State.Up)] const double Repair = 1;
}

/// <summary>The M/M/1 queue with limited room, whose long run is a truncated geometric distribution.</summary>
[MarkovModel]
internal sealed partial record Buffer(double Load, int Room, Action? OnRule = null)
{
    [State] public readonly record struct State(int Jobs);

    [Initial] static State Empty => new(0);

    [Transition]
    (State, double) Arrive(State s)
    {
        OnRule?.Invoke();
        return (new(s.Jobs + 1), s.Jobs < Room ? Load : 0);
    }

    [Transition] static (State, double) Leave(State s) => (new(s.Jobs - 1), s.Jobs > 0 ? 1 : 0);
    [Down] bool Full(State s) => s.Jobs == Room;

    public static double Blocking(double load, int room) => (1 - load) * Math.Pow(load, room) / (1 - Math.Pow(load, room + 1));
}

/// <summary>Independent units, told apart so that the chain is large.</summary>
[MarkovModel]
internal sealed partial record Bank(double Failure, double Repair)
{
    public const int Units = 10;

    [State] public readonly record struct State(int Failed);

    [Initial] static State AllUp => new(0);

    [Transition]
    void Change(State s, Moves<State> moves)
    {
        for (int unit = 0; unit < Units; unit++)
        {
            moves.Add(new(s.Failed ^ (1 << unit)), (s.Failed >> unit & 1) == 0 ? Failure * (unit + 1) : Repair);
        }
    }

    [Down] static bool Lost(State s) => s.Failed == (1 << Units) - 1;
}

/// <summary>Four states in a row with one way round. The skip keeps the number of moves and cuts off a state.</summary>
[MarkovModel]
internal sealed partial record Ring(int Skip)
{
    [State] public readonly record struct State(int Place);

    [Initial] static State First => new(0);
    [Transition] (State, double) Go(State s) => (new(s.Place == 0 ? Skip : (s.Place + 1) % 4), 1);
}

internal record Pump(double Mtbf, double Mttr)
{
    public double Rate { get; init; } = 1 / Mtbf;
}

internal sealed record SparePump(double Mtbf, double Mttr, int Spares) : Pump(Mtbf, Mttr);

internal readonly record struct Site(Pump Pump, TimeSpan Travel, string Name = "");

internal sealed class Doubling(double factor)
{
    public double Factor { get; } = 2 * factor;
}

[MarkovModel(Unit = TimeUnit.Hours)]
internal sealed partial record Station(Site Site, double[]? Weights = null, Doubling? Stress = null, decimal? Price = null)
{
    public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }

    [Transition(State.Up, State.Down)] double Fail => Site.Pump.Rate * (Stress?.Factor ?? 1) * (Weights?.Sum() ?? 1);
    [Transition(State.Down, State.Up)] double Repair => 1 / (Site.Pump.Mttr + Site.Travel.TotalHours);
    [Reward] decimal Cost(State s) => s == State.Down ? Price ?? 0 : 0;
}

[MarkovModel]
internal sealed partial record Worn(Weibull Life)
{
    public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }

    [Transition(State.Up, State.Down)] Weibull Wear => Life;
}
