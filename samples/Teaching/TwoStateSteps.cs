namespace MarkovDsl.Samples;

/// <summary>A unit that may fail, or recover, at each step. What is left of a row stays where it is.</summary>
[MarkovModel(TimeDomain.Discrete)]
public partial class TwoStateSteps
{
    public enum State
    {
        [State(Initial = true), Transition(Fail, Probability = 0.02)]
        Work,

        [State(Down = true), Transition(Work, Probability = 0.3)]
        Fail,
    }
}

static class TwoStateStepsExample
{
    public static void Run()
    {
        var unit = new TwoStateSteps().Build();
        Console.WriteLine($"{unit.Transitions}\n\n{unit.SteadyState()}\n\n{unit.Spectrum()}");
    }
}
