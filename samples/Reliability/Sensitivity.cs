namespace MarkovDsl.Samples;

static class SensitivityExample
{
    public static void Run()
    {
        Console.WriteLine(
            $"Unavailability of the power plant:\n{new PowerPlant().Sensitivity(c => c.SteadyState().Unavailability)}"
        );
        Console.WriteLine(
            $"\nUnavailability of the two machines:\n{new FailureModes().Sensitivity(c => c.SteadyState().Unavailability)}"
        );
    }
}
