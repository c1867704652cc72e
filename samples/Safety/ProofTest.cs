namespace MarkovDsl.Samples;

public enum Channels
{
    [State(Initial = true)]
    BothOk,
    OneHidden,

    [State(Down = true)]
    BothHidden,
}

/// <summary>A one-out-of-two safety function in service, whose failures stay hidden.</summary>
[MarkovModel(States = typeof(Channels), Unit = TimeUnit.Hours)]
public partial record InService(double Rate = 2.5e-6, double CommonShare = 0.05)
{
    [Transition(Channels.BothOk, Channels.OneHidden)]
    double First => 2 * (1 - CommonShare) * Rate;

    [Transition(Channels.BothOk, Channels.BothHidden)]
    double CommonCause => CommonShare * Rate;

    [Transition(Channels.OneHidden, Channels.BothHidden)]
    double Second => Rate;
}

/// <summary>A test that finds hidden failures with some probability.</summary>
[MarkovModel(TimeDomain.Discrete, States = typeof(Channels))]
public partial record ProofTest(double Coverage)
{
    [Transition]
    (Channels, double)? Restore(Channels s) => s == Channels.BothOk ? null : (Channels.BothOk, Coverage);
}

static class ProofTestExample
{
    public static void Run()
    {
        Console.WriteLine("Coverage  PFDavg over ten years, tested yearly");
        foreach (double coverage in new[] { 1, 0.9, 0.6 })
        {
            var safety = Mission.Start(new InService().Build(), 8760).ThenJump(new ProofTest(coverage).Build());
            Console.WriteLine($"{coverage,8:F1}  {safety.MeanOver(87_600).Unavailability:0.0000e+0}");
        }
    }
}
