namespace MarkovDsl.Tests;

/// <summary>Seeded chains of any shape: reducible or not, with shared names, parallel moves and a spread start.</summary>
internal static class RandomChain
{
    /// <summary>The states are 0 to size - 1, and the last is down. Each rate lies between 10^-decades and 1.</summary>
    public static MarkovChain<int> Of(int seed, int size, double decades, bool isDiscrete)
    {
        var random = new Random(seed);
        double[] shared = [Rate(), Rate(), Rate()];
        var (rates, steps) = (new ContinuousChainBuilder<int>(), new DiscreteChainBuilder<int>());
        for (int from = 0; from < size; from++)
        {
            rates.Add(from, from, 0);
            steps.Add(from, from, 0);
        }

        for (int from = 0; from < size; from++)
        {
            for (int count = random.Next(8) == 0 ? 0 : random.Next(1, 4); count > 0; count--)
            {
                int to = (from + random.Next(1, size)) % size;
                int kind = random.Next(5);
                double rate = kind < 3 ? shared[kind] * (kind == 0 ? random.Next(1, 3) : 1) : Rate();
                string name = kind < 4 ? $"{"abcd"[kind]}" : null;
                rates.Add(from, to, rate, name);
                steps.Add(from, to, rate / 8, name);
            }
        }

        (int, double)[] start = seed % 3 == 0 ? [(0, 0.25), (1, 0.5), (size - 1, 0.25)] : [(0, 1)];
        return isDiscrete
            ? steps.Initial(0).Down(size - 1).Build().StartingWith(start)
            : rates.Initial(0).Down(size - 1).Build().StartingWith(start);

        double Rate() => Math.Pow(10, -decades * random.NextDouble());
    }

    public static MarkovChain<int> StartingIn(this MarkovChain<int> chain, int state) =>
        chain is DiscreteChain<int> steps ? steps.StartingIn(state) : ((ContinuousChain<int>)chain).StartingIn(state);
}
