using MathNet.Numerics.Distributions;

namespace MarkovDsl.Samples;

/// <summary>A link whose times up and down have heavy tails. Each clock restarts when its state is entered.</summary>
[MarkovModel]
public partial record HeavyTailedLink(double UpShape = 1.5)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    IContinuousDistribution Outage => new Pareto(100, UpShape);

    [Transition(State.Down, State.Up)]
    static IContinuousDistribution Recovery => new Pareto(2, 4);
}

static class ParetoExample
{
    public static void Run()
    {
        Console.WriteLine("Shape  Up at 101  Up in the long run  Mean time to failure");
        foreach (double shape in new[] { 3, 1.5, 1 })
        {
            var link = new HeavyTailedLink(shape).Build();
            Console.WriteLine(
                $"{shape,5}  {link.At(101).Up,9:F6}  {link.SteadyState().Up,18:F9}  {link.MeanTimeToFailure(),20:G6}"
            );
        }
    }
}
