using MathNet.Numerics.LinearAlgebra;
using Named = MarkovDsl.Mission<string, MarkovDsl.MissionDistribution<string>, MarkovDsl.MissionTotals<string>>;

namespace MarkovDsl.Tests.Missions;

/// <summary>
/// A seeded mission whose phases differ in rates, down states and rewards, beside a second route to its figures that
/// shares no code with ours: dense matrices, one unit of time after another.
/// </summary>
internal sealed class RandomMission
{
    public const int Size = 4;

    private readonly bool isDiscrete;
    private readonly List<Part> phases = [];

    public RandomMission(int seed, bool isDiscrete)
    {
        this.isDiscrete = isDiscrete;
        var random = new Random(seed);
        Named? mission = null;
        for (int count = random.Next(1, 4); phases.Count < count;)
        {
            var phase = Draw(random) with { Duration = random.Next(1, 4) };
            var chain = Chain(phase, isDiscrete);
            mission = mission?.Then(chain, phase.Duration) ?? MarkovDsl.Mission.Start(chain, phase.Duration);
            for (int jumps = random.Next(3); phase.Jumps.Count < jumps;)
            {
                phase.Jumps.Add(Draw(random));
                mission = mission.ThenJump(Chain(phase.Jumps[^1], inSteps: true));
            }

            phases.Add(phase);
        }

        Mission = mission!;
    }

    public Named Mission { get; }

    /// <summary>The figures at times 0, 1, 2 and so on.</summary>
    public IEnumerable<Figures> Follow(double discountRate)
    {
        var mass = Vector<double>.Build.Dense(Size, state => state == 0 ? 1 : 0);
        var alive = mass.Clone();
        double cost = 0,
            downTime = 0,
            failures = 0,
            life = 0;
        int time = 0;
        yield return new(mass, 0, 1, 0, 0, 0, 0);
        while (true)
        {
            foreach (var (index, phase) in phases.Index())
            {
                var (step, occupancy) = UnitOfTime(phase.Rates, discountRate);
                var (stopped, stoppedOccupancy) = UnitOfTime(
                    Matrix<double>.Build.DenseOfDiagonalVector(phase.Up) * phase.Rates,
                    0
                );
                if (index == 0 && time > 0)
                {
                    failures += Weight() * (mass.PointwiseMultiply(phases[^1].Up) * phase.Down);
                }

                for (int unit = 1; unit <= phase.Duration; unit++)
                {
                    var spent = Weight() * (mass * occupancy);
                    cost += spent * (phase.Cost + phase.Earnings);
                    downTime += spent * phase.Down;
                    failures += spent.PointwiseMultiply(phase.Up) * (phase.Rates * phase.Down);
                    double survived = alive.Sum();
                    alive = alive.PointwiseMultiply(phase.Up);
                    life += isDiscrete ? survived : (alive * stoppedOccupancy) * phase.Up;
                    (mass, alive) = (mass * step, (alive * stopped).PointwiseMultiply(phase.Up));
                    time++;
                    var judge = phase;
                    if (unit == phase.Duration)
                    {
                        judge = phases[Math.Min(index + 1, phases.Count - 1)];
                        var wasUp = mass.PointwiseMultiply(phase.Up);
                        foreach (var jump in phase.Jumps)
                        {
                            cost += Weight() * (mass * jump.Earnings);
                            var matrix = Generator(jump.Rates) + Matrix<double>.Build.DenseIdentity(Size);
                            (mass, alive, wasUp) = (mass * matrix, alive * matrix, wasUp * matrix);
                        }

                        failures += Weight() * (wasUp * judge.Down);
                        alive = alive.PointwiseMultiply(judge.Up);
                    }

                    yield return new(mass, mass * judge.Down, alive.Sum(), cost, downTime, failures, life);
                }
            }
        }

        double Weight() => isDiscrete ? Math.Pow(1 + discountRate, -time) : Math.Exp(-discountRate * time);
    }

    private static Part Draw(Random random) =>
        new(
            Matrix<double>.Build.Dense(Size, Size, (from, to) => from == to ? 0 : 0.02 + (0.25 * random.NextDouble())),
            Vector<double>.Build.Dense(Size, state => state == Size - 1 || (state > 0 && random.Next(3) == 0) ? 1 : 0),
            Vector<double>.Build.Dense(Size, _ => random.Next(10)),
            Matrix<double>.Build.Dense(Size, Size, (from, to) => from == to ? 0 : random.Next(20))
        );

    private static MarkovProcess<string> Chain(Part part, bool inSteps)
    {
        var (continuous, discrete) = (new ContinuousChainBuilder<string>(), new DiscreteChainBuilder<string>());
        foreach (var (from, to, rate) in part.Rates.EnumerateIndexed().Where(entry => entry.Item3 > 0))
        {
            continuous.Add($"{from}", $"{to}", rate).Earning("Cost", part.Fees[from, to]);
            discrete.Add($"{from}", $"{to}", rate).Earning("Cost", part.Fees[from, to]);
        }

        return inSteps ? Labelled(discrete).Build() : Labelled(continuous).Build();

        T Labelled<T>(ChainBuilder<string, T> builder)
            where T : ChainBuilder<string, T> =>
            builder.Initial("0").Down(s => part.Down[s[0] - '0'] == 1).Reward("Cost", s => part.Cost[s[0] - '0']);
    }

    private static Matrix<double> Generator(Matrix<double> rates) =>
        rates - Matrix<double>.Build.DenseOfDiagonalVector(rates.RowSums());

    /// <summary>P(1) and the discounted time in each state up to 1, by the series of the exponential.</summary>
    private (Matrix<double> Step, Matrix<double> Occupancy) UnitOfTime(Matrix<double> rates, double discountRate)
    {
        var (identity, generator) = (Matrix<double>.Build.DenseIdentity(Size), Generator(rates));
        if (isDiscrete)
        {
            return (identity + generator, identity);
        }

        var (step, occupancy, term, discounted) = (identity, identity, identity, identity);
        for (int k = 1; k < 30; k++)
        {
            (term, discounted) = (term * generator / k, discounted * (generator - (discountRate * identity)) / (k + 1));
            (step, occupancy) = (step + term, occupancy + discounted);
        }

        return (step, occupancy);
    }

    public sealed record Figures(
        Vector<double> Mass,
        double Unavailability,
        double Reliability,
        double Cost,
        double DownTime,
        double Failures,
        double Life
    );

    private sealed record Part(Matrix<double> Rates, Vector<double> Down, Vector<double> Cost, Matrix<double> Fees)
    {
        public int Duration { get; init; }

        public List<Part> Jumps { get; } = [];

        public Vector<double> Up => 1 - Down;

        public Vector<double> Earnings => Rates.PointwiseMultiply(Fees).RowSums();
    }
}
