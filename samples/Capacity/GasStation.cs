namespace MarkovDsl.Samples;

/// <summary>
/// One pump; a driver who finds n cars drives on with probability n / 4. From Bricker, "Continuous-Time Markov Chains"
/// (1997).
/// </summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial class GasStation
{
    [State]
    public readonly record struct State(int Cars);

    [Initial]
    static State Empty => new(0);

    [Transition]
    static (State, double) Join(State s) => (new(s.Cars + 1), 20 * (1 - s.Cars / 4.0));

    [Transition]
    static (State, double) Leave(State s) => (new(s.Cars - 1), s.Cars > 0 ? 20 : 0);

    [Reward]
    static int Cars(State s) => s.Cars;
}

static class GasStationExample
{
    public static void Run()
    {
        Console.WriteLine($"As a model:\n{new GasStation().Build().SteadyState()}");
        Console.WriteLine(
            $"\nAs a queue, in hours:\n{Queues.BirthDeath(birth: n => 20 * (1 - n / 4.0), death: n => 20)}"
        );
    }
}
