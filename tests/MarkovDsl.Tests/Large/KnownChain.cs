using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary;

namespace MarkovDsl.Tests.Large;

/// <summary>A chain whose stationary distribution has a closed form.</summary>
/// <param name="Moves">The rates.</param>
/// <param name="Weights">In proportion to the stationary probabilities.</param>
internal sealed record KnownChain(RateMatrix Moves, ExtendedRange[] Weights)
{
    public int Size => Moves.Size;

    /// <summary>
    /// Births from n at birth(n) and deaths from n at death(n). The weights round at each step, so long chains need
    /// rates whose ratios are powers of two.
    /// </summary>
    public static KnownChain BirthDeath(int size, Func<int, double> birth, Func<int, double> death)
    {
        var weights = new ExtendedRange[size];
        weights[0] = 1;
        for (int n = 1; n < size; n++)
        {
            weights[n] = weights[n - 1] * ((ExtendedRange)birth(n - 1) / death(n));
        }

        return new(Matrix(size, (n, add) =>
            {
                add(n + 1, n + 1 < size ? birth(n) : 0);
                add(n - 1, n > 0 ? death(n) : 0);
            }), weights);
    }

    public static KnownChain Queue(int size, double arrival, double service) =>
        BirthDeath(size, _ => arrival, _ => service);

    /// <summary>Drifts to the nearer end by the given odds a step. The upper well holds about twice the lower's mass.</summary>
    public static KnownChain TwoWells(int size, double odds) =>
        BirthDeath(
            size,
            n => n < size / 2 ? 1 : odds,
            n =>
                n < size / 2 ? odds
                : n == size / 2 ? 0.5
                : 1
        );

    /// <summary>A one-way ring, which spends time in each state in inverse proportion to its rate.</summary>
    public static KnownChain Ring(int size, Func<int, double> rate, int step = 1) =>
        new(
            Matrix(size, (n, add) => add((n + step + size) % size, rate(n))),
            [.. Enumerable.Range(0, size).Select(n => (ExtendedRange)1 / rate(n))]
        );

    /// <summary>Parts that run independently. The first is the most significant in the numbering.</summary>
    public static KnownChain Product(params KnownChain[] parts) =>
        parts.Aggregate((a, b) => new(Matrix(a.Size * b.Size, (state, add) =>
                    {
                        var (i, j) = Math.DivRem(state, b.Size);
                        a.ForEachMove(i, (to, rate) => add((to * b.Size) + j, rate));
                        b.ForEachMove(j, (to, rate) => add((i * b.Size) + to, rate));
                    }), [.. a.Weights.SelectMany(x => b.Weights.Select(y => x * y))]));

    /// <summary>
    /// An irregular chain that is not reversible. Flow runs round random cycles, so it balances in every state, and
    /// each rate is a flow over its source's weight. Equal blocks of states are joined only by the coupling flow.
    /// </summary>
    public static KnownChain Random(
        int size,
        int cycles,
        double decades,
        int blocks = 1,
        double coupling = 1,
        int seed = 1
    )
    {
        var random = new Random(seed);
        var weights = Enumerable.Range(0, size).Select(_ => Math.Pow(10, -decades * random.NextDouble())).ToArray();
        var next = new int[cycles][];
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            next[cycle] = new int[size];
            foreach (int[] block in Enumerable.Range(0, size).Chunk(size / blocks))
            {
                random.Shuffle(block);
                for (int i = 0; i < block.Length; i++)
                {
                    next[cycle][block[i]] = block[(i + 1) % block.Length];
                }
            }
        }

        return new(Matrix(size, (state, add) =>
            {
                for (int cycle = 0; cycle < cycles; cycle++)
                {
                    add(next[cycle][state], (1 + cycle) / weights[state]);
                }

                add((state + (size / blocks)) % size, state % (size / blocks) == 0 ? coupling / weights[state] : 0);
            }), [.. weights.Select(weight => (ExtendedRange)weight)]);
    }

    /// <summary>Jobs going round a ring of single servers, whose product form is Gordon and Newell's (1967).</summary>
    public static KnownChain ClosedNetwork(int jobs, params double[] services)
    {
        IEnumerable<int[]> Spread(int left, int queues) =>
            queues == 1
                ?
                [
                    [left],
                ]
                : Enumerable
                    .Range(0, left + 1)
                    .SelectMany(n => Spread(left - n, queues - 1).Select(int[] (rest) => [n, .. rest]));
        long Key(int[] lengths) => lengths.Aggregate(0L, (key, n) => (key * (jobs + 1)) + n);
        var states = Spread(jobs, services.Length).ToArray();
        var keys = Array.ConvertAll(states, Key);
        var powers = Array.ConvertAll(services, service => Queue(jobs + 1, 1, service).Weights);
        return new(Matrix(states.Length, (state, add) =>
            {
                for (int queue = 0; queue < services.Length; queue++)
                {
                    int[] after = [.. states[state]];
                    after[(queue + 1) % services.Length]++;
                    add(
                        --after[queue] < 0 ? 0 : Array.BinarySearch(keys, Key(after)),
                        after[queue] < 0 ? 0 : services[queue]
                    );
                }
            }), [.. states.Select(lengths => lengths.Select((n, queue) => powers[queue][n]).Aggregate((x, y) => x * y))]);
    }

    public static RateMatrix Matrix(int size, Action<int, Action<int, double>> row)
    {
        var builder = new RateMatrixBuilder(size);
        Action<int, double> add = builder.Add;
        for (int state = 0; state < size; state++)
        {
            row(state, add);
            builder.EndRow();
        }

        return builder.Build();
    }

    /// <summary>The same chain with its states in a random order.</summary>
    public KnownChain Shuffled()
    {
        int[] old = [.. Enumerable.Range(0, Size)],
            renamed = new int[Size];
        new Random(2).Shuffle(old);
        for (int state = 0; state < Size; state++)
        {
            renamed[old[state]] = state;
        }

        return new(
            Matrix(Size, (state, add) => ForEachMove(old[state], (to, rate) => add(renamed[to], rate))),
            Array.ConvertAll(old, state => Weights[state])
        );
    }

    /// <summary>The figure that is the probability of one state.</summary>
    public PaletteVector<double> Indicator(Index state)
    {
        var weights = new double[Size];
        weights[state] = 1;
        return weights;
    }

    /// <summary>The true error of an answer: in the 1-norm, and relatively in each state.</summary>
    public (double Norm, double[] Relative) ErrorOf(StationaryVector answer)
    {
        var total = Total();
        var (norm, relative) = (0.0, new double[Size]);
        for (int state = 0; state < Size; state++)
        {
            var exact = Weights[state] / total;
            relative[state] = Math.Abs((double)(answer[state] / exact) - 1);
            norm += Math.Abs((double)answer[state] - (double)exact);
        }

        return (norm, relative);
    }

    public double ShareOf(int state) => (double)(Weights[state] / Total());

    private ExtendedRange Total()
    {
        long top = Weights.Max(weight => weight.Exponent);
        return new(Sum.Of(Array.ConvertAll(Weights, weight => (double)(weight / new ExtendedRange(1, top)))), top);
    }

    private void ForEachMove(int state, Action<int, double> move)
    {
        for (int k = Moves.RowStart[state]; k < Moves.RowStart[state + 1]; k++)
        {
            move(Moves.Columns[k], Moves.Rates[k]);
        }
    }
}
