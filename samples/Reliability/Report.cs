using MarkovDsl.Reports;

namespace MarkovDsl.Samples;

static class ReportExample
{
    public static void Run()
    {
        new PowerPlant().Build().SaveReport("power-plant.html", horizon: 20_000);
        Console.WriteLine($"Wrote {Path.GetFullPath("power-plant.html")}");
    }
}
