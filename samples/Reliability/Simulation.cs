namespace MarkovDsl.Samples;

static class SimulationExample
{
    public static void Run()
    {
        var simulator = new PowerPlant().Simulator(seed: 1);
        var path = simulator.Path(horizon: 5000);
        Console.WriteLine("  From      To  State     Entered by");
        foreach (var visit in path.Visits)
        {
            Console.WriteLine($"{visit.Start,6:F0}  {visit.End,6:F0}  {visit.State,-8}  {visit.Transition}");
        }

        Console.WriteLine($"\n{path}\n\n{simulator.Run(horizon: 20_000, runs: 10_000)}");
    }
}
