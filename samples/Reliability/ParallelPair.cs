namespace MarkovDsl.Samples;

/// <summary>Two unlike units in parallel, each with its own crew. One member gives the rate of two transitions.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial class ParallelPair
{
    public enum State
    {
        [State(Initial = true)]
        BothUp,
        SecondFailed,
        FirstFailed,

        [State(Down = true)]
        BothFailed,
    }

    [Transition(State.BothUp, State.FirstFailed), Transition(State.SecondFailed, State.BothFailed)]
    const double FirstFails = 0.001;

    [Transition(State.BothUp, State.SecondFailed), Transition(State.FirstFailed, State.BothFailed)]
    const double SecondFails = 0.002;

    [Transition(State.FirstFailed, State.BothUp), Transition(State.BothFailed, State.SecondFailed)]
    static TimeSpan FirstRepair => TimeSpan.FromHours(10);

    [Transition(State.SecondFailed, State.BothUp), Transition(State.BothFailed, State.FirstFailed)]
    static TimeSpan SecondRepair => TimeSpan.FromHours(20);
}

static class ParallelPairExample
{
    public static void Run()
    {
        var pair = new ParallelPair().Build();
        Console.WriteLine($"{pair.Generator}\n\nOver a year:\n{pair.TotalOver(TimeSpan.FromDays(365))}");
    }
}
