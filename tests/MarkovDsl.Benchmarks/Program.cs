using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MarkovDsl.Benchmarks;

switch (args)
{
    case ["scipy", .. var python]:
        VersusSciPy.Run(python.FirstOrDefault() ?? "python3");
        break;
    case ["prism", var prism, var models]:
        VersusPrism.Run(VersusPrism.Tuned, prism, models);
        break;
    case ["prism-untuned", var prism, var models]:
        VersusPrism.Run(VersusPrism.Untuned, prism, models);
        break;
    case ["draws"]:
        DrawBenchmark.Run();
        break;
    case ["msm", .. var rscript]:
        VersusMsm.Run(rscript.FirstOrDefault() ?? "Rscript");
        break;
    case ["fit-scaling"]:
        FitScaling.Run();
        break;
    case ["stiff"]:
        StiffWorkloads.Run();
        break;
    case ["generator"]:
        await GeneratorCost.Run();
        break;
    case ["systems"]:
        SystemScale.Run();
        break;
    case ["systems", var system]:
        SystemScale.Measure(system);
        break;
    case ["scaling"]:
        Workloads.Scaling();
        break;
    case ["one", var workload, var size]:
        Workloads.Measure(workload, int.Parse(size, System.Globalization.CultureInfo.InvariantCulture));
        break;
    default:
        var job = Job.Default.WithWarmupCount(8).WithIterationCount(12).WithToolchain(InProcessEmitToolchain.Instance);
        BenchmarkSwitcher.FromAssembly(typeof(Workloads).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
        break;
}
