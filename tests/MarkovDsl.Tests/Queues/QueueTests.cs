using MarkovDsl.Samples;

namespace MarkovDsl.Tests;

public class QueueTests
{
    [Theory]
    [InlineData("10 servers, offered load 8.5", 10, 8.5)]
    [InlineData("5000 servers, offered load 4900.0", 5000, 4900)]
    public void Erlang_B_and_C(string name, int servers, double load)
    {
        var waiting = Queues.MMc(load, 1, servers);
        Near.Relative(
            Beyond.Value(name, "blocking with no waiting room (Erlang B)"),
            Queues.MMc(load, 1, servers, capacity: servers).BlockingProbability
        );
        foreach (
            var queue in new[]
            {
                waiting,
                Queues.MMc(load, 1, servers, int.MaxValue),
                Queues.BirthDeath(_ => load, n => Math.Min(n, servers), servers),
            }
        )
        {
            Near.Relative(Beyond.Value(name, "waiting with unlimited room (Erlang C)"), queue.WaitProbability);
            Near.Relative(Beyond.Value(name, "mean wait"), queue.MeanWait);
            Near.Relative(Beyond.Value(name, "mean number in system"), queue.MeanInSystem);
            Near.Relative(load / servers, queue.Utilization);
        }

        Near.Relative(1 - (waiting.WaitProbability * Math.Exp(-0.01 * (servers - load))), waiting.WaitWithin(0.01));
        Near.Relative(waiting.WaitWithin(0.01), Queues.MMc(load, 1, servers, 100_000).WaitWithin(0.01));
    }

    [Fact]
    public void Fifty_thousand_servers_agree_with_Erlangs_recursion() =>
        Near.Relative(
            Enumerable.Range(1, 50_000).Aggregate(1.0, (blocked, n) => 48_000 * blocked / (n + (48_000 * blocked))),
            Queues.MMc(48_000, 1, 50_000, 50_000).BlockingProbability
        );

    [Fact]
    public void The_ticket_office_counts_waits_for_admitted_calls()
    {
        var office = Queues.MMc(arrivalRate: 2, serviceRate: 3, servers: 2, capacity: 4);
        Assert.All(new TicketOffice().Build().SteadyState(), pair =>
            Near.Relative(pair.Value, office.Probability(pair.Key.Callers))
        );
        Near.Relative(2.0 / 161, office.BlockingProbability);
        Near.Relative(5.0 / 159, office.MeanWait);
        Near.Relative(24.0 / 159, office.WaitProbability);
        Near.Relative(1 - (108.0 / 161), office.Utilization);
        Near.Relative(1 - (Math.Exp(-3) * (18 + (6 * 4)) / 159), office.WaitWithin(0.5));
        Assert.Equal(0, office.Probability(5));
    }

    [Fact]
    public void The_gas_station_ends_at_its_first_zero_birth_rate()
    {
        var station = Queues.BirthDeath(birth: n => 20 * (1 - (n / 4.0)), death: n => 20, servers: 1);
        Assert.All(new GasStation().Build().SteadyState(), pair =>
            Near.Relative(pair.Value, station.Probability(pair.Key.Cars))
        );
        Near.Relative(384.0 / 71, 60 * station.MeanTimeInSystem);
        Near.Relative(1 - (station.Throughput / 20), station.BlockingProbability);
        Near.Relative(
            1 - (station.Throughput / 25),
            Queues.BirthDeath(n => 20 * (1 - (n / 4.0)), _ => 20, offeredRate: 25).BlockingProbability
        );
    }

    [Fact]
    public void Endless_tails_are_bounded()
    {
        Near.Relative(0.5 * Math.ScaleB(1, -900), Queues.MMc(1, 2).Probability(900));
        Near.Relative(0.9999 / (1 - 0.9999), Queues.BirthDeath(_ => 0.9999, _ => 1).MeanInSystem, 1e-10);
        Near.Relative(3000, Queues.BirthDeath(_ => 3000, n => n, servers: int.MaxValue).MeanInSystem);
        Func<int, double> one = _ => 1;
        Near.Relative(1, Queues.BirthDeath(one, one, capacity: 2).MeanInSystem);
        Assert.Equal(0, Queues.MMc(0, 1).MeanWait);
        Near.Relative((0.9 + 1.08 + 0.486) / 2.602, Queues.BirthDeath(n => 0.9 - (n * 0.3), _ => 1).MeanInSystem);
        Near.Relative(1e-200, Queues.MMc(1e-200, 1).MeanWait);
        Near.Relative(0.4, Queues.BirthDeath(one, n => n % 2 == 0 ? 0.5 : 4).Probability(0));
        double gap = Math.ScaleB(1, -30);
        Near.Relative(gap * Math.Exp(-1 - (gap / 2)), Queues.MMc(1 - gap, 1).Probability(1 << 30));
    }

    [Theory]
    [InlineData(0.999999)]
    [InlineData(1 - 1e-12)]
    public void A_queue_that_is_only_just_stable(double load)
    {
        var queue = Queues.BirthDeath(_ => load, _ => 1);
        Near.Relative(load / (1 - load), queue.MeanInSystem);
        Near.Relative((1 - load) * Math.Pow(load, 1e8), queue.Probability(100_000_000));
        Near.Relative(
            Queues.MMc(4 * load, 1, servers: 4).MeanWait,
            Queues.BirthDeath(_ => 4 * load, n => Math.Min(n, 4), servers: 4).MeanWait
        );
    }

