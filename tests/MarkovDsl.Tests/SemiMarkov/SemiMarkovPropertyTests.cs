using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.SemiMarkov;

/// <summary>Seeded processes, each asked by two routes that share no method.</summary>
public class SemiMarkovPropertyTests
{
    private const int Size = 3;

    [Fact]
    public void Erlang_stays_agree_with_the_chain_of_their_stages()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 8; trial++)
        {
            var (held, staged) = (
                new SemiMarkovChainBuilder<int>().Initial(0),
                new ContinuousChainBuilder<int>().Initial(0)
            );
            for (int state = 0; state < Size; state++)
            {
                // A state's stages are numbered from ten times its own number. A plain rate races the stay.
                var (stages, rate, aside) = (random.Next(1, 6), Math.Exp(4 * random.NextDouble()), random.NextDouble());
                var (next, other) = ((state + 1) % Size, (state + 2) % Size);
                held.Add(state, next, new Erlang(stages, rate)).Add(state, other, aside);
                for (int stage = 10 * state; stage < (10 * state) + stages; stage++)
                {
                    staged.Add(stage, stage == (10 * state) + stages - 1 ? 10 * next : stage + 1, rate);
                    staged.Add(stage, 10 * other, aside);
                }
            }

            var (process, chain) = (held.Down(2).Build(), staged.Down(stage => stage >= 20).Build());
            double t = 0.1 + (10 * random.NextDouble());
            var at = process.At(t);
            double error = Enumerable
                .Range(0, Size)
                .Sum(state => Math.Abs(at[state] - chain.At(t).Expect(stage => stage / 10 == state)));
            Assert.InRange(at.Accuracy.Error, error, 1.01e-6);
            Near.Absolute(chain.TotalOver(t, 0.1).Failures, process.TotalOver(t, 0.1).Failures, 1e-5);
            Near.Relative(chain.SteadyState().Unavailability, process.SteadyState().Unavailability, 1e-9);
            Near.Relative(chain.Until(20).Variance, process.Until(2).Variance, 1e-9);
            Near.Absolute(0.5, chain.Unreliability(process.Until(2).Quantile(0.5)), 1e-6);
        }
    }

    [Fact]
    public void Stays_of_any_family_agree_with_the_simulator()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 10; trial++)
        {
            var builder = new SemiMarkovChainBuilder<int>().Initial(0).Down(2);
            for (int state = 0; state < Size; state++)
            {
                builder.Add(state, (state + 1) % Size, Stay(random.Next(6))).Earning("Cost", 1 + state);
                builder.Add(state, random.Next(Size), Stay(random.Next(5))).Earning("Cost", 5);
            }

            var process = builder.Build();
            var (totals, runs) = (process.TotalOver(12), process.Simulator(trial).Run(12, 10_000));
            Simulated.Agrees(totals.UpTime, runs.TotalOver.UpTime, what: $"trial {trial}:");
            Simulated.Agrees(totals.Rewards["Cost"], runs.TotalOver.Rewards["Cost"], what: $"trial {trial}:");
            Simulated.Agrees(process.At(12).Availability, runs.At.Availability, 0.2, $"trial {trial}:");
            var unrepaired = process.WithoutRepair();
            Simulated.Agrees(
                unrepaired.TotalOver(12).Rewards["Cost"],
                unrepaired.Simulator(trial).Run(12, 10_000).TotalOver.Rewards["Cost"]
            );
        }

        IContinuousDistribution Stay(int family)
        {
            double scale = 1 + (2 * random.NextDouble());
            return family switch
            {
                0 => new Weibull(0.7 + (2 * random.NextDouble()), scale),
                1 => new LogNormal(Math.Log(scale), 0.2 + random.NextDouble()),
                2 => new Gamma(0.7 + (2 * random.NextDouble()), 1 / scale),
                3 => new Pareto(1, 1.5),
                4 => new ContinuousUniform(0.5, Math.Ceiling(2 * scale)),
                _ => new FixedTime(Math.Ceiling(scale)),
            };
        }
    }

    [Fact]
    public void The_median_life_under_age_replacement()
    {
        // With replacement at 600, each period takes 604 and has the same cumulative hazard.
        var life = new Weibull(2.5, 1000);
        var process = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, life)
            .Add(0, 2, new FixedTime(600))
            .Add(2, 0, new FixedTime(4));
        double hazard = Math.Pow(0.6, 2.5);
        double median = (2 * 604) + (1000 * Math.Pow(Math.Log(2) - (2 * hazard), 0.4));
        Near.Relative(median, process.Initial(0).Build().Until(1).Quantile(0.5), 1e-6);
    }
}
