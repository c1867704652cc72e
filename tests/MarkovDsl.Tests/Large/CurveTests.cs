using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Large;

/// <summary>Many times in one pass.</summary>
public class CurveTests
{
    private static readonly ContinuousChain<int> Plant = Units([.. Enumerable.Repeat((1e-3, 0.3), 11)])
        .Down(2047)
        .Build();

    [Fact]
    public void Every_point_of_a_curve_keeps_its_tiny_figure()
    {
        foreach (var (at, t) in Plant.At(Enumerable.Range(0, 200)).Zip(Enumerable.Range(0, 200)))
        {
            double down = UnitDown(1e-3, 0.3, t);
            Near.Relative(Math.Pow(down, 11), at.Unavailability, at.Accuracy.Error + 1e-14);
            Near.Relative(Math.Pow(1 - down, 11), at[0], at.Accuracy.Error + 1e-14);
        }
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.3)]
    public void A_curve_keeps_a_figure_that_fades_fast(double failure)
    {
        // The few runs that survive have made few steps, so the far left of the Poisson weights decides.
        var chain = Units([(failure, 0), .. Enumerable.Repeat((0.02, 0.05), 9)]).Down(mask => mask % 2 == 1).Build();
        double[] times = [.. Enumerable.Range(1, 100).Select(k => 1000.0 + (5 * k))];
        foreach (var (at, t) in chain.At(times, Forced(SolverMethod.Uniformization)).Zip(times))
        {
            Near.Relative(Math.Exp(-failure * t), at.Availability, at.Accuracy.Error + 1e-13);
        }
    }

    [Fact]
    public void A_curve_follows_mass_that_moves_on()
    {
        var counter = Rules(0, (n, moves) => moves.Add(n + 1, n < 4999 ? 10 : 0)).Reward("Count", n => n).Build();
        double[] times = [.. Enumerable.Range(1, 40).Select(k => 7.5 * k)];
        Assert.All(counter.At(times).Zip(times), each =>
            Near.Relative(10 * each.Second, each.First.Rewards["Count"], 1e-10)
        );
    }

    [Theory]
    [InlineData(SolverMethod.Uniformization)]
    [InlineData(SolverMethod.Krylov)]
    public void A_curve_stops_when_it_is_cancelled(SolverMethod method)
    {
        using var source = new CancellationTokenSource();
        var options = new SolverOptions { Method = method, Progress = new Watcher(_ => source.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => Plant.At(Enumerable.Range(1, 200), options, source.Token));
    }

    [Fact]
    public void More_distributions_than_the_memory_holds_are_refused_beforehand()
    {
        var queue = Rules(0, (n, moves) => moves.Add(n + 1, n < 100_000 ? 1 : 0)).Build();
        var refusal = Assert.Throws<SolverException>(() => queue.At(Enumerable.Range(1, int.MaxValue)));
        Assert.Contains("distributions of 100,001 states", refusal.Message, StringComparison.Ordinal);
    }
}
