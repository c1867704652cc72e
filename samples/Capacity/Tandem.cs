namespace MarkovDsl.Samples;

/// <summary>
/// Two queues in a row, the first with a server that turns slow. From the Quantitative Verification Benchmark Set
/// (Hartmanns, Klauck, Parker, Quatmann and Ruijters, 2019).
/// </summary>
[MarkovModel]
public partial record Tandem(int Capacity)
{
    [State]
    public readonly record struct State(int First, bool IsSlow, int Second);

    [Initial]
    static State Empty => default;

    [Transition]
    (State, double) Arrive(State s) => (s with { First = s.First + 1 }, s.First < Capacity ? 4.0 * Capacity : 0);

    [Transition]
    static (State, double) TurnSlow(State s) => (s with { IsSlow = true }, s.First > 0 && !s.IsSlow ? 0.2 : 0);

    [Transition]
    static (State, double) Leave(State s) => (s with { Second = s.Second - 1 }, s.Second > 0 ? 4 : 0);

    [Transition]
    (State, double)? MoveOn(State s) =>
        s.First > 0 && s.Second < Capacity ? (new(s.First - 1, false, s.Second + 1), s.IsSlow ? 2 : 1.8) : null;

    [Reward]
    static int Customers(State s) => s.First + s.Second;
}

static class TandemExample
{
    public static void Run()
    {
        var queues = new Tandem(255).Build();
        Console.WriteLine(queues);
        Console.WriteLine($"Customers at time 2: {queues.At(2).Customers:F9}");
    }
}
