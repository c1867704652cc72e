namespace MarkovDsl.Samples;

/// <summary>A flight in the plane whose steps have Pareto lengths, so that a few long ones make most of the way.</summary>
[MarkovModel(TimeDomain.Discrete)]
public partial record LevyFlight(double Shape = 1.5)
{
    [State]
    public readonly record struct State(double X, double Y);

    [Initial]
    static State Origin => default;

    [Transition]
    State Fly(State s, Random random)
    {
        double length = Math.Pow(1 - random.NextDouble(), -1 / Shape);
        var (sine, cosine) = double.SinCosPi(2 * random.NextDouble());
        return new(s.X + length * cosine, s.Y + length * sine);
    }

    [Reward]
    static bool Beyond100(State s) => double.Hypot(s.X, s.Y) > 100;
}

static class LevyFlightExample
{
    public static void Run()
    {
        Console.WriteLine("Steps  Chance of being more than 100 away (95 %)");
        foreach (int steps in new[] { 1, 10, 100 })
        {
            Console.WriteLine(
                $"{steps,5}  {new LevyFlight().Simulator(seed: 1).Run(steps, runs: 20_000).At.Beyond100}"
            );
        }
    }
}
