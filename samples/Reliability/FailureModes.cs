namespace MarkovDsl.Samples;

/// <summary>
/// Two machines and one crew. A failure is regular (R) or severe (S); a state names the one in repair and then the one
/// that waits. From Bricker, "Continuous-Time Markov Chains" (1997).
/// </summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record FailureModes(
    double Mtbf = 10,
    double SevereShare = 0.1,
    double RegularTime = 1,
    double SevereTime = 5
)
{
    public enum State
    {
        [State(Initial = true)]
        Idle,
        R,
        S,

        [State(Down = true)]
        RR,

        [State(Down = true)]
        RS,

        [State(Down = true)]
        SR,

        [State(Down = true)]
        SS,
    }

    [Transition(State.Idle, State.R)]
    double FirstRegular => 2 * Regular;

    [Transition(State.Idle, State.S)]
    double FirstSevere => 2 * Severe;

    [Transition(State.R, State.RR), Transition(State.S, State.SR)]
    double Regular => (1 - SevereShare) / Mtbf;

    [Transition(State.R, State.RS), Transition(State.S, State.SS)]
    double Severe => SevereShare / Mtbf;

    [Transition(State.R, State.Idle), Transition(State.RR, State.R), Transition(State.RS, State.S)]
    double RegularRepair => 1 / RegularTime;

    [Transition(State.S, State.Idle), Transition(State.SR, State.R), Transition(State.SS, State.S)]
    double SevereRepair => 1 / SevereTime;

    [Reward]
    static int Running(State s) =>
        s switch
        {
            State.Idle => 2,
            State.R or State.S => 1,
            _ => 0,
        };
}

static class FailureModesExample
{
    public static void Run() => Console.WriteLine(new FailureModes().Build().SteadyState());
}
