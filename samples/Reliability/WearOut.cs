namespace MarkovDsl.Samples;

/// <summary>A unit with a Weibull hazard of its age. Repair is minimal: it leaves the age as it was.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record WearOut(double Shape = 2.5, double Scale = 1000, double Mttr = 20)
{
    public enum State
    {
        [State(Initial = true)]
        Up,

        [State(Down = true)]
        Down,
    }

    [Transition(State.Up, State.Down)]
    double Failure(double t) => Shape / Scale * Math.Pow(t / Scale, Shape - 1);

    [Transition(State.Down, State.Up)]
    double Repair => 1 / Mttr;
}

static class WearOutExample
{
    public static void Run()
    {
        var unit = new WearOut().Build();
        Console.WriteLine("Hours      Down  Reliability  Failures so far");
        foreach (int hours in new[] { 250, 500, 1000, 2000 })
        {
            Console.WriteLine(
                $"{hours,5}  {unit.At(hours).Down,8:F6}  {unit.Reliability(hours),11:F6}  {unit.TotalOver(hours).Failures,15:F4}"
            );
        }

        Console.WriteLine($"\nMean time to first failure: {unit.MeanTimeToFailure():F4} h");
    }
}
