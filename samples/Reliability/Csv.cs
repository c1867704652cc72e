namespace MarkovDsl.Samples;

static class CsvExample
{
    public static void Run()
    {
        var pumps = ChainFile.ReadContinuous(Path.Combine(AppContext.BaseDirectory, "pumps.csv"));
        Console.WriteLine($"{pumps.Generator}\n\n{pumps.SteadyState()}");
    }
}
