using MathNet.Numerics.Distributions;

namespace MarkovDsl.Samples;

/// <summary>Brownian motion, observed at equal intervals. The rule draws its own next state.</summary>
[MarkovModel(TimeDomain.Discrete)]
public partial record BrownianMotion(double Interval = 0.01)
{
    [State]
    public readonly record struct State(double X);

    [Initial]
    static State Origin => new(0);

    [Transition]
    State Move(State s, Random random) => new(s.X + Normal.Sample(random, 0, Math.Sqrt(Interval)));

    [Reward]
    static double Square(State s) => s.X * s.X;
}

static class BrownianMotionExample
{
    public static void Run()
    {
        Console.WriteLine("Time  Mean square distance (95 %)");
        foreach (int time in new[] { 1, 2, 4 })
        {
            Console.WriteLine(
                $"{time,4}  {new BrownianMotion().Simulator(seed: 1).Run(horizon: 100 * time, runs: 10_000).At.Square}"
            );
        }
    }
}
