using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Cohorts;

public partial class UnboundedTests
{
    [Fact]
    public void A_queue_with_no_cap_has_its_transient_and_its_limit()
    {
        var queue = new OpenQueue(0.8).Build();
        Near.Relative(2.0302815635789817, queue.At(10).Length, 1e-10);
        var late = queue.At(1e5);
        Near.Relative(4, late.Length, 1e-10);
        Near.Relative(0.2, late[new(0)], 1e-10);
        Near.Relative(0.8 * 1.8 / 0.04, late.Expect(s => (double)s.Jobs * s.Jobs), 1e-10);
        Near.Relative(0.8, late.Flows.Leave, 1e-10);
        Assert.InRange(late.Accuracy.Error, 1e-18, 1e-10);
        Assert.Equal(0, late[new(1_000_000)]);
    }

    [Fact]
    public void A_counter_has_the_totals_of_a_Poisson_process()
    {
        var counter = new OpenQueue(3, Service: 0).Build();
        Near.Relative(3 * 400, counter.At(400).Length, 1e-10);
        Near.Relative(3 * 50, counter.TotalOver(10).Length, 1e-10);
        Near.Relative(15, counter.MeanOver(10).Length, 1e-10);
        Near.Relative(7 * 3 * (1 - Math.Exp(-1)) / 0.1, counter.TotalOver(10, 0.1).Fees, 1e-10);
        Assert.Equal([6, 0, 3], counter.At([2, 0, 1]).Select(at => Math.Round(at.Length, 10)));
    }

    [Fact]
    public void A_rare_figure_is_explored_for_when_it_is_read()
    {
        var counter = new OpenQueue(1, Service: 0, Full: 100).Build();
        double tail = Enumerable.Range(100, 30).Sum(k => Poisson.PMF(2, k));
        Near.Relative(tail, counter.At(2).Unavailability, 1e-10);
        Near.Relative(tail, counter.Unreliability(2), 1e-10);
        Near.Relative(Poisson.CDF(90, 99), counter.Reliability(90), 1e-10);
        Near.Relative(100, counter.MeanTimeToFailure());
    }

    [Fact]
    public void A_passage_explores_only_up_to_its_target()
    {
        var passage = new OpenQueue(0.8).Build().Until(s => s.Jobs == 10);
        Near.Relative(Enumerable.Range(1, 10).Sum(k => (Math.Pow(1.25, k) - 1) / 0.2), passage.Mean);
        Assert.Equal(1, passage.Probability);
        Near.Relative(1, passage.Ends[new(10)]);
        Near.Relative(0.5, passage.Within(passage.Quantile(0.5)), 1e-9);
    }

    [Fact]
    public void A_busy_period_has_its_moments()
    {
        var busy = new OpenQueue(0.9).Build().StartingIn(new(1)).Until(new OpenQueue.State(0));
        Near.Relative(10, busy.Mean, 1e-10);
        Near.Relative(1.9 / 1e-3, busy.Variance, 1e-10);
        Near.Relative(10, busy.MeanIfReached, 1e-10);
        Near.Relative(100, busy.Totals.Length, 1e-10);
        Near.Relative(10, busy.Totals.Flows.Leave, 1e-10);
        Assert.Equal(1, busy.Probability);
        Assert.InRange(busy.Accuracy.Error, 0, 1e-10);
    }

    [Fact]
    public void What_cannot_be_bounded_is_refused_with_its_field()
    {
        var small = new SolverOptions { MaxStates = 3000 };
        var overloaded = new OpenQueue(1.25).Build(small).StartingIn(new(1));
        Says.Error<SolverException>(() => overloaded.Until(s => s.Jobs == 0).Mean, "mean time", "field Jobs");
        Near.Relative(0.8, overloaded.Until(s => s.Jobs == 0, avoiding: s => s.Jobs > 500).Probability, 1e-12);
        Says.Error<SolverException>(() => new Births(2).Build().At(1), "explodes", "field Size");
        Says.Error<SolverException>(() => new Births(1).Build().At(1).Expect(s => Math.Pow(2, s.Size)), "field Size");
    }

    [Fact]
    public void Linear_growth_is_no_explosion() => Near.Relative(Math.Exp(3), new Births(1).Build().At(3).Count, 1e-10);

    [Fact]
    public void A_walk_in_the_plane_spreads_by_one_each_step()
    {
        var walk = new Plane().Build();
        Near.Relative(30, walk.At(30).Square, 1e-10);
        Near.Absolute(0, walk.At(30).East, 1e-12);
        Near.Relative(50, walk.TotalOver(10, 0, CycleCounting.Simpson).Square, 1e-10);
        Near.Relative(2 + 6, walk.TotalWeighted([5, 2, 3]).Square, 1e-10);
        Near.Relative(0.25, walk.At(2).By(s => s.X == 0 && s.Y == 0)[true]);
    }

    [MarkovModel(Unbounded = true, Unit = TimeUnit.Hours)]
    internal sealed partial record OpenQueue(double Load, double Service = 1, int Full = 20)
    {
        [State] public readonly record struct State(int Jobs);

        [Initial] static State Empty => new(0);

        [Transition] (State, double) Arrive(State s) => (new(s.Jobs + 1), Load);

        [Transition] (State, double) Leave(State s) => (new(s.Jobs - 1), s.Jobs > 0 ? Service : 0);

        [Reward] static int Length(State s) => s.Jobs;

        [Reward] static double Fees(State from, State to) => to.Jobs > from.Jobs ? 7 : 0;

        [Down] bool IsFull(State s) => s.Jobs >= Full;
    }

    [MarkovModel(Unbounded = true)]
    internal sealed partial record Births(double Power)
    {
        [State] public readonly record struct State(int Size);

        [Initial] static State One => new(1);

        [Transition] (State, double) Birth(State s) => (new(s.Size + 1), Math.Pow(s.Size, Power));

        [Reward] static int Count(State s) => s.Size;
    }

    [MarkovModel(TimeDomain.Discrete, Unbounded = true)]
    internal sealed partial record Plane
    {
        [State] public readonly record struct State(int X, int Y);

        [Initial] static State Origin => new(0, 0);

        [Transition]
        static void Step(State s, Moves<State> moves)
        {
            foreach (int by in new[] { -1, 1 })
            {
                moves.Add(s with { X = s.X + by }, 0.25);
                moves.Add(s with { Y = s.Y + by }, 0.25);
            }
        }

        [Reward] static int Square(State s) => (s.X * s.X) + (s.Y * s.Y);

        [Reward] static int East(State s) => s.X;
    }
}
