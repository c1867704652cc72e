using MarkovDsl.Studies;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Studied;

public class StrategyTests
{
    [Fact]
    public void An_icer_passes_over_what_is_dominated_strictly_or_by_extension()
    {
        var choice = Compare(
            new Therapy().Strategies(
                ("Drug", m => m with { Risk = 0.08, Price = 3000 }),
                ("Harmful", m => m with { Risk = 0.2, Price = 2500 }),
                ("Weak", m => m with { Risk = 0.095, Price = 2000 }),
                ("Usual", m => m)
            )
        );
        Assert.Equal(["Usual", "Harmful", "Weak", "Drug"], choice.Select(strategy => strategy.Name));
        Assert.Equal(["Usual", "Drug"], choice.Frontier.Select(strategy => strategy.Name));
        Assert.Equal([false, false, true, false], choice.Select(strategy => strategy.IsDominatedByExtension));
        Near.Relative(((3000 / 0.11) - (1000 / 0.13)) / ((1 / 0.11) - (1 / 0.13)), choice["Drug"].Icer, 1e-11);
        Assert.Equal(("Usual", "Drug"), (choice.Best(13_999).Name, choice.Best(14_001).Name));
        Assert.Equal(0, choice.ValueOfInformation(20_000));
        Says.Model(() => choice["Harmful"].Icer, "dominated by Usual");
        Says.Model(() => choice["Usual"].Icer, "the cheapest");
    }

    [Fact]
    public void The_frontier_is_what_is_best_at_some_price()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            Therapy[] models =
            [
                .. Enumerable.Range(0, 7).Select(_ => new Therapy(random.NextDouble(), random.Next(1, 1000))),
            ];
            var choice = Compare(
                new Therapy().Strategies(models.Select((model, i) => ($"{i}", (Func<Therapy, Therapy>)(_ => model))))
            );

            // Net benefits are lines in the price, so the best changes only where two of them cross.
            var crossings =
                from a in choice
                from b in choice
                where a.Cost > b.Cost && a.Effect > b.Effect
                select (a.Cost - b.Cost) / (a.Effect - b.Effect);
            var best = crossings
                .Append(0)
                .Order()
                .Select(price => choice.MaxBy(strategy => strategy.NetBenefit(price + 1e-6)));
            Assert.Equal(best.Distinct(), choice.Frontier);
        }
    }

    [Fact]
    public void A_uniform_price_has_its_acceptability_and_value_of_information()
    {
        // The drug's added net benefit is (3000 - Price) times the years of life.
        const double Years = 1.03 / 0.11;
        const double Worth = 3000 * 0.13 / 0.02;
        var draws = new Therapy().Uncertain(m => m.Price, new ContinuousUniform(0, 4000)).Draw(10_000, seed: 1);
        var choice = Compare(
            draws.Strategies(("Usual", m => m with { Price = 0 }), ("Drug", m => m with { Risk = 0.08 }))
        );
        Near.Absolute(0.75, choice["Drug"].Acceptability(Worth), 0.015);
        Near.Relative(1, choice.Sum(strategy => strategy.Acceptability(Worth)));
        Near.Relative(0.25 * 500 * Years, choice.ValueOfInformation(Worth), 0.07);
    }

    [Fact]
    public void Strategies_see_the_same_draws_and_share_a_tie()
    {
        var draws = new Therapy().Uncertain(m => m.Risk, new Beta(10, 90)).Draw(50, seed: 1);
        var choice = Compare(draws.Strategies(("One", m => m), ("Other", m => m)));
        Assert.Equal(choice["One"].Costs.Values, choice["Other"].Costs.Values);
        Assert.Equal(0.5, choice["One"].Acceptability(5000));
        Says.Model(
            () => Compare(draws.Strategies(("Broken", m => m with { Risk = 2 }))),
            "Draw 0 (Risk = ",
            "'Broken'"
        );
    }

    [Fact]
    public void A_strategy_that_changes_a_class_in_place_touches_no_other()
    {
        var model = new Mutable();
        var choice = model.Strategies(("Half", Halve), ("Same", m => m)).Compare(_ => 0, c => c.MeanTimeToFailure());
        Assert.Equal((2, 1, 1), (choice["Half"].Effect, choice["Same"].Effect, model.Rate));

        static Mutable Halve(Mutable m)
        {
            m.Rate /= 2;
            return m;
        }
    }

    private static Comparison Compare(StrategySet<Therapy, Therapy.Chain> strategies) =>
        strategies.Compare(cost: c => c.Total(0.03).Cost, effect: c => c.Total(0.03).Alive);
}