    [Fact]
    public void Rates_that_alternate_or_change_far_out_near_a_load_of_one()
    {
        // Each pair of states has the ratio r, and the odd one twice the weight of the even one.
        const double R = 0.99998;
        Near.Relative(
            (2 * R / (1 - R)) + (2.0 / 3),
            Queues.BirthDeath(n => n % 2 == 0 ? 2 : R / 2, _ => 1).MeanInSystem,
            1e-11
        );
        Near.Relative(5e8, Queues.BirthDeath(n => n < 1_000_000_000 ? 1 : 0, _ => 1).MeanInSystem);
        Near.Relative(1.5e6, Queues.BirthDeath(n => n == 3_000_000 ? 0 : 1, _ => 1).MeanInSystem);
    }

    [Fact]
    public void A_vast_capacity_takes_no_memory()
    {
        var (even, overloaded) = (Queues.MMc(1, 1, capacity: 2_000_000_000), Queues.MMc(2, 1, capacity: int.MaxValue));
        Near.Relative(1e9, even.MeanInSystem);
        Near.Relative((1e6 + 1) / 2e9, even.WaitWithin(1e6));
        Near.Relative(0.5, overloaded.BlockingProbability);
        Near.Relative(int.MaxValue - 1.0, overloaded.MeanInSystem);
    }

    [Fact]
    public void Random_queues_with_steps_in_their_rates_agree_with_their_chains()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            var (servers, step, room) = (random.Next(1, 900), random.Next(1, 900), random.Next(900, 1500));
            var (before, after) = (0.99 + (0.02 * random.NextDouble()), 0.99 + (0.02 * random.NextDouble()));
            double Birth(int n) => n < step ? before : after;
            var queue = Queues.BirthDeath(Birth, _ => 1, servers, room, offeredRate: 2);
            var chain = Make.Rules(0, (n, moves) =>
            {
                moves.Add(n + 1, n < room ? Birth(n) : 0);
                moves.Add(n - 1, n > 0 ? 1 : 0);
            });
            var longRun = chain.Build().SteadyState();
            double admitted = longRun.Expect(n => n < room ? Birth(n) : 0);
            Near.Relative(longRun.Expect(n => Math.Max(0, n - servers)), queue.MeanInQueue, 1e-10);
            Near.Relative(longRun.Expect(n => (double)n), queue.MeanInSystem, 1e-10);
            Near.Relative(
                longRun.Expect(n => n >= servers && n < room ? Birth(n) : 0) / admitted,
                queue.WaitProbability,
                1e-10
            );
            Near.Relative(1 - (admitted / 2), queue.BlockingProbability, 1e-10);
            Assert.All([step, servers, 899, room], n => Near.Relative(longRun[n], queue.Probability(n), 1e-10));
        }
    }

    [Fact]
    public void Callers_who_give_up()
    {
        Near.Relative(
            0.1830926552563164,
            Queues.ErlangA(120, serviceRate: 1, servers: 100, abandonRate: 0.5).ServedWithin(0.25),
            1e-11
        );

        // Giving up as fast as one is served leaves a Poisson number in the system.
        Near.Relative(50_000, Queues.ErlangA(50_000, 1, 49_000, 1).MeanInSystem);
        Near.Relative(Queues.MMc(8, 1, 10).WaitWithin(0.3), Queues.ErlangA(8, 1, 10, 0).ServedWithin(0.3));
        Near.Relative(Queues.MMc(8, 1, 10).WaitWithin(0.3), Queues.ErlangA(8, 1, 10, 1e-14).ServedWithin(0.3));
        Near.Relative(Queues.MMc(8, 1, 10, 10).BlockingProbability, Queues.ErlangA(8, 1, 10, 1e14).AbandonProbability);
        Assert.Equal(
            (0, 1),
            (Queues.ErlangA(0, 1, 1, 1).AbandonProbability, Queues.ErlangA(0, 1, 1, 1).ServedWithin(0))
        );
        Says.Model(() => Queues.ErlangA(12, 1, 10, 0), "unstable");
    }

    [Theory]
    [InlineData(3, 4, 0.2, 0.5)]
    [InlineData(12, 4, 0.3, 2.5)]
    [InlineData(12, 4, 0.3, 0.01)]
    [InlineData(0.5, 1, 20, 0.02)]
    public void The_service_level_is_that_of_one_caller_followed_through_the_queue(
        double load,
        int servers,
        double giveUp,
        double t
    )
    {
        const int Served = -1,
            Gone = -2;
        var queue = Queues.ErlangA(load, 1, servers, giveUp);
        var caller = new ContinuousChainBuilder<int>().Initial(
            Served,
            Enumerable.Range(0, servers).Sum(queue.Probability)
        );
        for (int ahead = 0; ahead < 150; ahead++)
        {
            caller.Add(ahead, ahead - 1, servers + (ahead * giveUp)).Add(ahead, Gone, giveUp);
            caller.Initial(ahead, queue.Probability(servers + ahead));
        }

        var chain = caller.Build();
        Near.Relative(chain.At(t)[Served], queue.ServedWithin(t), 1e-11);
        Near.Relative(chain.Until(Gone).Probability, queue.AbandonProbability, 1e-11);
        Near.Relative(1 - queue.AbandonProbability, queue.ServedWithin(double.PositiveInfinity), 1e-11);
    }

    [Fact]
    public void An_unstable_queue_says_so_with_its_load()
    {
        Says.Model(() => Queues.MMc(5, 2, 2), "unstable", "1.25");
        Says.Model(() => Queues.MMc(0.3, 0.1, 3), "unstable");
        Says.Model(() => Queues.BirthDeath(_ => 3, _ => 2), "unstable", "1.5");
        Says.Model(() => Queues.BirthDeath(n => n < 2000 ? 1 : 3, _ => 2), "unstable");
        Says.Model(() => Queues.BirthDeath(n => 2.5 - n, _ => 1), "3 in the system", "-0.5");
    }
}
