namespace MarkovDsl.Samples;

/// <summary>
/// A controller that reads three sensors and drives two actuators, through an input and an output processor, once a
/// minute. Reboots take seconds and parts last months, so it is stiff. The system is that of Muppala, Ciardo and
/// Trivedi (1994), as Kwiatkowska, Norman and Parker (2004) modelled it for PRISM.
/// </summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record Embedded(int MostSkipped = 2)
{
    const double Year = 8760,
        Month = 720,
        Day = 24,
        Minute = 1.0 / 60;

    public enum Health
    {
        Failed,
        Rebooting,
        Ok,
    }

    [State]
    public readonly record struct State(
        int Sensors,
        int Actuators,
        Health Input,
        Health Output,
        bool Main,
        int Skipped,
        bool Computed,
        bool DataWaits,
        bool OrderWaits
    );

    [Initial]
    static State New => new(3, 2, Health.Ok, Health.Ok, true, 0, true, true, false);

    [Transition]
    static void Fail(State s, Moves<State> moves)
    {
        moves.Add(s with { Sensors = s.Sensors - 1 }, s.Sensors > 1 ? s.Sensors / Month : 0);
        moves.Add(s with { Actuators = s.Actuators - 1 }, s.Actuators / (2 * Month));
        moves.Add(s with { Main = false }, s.Main ? 1 / Year : 0);
        if (s.Sensors >= 2)
        {
            moves.Add(s with { Input = Health.Failed }, s.Input != Health.Failed ? 1 / Year : 0);
            moves.Add(s with { Input = Health.Rebooting }, s.Input == Health.Ok ? 1 / Day : 0);
        }

        if (s.Actuators >= 1)
        {
            moves.Add(s with { Output = Health.Failed }, s.Output != Health.Failed ? 1 / Year : 0);
            moves.Add(s with { Output = Health.Rebooting }, s.Output == Health.Ok ? 1 / Day : 0);
        }
    }

    [Transition]
    static (State, double) RebootInput(State s) =>
        (
            s with
            {
                Input = Health.Ok,
                Computed = s.Computed || (s.Main && !s.OrderWaits),
                DataWaits = true,
                OrderWaits = !CanWrite(s) && (s.OrderWaits || s.Main),
            },
            s.Input == Health.Rebooting && s.Sensors >= 2 ? 2 / Minute : 0
        );

    [Transition]
    static (State, double) RebootOutput(State s) =>
        (
            s with
            {
                Output = Health.Ok,
                Computed = s.Computed || (s.Main && s.DataWaits),
                DataWaits = CanRead(s) || (s.DataWaits && !s.Main),
                OrderWaits = false,
            },
            s.Output == Health.Rebooting && s.Actuators >= 1 ? 2 / Minute : 0
        );

    [Transition]
    (State, double) EndCycle(State s) =>
        (
            s with
            {
                Skipped = s.Computed ? 0 : Math.Min(s.Skipped + 1, MostSkipped + 1),
                Computed = s.Main && s.DataWaits && !s.OrderWaits,
                DataWaits = CanRead(s) || (s.DataWaits && (s.OrderWaits || !s.Main)),
                OrderWaits = !CanWrite(s) && (s.OrderWaits || (s.Main && s.DataWaits)),
            },
            1 / Minute
        );

    [Down]
    bool ShutDown(State s) =>
        !s.Main
        || s.Skipped > MostSkipped
        || (s.Input == Health.Ok && s.Sensors < 2)
        || (s.Output == Health.Ok && s.Actuators < 1);

    [Reward]
    bool InDanger(State s) => !ShutDown(s) && (s.Input == Health.Rebooting || s.Output == Health.Rebooting);

    static bool CanRead(State s) => s.Input == Health.Ok && s.Sensors >= 2;

    static bool CanWrite(State s) => s.Output == Health.Ok && s.Actuators >= 1;
}

static class EmbeddedExample
{
    public static void Run()
    {
        var controller = new Embedded().Build();
        Console.WriteLine(controller);
        Console.WriteLine($"It shuts down within 12 hours with probability {controller.Unreliability(12):P4}.");
        var year = controller.TotalOver(8760);
        Console.WriteLine(
            $"In its first year it is up for {year.UpTime:F1} hours, {year.InDanger:F3} of them in danger."
        );
    }
}
