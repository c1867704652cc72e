namespace MarkovDsl.Samples;

/// <summary>A unit with three modes, observed step by step. The example is ReliaSoft's, from "Markov Diagrams".</summary>
[MarkovModel(TimeDomain.Discrete)]
public partial class StandbyUnit
{
    public enum State
    {
        [Transition(Standby, Probability = 0.2), Transition(Offline, Probability = 0.05)]
        Operational,

        [State(Initial = true)]
        [Transition(Operational, Probability = 0.4), Transition(Offline, Probability = 0.01)]
        Standby,

        [State(Down = true)]
        [Transition(Operational, Probability = 0.15), Transition(Standby, Probability = 0.5)]
        Offline,
    }
}

static class StandbyUnitExample
{
    public static void Run()
    {
        Console.WriteLine("Step  Operational  Standby  Offline");
        foreach (var (step, at) in new StandbyUnit().Build().At(Enumerable.Range(0, 11)).Index())
        {
            Console.WriteLine($"{step,4}  {at.Operational,11:F3}  {at.Standby,7:F3}  {at.Offline,7:F3}");
        }
    }
}
