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
        Assert.All(
            new TicketOffice().Build().SteadyState(),
            pair => Near.Relative(pair.Value, office.Probability(pair.Key.Callers))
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
        Assert.All(
            new GasStation().Build().SteadyState(),
            pair => Near.Relative(pair.Value, station.Probability(pair.Key.Cars))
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
