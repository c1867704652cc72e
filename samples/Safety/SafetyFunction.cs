using MarkovDsl.Systems;
using static MarkovDsl.Systems.SafetyChannel.State;

namespace MarkovDsl.Samples;

/// <summary>A trip that needs two of three sensors and one of two valves, each group with its own proof test.</summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record SafetyFunction(double SensorInterval = 8760, double ValveInterval = 4380)
{
    public const double SensorBeta = 0.02,
        ValveBeta = 0.1;

    [Component]
    public (SafetyChannel Channel, int) Sensors => (new(Undetected: 5e-7, Detected: 4e-6, Mttr: 8), 3);

    [Component]
    public (SafetyChannel Channel, int) Valves => (new(Undetected: 2e-6, Detected: 1e-6, Mttr: 24), 2);

    [Structure]
    Block Works(Parts p) => p.Sensors.AtLeast(2) & p.Valves.Any;

    [Coupling]
    Coupling SameTap(Parts p) => p.Sensors.CommonCause(SensorBeta);

    [Coupling]
    Coupling SameAir(Parts p) => p.Valves.CommonCause(ValveBeta);

    [Coupling]
    Coupling SensorTest(Parts p) => p.Sensors.Tested(SensorInterval, Hidden, InRepair);

    [Coupling]
    Coupling ValveTest(Parts p) => p.Valves.Tested(ValveInterval, Hidden, InRepair);
}

public static class SafetyFunctionExample
{
    /// <summary>
    /// The simplified equations of IEC 61508-6 for both groups, added up, with one beta for detected and undetected
    /// failures. The frequency counts detected failures too, as the model does, where the standard lets them trip the plant.
    /// </summary>
    public static (double Pfd, double Pfh) Simplified(SafetyFunction trip)
    {
        var sensors = Group(trip.Sensors.Channel, SafetyFunction.SensorBeta, trip.SensorInterval, orderedPairs: 6);
        var valves = Group(trip.Valves.Channel, SafetyFunction.ValveBeta, trip.ValveInterval, orderedPairs: 2);
        return (sensors.Pfd + valves.Pfd, sensors.Pfh + valves.Pfh);
    }

    public static void Run()
    {
        Console.WriteLine("Sensor test  Valve test  PFDavg     Simplified  PFH        Simplified  Band on low demand");
        foreach (int years in new[] { 1, 3, 10 })
        {
            var trip = new SafetyFunction(8760 * years, 4380 * years);
            var exact = trip.Build().SteadyState();
            var (pfd, pfh) = Simplified(trip);
            Console.WriteLine(
                $"{trip.SensorInterval,9} h  {trip.ValveInterval,8} h  {exact.Unavailability,-9:0.000e+0}  {pfd / exact.Unavailability - 1,-10:+0.0%;-0.0%}  "
                    + $"{exact.FailureFrequency,-9:0.000e+0}  {pfh / exact.FailureFrequency - 1,-10:+0.0%;-0.0%}  {Band(exact.Unavailability)}"
            );
        }
    }

    /// <summary>The band of PFDavg. A SIL also makes demands on the architecture and on how it was developed.</summary>
    static string Band(double pfd) =>
        pfd switch
        {
            < 1e-4 => "SIL 4",
            < 1e-3 => "SIL 3",
            < 1e-2 => "SIL 2",
            < 1e-1 => "SIL 1",
            _ => "none",
        };

    static (double Pfd, double Pfh) Group(SafetyChannel channel, double beta, double interval, int orderedPairs)
    {
        double dangerous = channel.Undetected + channel.Detected;
        double alone = (1 - beta) * dangerous;
        double channelDownTime = channel.Undetected / dangerous * interval / 2 + channel.Mttr;
        double groupDownTime = channel.Undetected / dangerous * interval / 3 + channel.Mttr;
        double doubleFailures = orderedPairs * alone * alone * channelDownTime;
        return (doubleFailures * groupDownTime + beta * dangerous * channelDownTime, doubleFailures + beta * dangerous);
    }
}
