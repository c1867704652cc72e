using MarkovDsl.Studies;

namespace MarkovDsl.Benchmarks;

/// <summary>Fits the heart-transplant data of R's msm with both programs, from the same start, with intervals.</summary>
internal static class VersusMsm
{
    public static void Run(string rscript)
    {
        Console.WriteLine(
            "| Covariate | Log-likelihood | msm's | Estimates differ by, in standard errors | Upper ends | "
                + "First run, s | Later runs, s | msm, s | Ratio |\n|---|---|---|---|---|---|---|---|---|"
        );
        Compare(rscript, []);
        Compare(rscript, ["sex"]);
        Compare(rscript, ["dage"]);
        Compare(rscript, ["age"]);
    }

    private static void Compare(string rscript, string[] covariate)
    {
        string path = Path.GetTempFileName();
        string script = Path.Combine(AppContext.BaseDirectory, "msm_fit.R");
        double[] theirs = Array.ConvertAll(
            Processes
                .Run(rscript, [script, path, .. covariate])
                .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
            Processes.Number
        );
        var visits = Histories.Read(path, subject: "PTNUM", time: "years", state: "state").EnteredExactly("Dead");
        File.Delete(path);

        var parameters =
            covariate.Length == 0 ? Transplant.Rates : [.. Transplant.Rates, m => m.OnsetEffect, m => m.DeathEffect];
        var time = Timing.Of(() => new Transplant().Fit(visits, parameters), out var fit);
        double estimates = Distance(estimate => estimate.Value, theirs.Skip(2));
        double ends = Distance(estimate => estimate.High, theirs.Skip(2 + parameters.Length));
        Console.WriteLine(
            $"| {covariate.FirstOrDefault("none")} | {fit.LogLikelihood:F6} | {theirs[1]:F6} | {estimates:G2} | {ends:G2} | "
                + $"{time.First:G2} | {time.Median:G2} | {theirs[0]:G3} | {theirs[0] / time.Median:F0} |"
        );

        double Distance(Func<ParameterEstimate, double> ours, IEnumerable<double> others) =>
            fit
                .Estimates.Zip(others, (estimate, other) => Math.Abs(ours(estimate) - other) / estimate.StandardError)
                .Max();
    }
}
