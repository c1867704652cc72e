namespace MarkovDsl.Samples;

/// <summary>
/// A server that walks a ring of stations, each of which holds at most one job. From the Quantitative Verification
/// Benchmark Set (Hartmanns, Klauck, Parker, Quatmann and Ruijters, 2019).
/// </summary>
[MarkovModel]
public partial record Polling(int Stations)
{
    [State]
    public readonly record struct State(int At, bool IsServing, int Full);

    [Initial]
    static State Empty => default;

    [Transition]
    void Arrive(State s, Moves<State> moves)
    {
        for (int station = 0; station < Stations; station++)
        {
            moves.Add(s with { Full = s.Full | (1 << station) }, IsFull(s, station) ? 0 : 1.0 / Stations);
        }
    }

    [Transition]
    (State, double)? Poll(State s) =>
        s.IsServing ? null : (IsFull(s, s.At) ? s with { IsServing = true } : s with { At = Next(s) }, 200);

    [Transition]
    (State, double)? Serve(State s) => s.IsServing ? (new(Next(s), false, s.Full & ~(1 << s.At)), 1) : null;

    [Reward]
    static bool Waiting(State s) => IsFull(s, 0) && !(s.At == 0 && s.IsServing);

    int Next(State s) => (s.At + 1) % Stations;

    static bool IsFull(State s, int station) => (s.Full >> station & 1) == 1;
}

static class PollingExample
{
    public static void Run()
    {
        var ring = new Polling(10).Build();
        Console.WriteLine(ring);
        Console.WriteLine($"The first station waits for {ring.SteadyState().Waiting:P4} of the time.");
    }
}
