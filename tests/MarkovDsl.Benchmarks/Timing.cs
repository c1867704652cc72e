using System.Diagnostics;

namespace MarkovDsl.Benchmarks;

/// <summary>The seconds that some work takes: the first time, and in the median of five more.</summary>
internal readonly record struct Timing(double First, double Median)
{
    public static Timing Of<T>(Func<T> work, out T result)
    {
        result = default;
        var seconds = new double[6];
        for (int i = 0; i < seconds.Length; i++)
        {
            var watch = Stopwatch.StartNew();
            result = work();
            seconds[i] = watch.Elapsed.TotalSeconds;
        }

        return new(seconds[0], Processes.Median(seconds.Skip(1)));
    }
}
