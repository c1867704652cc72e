namespace MarkovDsl.Tests.Varying;

/// <summary>Random chains with varying rates, each answered by two routes that share no solver.</summary>
public class VaryingPropertyTests
{
    private const double Promise = 1e-8;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Rates_that_jump_agree_with_one_constant_chain_after_another(int seed)
    {
        var random = new Random(seed);
        var graph = new Graph(random);
        double[] ends = [.. Enumerable.Range(0, 4).Select(_ => 10 * random.NextDouble()).Order(), double.MaxValue];
        double[][] rates = [.. ends.Select(_ => graph.Rates(random, decades: seed))];
        var chain = graph.Varying(move => t => rates[Array.FindIndex(ends, end => t < end)][move]);

        var (mass, alive) = (graph.Start, graph.Start);
        var (begin, downTime, life) = (0.0, 0.0, 0.0);
        for (int phase = 0; phase < 4; phase++)
        {
            var (constant, length) = (graph.Constant(rates[phase]), ends[phase] - begin);
            downTime += Math.Exp(-0.1 * begin) * constant.StartingWith(mass).TotalOver(length, 0.1).DownTime;
            life += constant.WithoutRepair().StartingWith(alive).TotalOver(length).UpTime;
            mass = constant.StartingWith(mass).At(length).ToDictionary();
            alive = constant.WithoutRepair().StartingWith(alive).At(length).ToDictionary();
            begin = ends[phase];
        }

        AssertAgrees(mass, chain.At(begin));
        Near.Relative(downTime, chain.TotalOver(begin, 0.1).DownTime, Promise);
        life += graph.Constant(rates[^1]).StartingWith(alive).MeanTimeToFailure();
        Near.Relative(life, chain.MeanTimeToFailure(), Promise);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_pace_that_all_rates_share_only_changes_the_clock(int seed)
    {
        var random = new Random(seed);
        var graph = new Graph(random);
        double[] rates = graph.Rates(random, decades: seed);
        double shape = 0.3 + (3 * random.NextDouble());
        var constant = graph.Constant(rates);
        var chain = graph.Varying(move => t => rates[move] * shape * Math.Pow(t, shape - 1));

        double[] times = [0.01, 0.7, 3, 20];
        foreach (var (time, found) in times.Zip(chain.At(times)))
        {
            AssertAgrees(constant.At(Math.Pow(time, shape)).ToDictionary(), found);
        }

        Near.Relative(constant.TotalOver(Math.Pow(3, shape)).Failures, chain.TotalOver(3).Failures, Promise);
        double median = constant.Until(graph.Down).Quantile(0.5);
        Near.Relative(Math.Pow(median, 1 / shape), chain.Until(graph.Down).Quantile(0.5), Promise);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Unlike_waves_agree_with_fine_explicit_steps_and_with_the_simulator(int seed)
    {
        var random = new Random(seed);
        var graph = new Graph(random);
        var waves = Array.ConvertAll(graph.Rates(random, decades: 1), rate =>
            Wave(rate, 1 + (5 * random.NextDouble()))
        );
        var chain = graph.Varying(move => waves[move]);

        var found = chain.At(4);
        double[] expected = RungeKutta(graph, waves, horizon: 4, steps: 4000);
        Assert.All(found, pair => Near.Absolute(expected[pair.Key], pair.Value, 1e-10));
        var runs = chain.Simulator(seed).Run(4, 5000);
        Simulated.Agrees(chain.Unreliability(4), runs.Unreliability, widest: 0.5);
        Simulated.Agrees(chain.TotalOver(4).UpTime, runs.TotalOver.UpTime);

        static Func<double, double> Wave(double mean, double frequency) => t => mean * (1 + Math.Sin(frequency * t));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_table_of_steps_whose_last_row_goes_on_agrees_with_constant_chains(int seed)
    {
        var random = new Random(seed);
        var graph = new Graph(random);
        double[][] table = [.. Enumerable.Range(0, 6).Select(_ => graph.Chances(random, decades: seed / 3.0))];
        var chain = graph.StepVarying(move => step => table[Math.Min(step, 5)][move]);

        var (alive, life) = (graph.Start, 0.0);
        for (int step = 0; step < 5; step++)
        {
            life += 1 - alive.GetValueOrDefault(graph.Down);
            alive = graph.Discrete(table[step]).WithoutRepair().StartingWith(alive).At(1).ToDictionary();
        }

        var rest = graph.Discrete(table[5]).StartingWith(alive);
        Near.Relative(rest.Unreliability(20), chain.Unreliability(25), Promise);
        Near.Relative(life + rest.MeanTimeToFailure(), chain.MeanTimeToFailure(), Promise);
    }

    private static void AssertAgrees(Dictionary<int, double> expected, Distribution<int> found)
    {
        foreach (var (state, mass) in expected.Where(pair => pair.Value > 1e-12))
        {
            Near.Relative(mass, found[state], Promise);
        }

        double error = expected.Sum(pair => Math.Abs(pair.Value - found[pair.Key]));
        Assert.InRange(found.Accuracy.Error, error, 1e-10);
    }

    /// <summary>The classical method of order 4.</summary>
    private static double[] RungeKutta(Graph graph, Func<double, double>[] rates, double horizon, int steps)
    {
        var mass = new double[graph.Down + 1];
        mass[0] = 1;
        double h = horizon / steps;
        for (int step = 0; step < steps; step++)
        {
            double[] first = Slope(step * h, mass, 0);
            double[] second = Slope((step + 0.5) * h, first, h / 2);
            double[] third = Slope((step + 0.5) * h, second, h / 2);
            double[] fourth = Slope((step + 1) * h, third, h);
            for (int i = 0; i < mass.Length; i++)
            {
                mass[i] += h / 6 * (first[i] + (2 * second[i]) + (2 * third[i]) + fourth[i]);
            }
        }

        return mass;

        double[] Slope(double time, double[] direction, double distance)
        {
            var slope = new double[mass.Length];
            foreach (var (move, (from, to)) in graph.Moves.Index())
            {
                double flow = (mass[from] + (distance * direction[from])) * rates[move](time);
                slope[from] -= flow;
                slope[to] += flow;
            }

            return slope;
        }
    }

    /// <summary>A ring of states with random chords. The first is the start and the last is down.</summary>
    private sealed class Graph
    {
        public Graph(Random random)
        {
            int size = random.Next(3, 7);
            var ring = Enumerable.Range(0, size).Select(state => (From: state, To: (state + 1) % size));
            var chords = Enumerable.Range(0, size).Select(_ => (From: random.Next(size), To: random.Next(size)));
            Moves = [.. ring.Union(chords).Where(move => move.From != move.To)];
            Down = size - 1;
        }

        public (int From, int To)[] Moves { get; }

        public int Down { get; }

        public Dictionary<int, double> Start { get; } = new() { [0] = 1 };

        public double[] Rates(Random random, double decades) =>
            Array.ConvertAll(Moves, _ => Math.Pow(10, decades * (random.NextDouble() - 0.5)));

        public double[] Chances(Random random, double decades) =>
            Array.ConvertAll(Moves, _ => Math.Pow(10, -decades * random.NextDouble()) / 6);

        public ContinuousChain<int> Constant(double[] rates) =>
            Add(new ContinuousChainBuilder<int>(), (b, from, to, move) => b.Add(from, to, rates[move])).Build();

        public DiscreteChain<int> Discrete(double[] chances) =>
            Add(new DiscreteChainBuilder<int>(), (b, from, to, move) => b.Add(from, to, chances[move])).Build();

        public TimeVaryingChain<int> Varying(Func<int, Func<double, double>> rateOf) =>
            Add(new TimeVaryingChainBuilder<int>(), (b, from, to, move) => b.Add(from, to, rateOf(move))).Build();

        public StepVaryingChain<int> StepVarying(Func<int, Func<long, double>> chanceOf) =>
            Add(new StepVaryingChainBuilder<int>(), (b, from, to, move) => b.Add(from, to, chanceOf(move))).Build();

        private TBuilder Add<TBuilder>(TBuilder builder, Action<TBuilder, int, int, int> add)
            where TBuilder : ChainBuilder<int, TBuilder>
        {
            foreach (var (move, (from, to)) in Moves.Index())
            {
                add(builder, from, to, move);
            }

            return builder.Initial(0).Down(Down);
        }
    }
}
