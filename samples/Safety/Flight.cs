namespace MarkovDsl.Samples;

/// <summary>An aircraft system in the air, where nothing is repaired.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record Flight(double Wear, double Loss, double SuddenLoss = 0)
{
    public enum State
    {
        [State(Initial = true)]
        Ok,
        Degraded,

        [State(Down = true)]
        Lost,
    }

    [Transition(State.Ok, State.Degraded)]
    double Degrade => Wear;

    [Transition(State.Degraded, State.Lost)]
    double Lose => Loss;

    [Transition(State.Ok, State.Lost)]
    double LoseAtOnce => SuddenLoss;
}

/// <summary>The same system on the ground, where it cannot be lost.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial class Ground
{
    public enum State
    {
        [State(Absorbing = true)]
        Ok,

        [State(Initial = true), Transition(Ok, MeanTime = 2)]
        Degraded,
    }
}

static class FlightExample
{
    public static void Run()
    {
        var takeOff = new Flight(Wear: 0.02, Loss: 1e-2, SuddenLoss: 1e-5).Build();
        var cruise = new Flight(Wear: 2e-4, Loss: 1e-4).Build();
        var flights = Mission.Start(takeOff, 0.25).Then(cruise, 8).Then(new Ground().Build(), 2);

        Console.WriteLine("  Hours    Degraded        Lost");
        foreach (double hours in new[] { 5, 10.25, 1000, 100_000 })
        {
            var at = flights.At(hours);
            Console.WriteLine(
                $"{hours,7}  {at[Flight.State.Degraded],10:0.000e+0}  {at[Flight.State.Lost],10:0.000e+0}"
            );
        }
    }
}
