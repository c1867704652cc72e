namespace MarkovDsl.Samples;

/// <summary>Two sellers and two lines on hold, with 2 calls a minute of 20 seconds each.</summary>
[MarkovModel(Unit = TimeUnit.Minutes)]
public partial record TicketOffice(int Sellers = 2, int Lines = 4)
{
    [State]
    public readonly record struct State(int Callers);

    [Initial]
    static State Quiet => new(0);

    [Transition]
    (State, double) Call(State s) => (new(s.Callers + 1), s.Callers < Lines ? 2 : 0);

    [Transition]
    (State, double) HangUp(State s) => (new(s.Callers - 1), 3 * Math.Min(s.Callers, Sellers));

    [Reward]
    bool BusySignal(State s) => s.Callers == Lines;
}

static class TicketOfficeExample
{
    public static void Run()
    {
        var office = Queues.MMc(arrivalRate: 2, serviceRate: 3, servers: 2, capacity: 4);
        Console.WriteLine($"As a model:\n{new TicketOffice().Build().SteadyState()}");
        Console.WriteLine(
            $"\nAs a queue, in minutes:\n{office}\nAnswered within 15 seconds: {office.WaitWithin(0.25):P2}"
        );
    }
}
