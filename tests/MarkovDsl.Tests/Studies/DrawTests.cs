using MarkovDsl.Studies;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Studied;

public class DrawTests
{
    private static readonly Uncertainty<Life, Life.Chain> Uncertain = new Life().Uncertain(
        m => m.Rate,
        new LogNormal(-2, 0.3)
    );

    [Fact]
    public void The_mean_life_of_a_lognormal_rate_is_lognormal()
    {
        var lives = Uncertain.Draw(20_000, seed: 1).Of(c => c.MeanTimeToFailure());
        var exact = new LogNormal(2, 0.3);
        Near.Relative(exact.Mean, lives.Mean, 0.01);
        Near.Relative(exact.StdDev, lives.StandardDeviation, 0.03);
        Near.Relative(exact.InverseCumulativeDistribution(0.025), lives.Low, 0.02);
        Near.Relative(exact.InverseCumulativeDistribution(0.975), lives.High, 0.02);
    }

    [Fact]
    public void A_seed_decides_the_draws_whatever_the_threads_the_count_or_the_other_parameters()
    {
        static IEnumerable<double> Lives(Draws<Life, Life.Chain> draws, int threads) =>
            draws.Of(c => c.MeanTimeToFailure(), new SolverOptions { MaxThreads = threads }).Values.Take(500);

        var alone = Lives(Uncertain.Draw(500, seed: 7), 1);
        Assert.Equal(alone, Lives(Uncertain.Uncertain(m => m.Effect, new Normal()).Draw(900, seed: 7), 4));
        Assert.Empty(alone.Intersect(Lives(Uncertain.Draw(500, seed: 8), 1)));
    }

    [Fact]
    public void Parameters_that_share_a_distribution_are_independent()
    {
        var shared = new Gamma(4, 2);
        var draws = new Life().Uncertain(m => m.Rate, shared).Uncertain(m => m.Effect, shared).Draw(10_000, seed: 1);
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            draws.Parameter(m => m.Rate).Values,
            draws.Parameter(m => m.Effect).Values
        );
        Near.Absolute(0, correlation, 0.04);
    }

    [Fact]
    public void The_first_invalid_draw_is_named_with_its_values()
    {
        var draws = new Life().Uncertain(m => m.Rate, new Normal(1, 0.4)).Draw(5000, seed: 1);
        int first = draws.Parameter(m => m.Rate).Values.ToList().FindIndex(rate => rate < 0);
        Says.Model(() => draws.Of(c => c.Reliability(1)), $"Draw {first} (Rate = -");
        Says.Model(() => Uncertain.Draw(5, seed: 1).Of(_ => double.NaN), "Draw 0 (Rate = ");
    }

    [Fact]
    public void A_Dirichlet_draws_a_row()
    {
        var counts = new Dirichlet([10, 30, 60]);
        var fork = new Fork([0, 0]);
        Assert.All([fork.Uncertain(m => m.Row, counts), fork.Uncertain([m => m.Left, m => m.Right], counts)], row =>
        {
            var ends = row.Draw(3000, seed: 1).Of(c => c.Until(Fork.State.A).Probability);
            Near.Relative(new Beta(10, 30).Mean, ends.Mean, 0.02);
            Near.Relative(new Beta(10, 30).StdDev, ends.StandardDeviation, 0.05);
        });
        Says.Error<ArgumentException>(() => fork.Uncertain(m => m.Row, new Dirichlet(1, 4)), "4 counts for 2");
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_stops_the_work()
    {
        using var source = new CancellationTokenSource();
        int solved = 0;
        var options = new SolverOptions { MaxThreads = 1, Progress = new Halfway(source) };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Uncertain.Draw(2000, seed: 1).Of(_ => ++solved, options, source.Token)
        );
        Assert.InRange(solved, 1000, 1100);
    }

    private sealed class Halfway(CancellationTokenSource source) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            if (value.Fraction >= 0.5)
            {
                source.Cancel();
            }
        }
    }
}
