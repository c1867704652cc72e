using MarkovDsl.Systems;

namespace MarkovDsl.Tests.Systems;

/// <summary>One copy's chain as a plain matrix. State 0 is up.</summary>
internal sealed record RandomModel(double[,] Rates, bool[] Down, double[] Start)
{
    public int Size => Down.Length;

    public ContinuousChain<int> Build()
    {
        var builder = new ContinuousChainBuilder<int>().States(Enumerable.Range(0, Size)).Down(state => Down[state]);
        for (int from = 0; from < Size; from++)
        {
            builder.Initial(from, Start[from]);
            for (int to = 0; to < Size; to++)
            {
                builder.Add(from, to, Rates[from, to], from == 0 && to == Size - 1 ? "Fail" : null);
            }
        }

        return builder.Build();
    }
}

/// <summary>A block both as the library takes it, and as a plain test on which copies are up.</summary>
internal sealed record RandomBlock(Block Block, Func<bool[], bool> Holds);

/// <summary>A member, with the numbers of its copies.</summary>
internal sealed record RandomMember(string Name, PartGroup<int> Part, int[] Copies, bool IsList);

/// <summary>A seeded system, given to the library and written down copy by copy for <see cref="EveryCopy"/>.</summary>
internal sealed class RandomSystem
{
    /// <summary>Tests fall on multiples of this, and repeat after two.</summary>
    public const double Tick = 3;

    private readonly Random random;
    private readonly SystemBuilder builder = new();

    /// <param name="seed">Decides everything.</param>
    /// <param name="mostStates">The most states of the chain that tells every copy apart.</param>
    /// <param name="rarity">The factor on rates out of up states.</param>
    /// <param name="tested">Whether it has periodic tests.</param>
    public RandomSystem(int seed, int mostStates, double rarity, bool tested)
    {
        random = new(seed);
        while (Members.Count < 5 && Models.Aggregate(2, (states, model) => states * model.Size) <= mostStates)
        {
            AddMember(mostStates / Models.Aggregate(1, (states, model) => states * model.Size), rarity);
        }

        Works = Join(
            [.. Members.Select(Leaf), .. random.Next(3) == 0 ? [Leaf(Any())] : Array.Empty<RandomBlock>()],
            negates: seed % 5 == 0
        );
        Reward = Join([Leaf(Any()), Leaf(Any())], negates: true);
        Members.ForEach(AddCouplings);
        AddCrew();
        for (int i = 0; tested && i < 3; i++)
        {
            AddTest(Any());
        }

        System = builder.Structure(Works.Block).Reward("Reward", Reward.Block).Build();
    }

    public ComponentSystem System { get; }

    public List<RandomModel> Models { get; } = [];

    public List<RandomMember> Members { get; } = [];

    public RandomBlock Works { get; }

    public RandomBlock Reward { get; }

    public List<(RandomMember Member, double Factor, RandomBlock When)> Stresses { get; } = [];

    public Dictionary<RandomMember, (int Running, double Dormancy)> Duties { get; } = [];

    public Dictionary<RandomMember, double> Betas { get; } = [];

    public List<(int Size, int[][] Ranks)> Crews { get; } = [];

    public List<(int[] Copies, int From, int To, bool AtOddTicks, bool AtEvenTicks)> Tests { get; } = [];

    private RandomMember Any() => Members[random.Next(Members.Count)];

    private double Rate() => 0.2 + random.NextDouble();

    private void AddMember(int room, double rarity)
    {
        int size = room >= 3 && random.Next(3) == 0 ? 3 : 2;
        int count = Math.Min(random.Next(1, 4), (int)Math.Log(room + 0.5, size));
        bool[] down = size == 2 ? [false, true] : [false, random.Next(2) == 0, true];
        bool isList = random.Next(3) == 0;
        var first = Model(down, rarity);
        RandomModel[] models = [.. Enumerable.Range(0, count).Select(_ => isList ? Model(down, rarity) : first)];
        string name = $"M{Members.Count}";
        var part = isList
            ? builder.Add(name, models.Select(model => model.Build()))
            : builder.Add(name, first.Build(), count);
        Members.Add(new(name, part, [.. Enumerable.Range(Models.Count, count)], isList));
        Models.AddRange(models);
    }

    private RandomModel Model(bool[] down, double rarity)
    {
        int size = down.Length;
        var rates = new double[size, size];
        rates[0, size - 1] = rarity * Rate();
        rates[size - 1, 0] = Rate();
        if (size == 3)
        {
            rates[0, 1] = rarity * Rate();
            rates[1, 2] = Rate();
            rates[1, 0] = random.Next(2) * Rate();
        }

        double[] start = [1, .. new double[size - 1]];
        if (rarity > 0.1 && random.Next(6) == 0)
        {
            (start[0], start[1]) = (0.75, 0.25);
        }

        return new(rates, down, start);
    }

    private RandomBlock Leaf(RandomMember member)
    {
        if (member.Part is PartList<int> list && random.Next(2) == 0)
        {
            return Join(
                [.. member.Copies.Select((copy, i) => new RandomBlock(list[i], up => up[copy]))],
                negates: false
            );
        }

        int k = random.Next(1, member.Copies.Length + 1);
        return new(member.Part.AtLeast(k), up => member.Copies.Count(copy => up[copy]) >= k);
    }

    private RandomBlock Join(RandomBlock[] blocks, bool negates)
    {
        if (blocks.Length > 2 && random.Next(3) > 0)
        {
            return Join([Join(blocks[..2], negates), .. blocks[2..]], negates: false);
        }

        if (negates && random.Next(2) == 0)
        {
            var plain = blocks[0];
            blocks = [new(!plain.Block, up => !plain.Holds(up)), .. blocks[1..]];
        }

        int k = random.Next(2) == 0 ? blocks.Length : random.Next(1, blocks.Length + 1);
        return new(Block.AtLeast(k, blocks.Select(each => each.Block)), up =>
            blocks.Count(each => each.Holds(up)) >= k
        );
    }

    private void AddCouplings(RandomMember member)
    {
        if (random.Next(5) == 0)
        {
            Stresses.Add((member, random.Next(3) * 1.5, Join([Leaf(Any())], negates: true)));
            builder.Couple("Stress", member.Part.Stressed(Stresses[^1].Factor, Stresses[^1].When.Block));
        }

        if (random.Next(5) == 0)
        {
            Duties[member] = (random.Next(1, 3), random.Next(3) * 0.25);
            builder.Couple("Duty", member.Part.Running(Duties[member].Running, Duties[member].Dormancy));
        }

        if (random.Next(4) == 0)
        {
            Betas[member] = 0.3 * random.NextDouble();
            builder.Couple("Cause", member.Part.CommonCause(Betas[member]));
        }
    }

    private void AddCrew()
    {
        var served = Members.Where(_ => random.Next(3) == 0).OrderBy(_ => random.Next()).ToList();
        int size = random.Next(1, 3);
        bool hasRanks = random.Next(2) == 0;
        IParts[] parts = [.. served.Select(member => member.Part)];
        builder.Couple("Crew", hasRanks ? Coupling.PriorityCrew(size, parts) : Coupling.Crew(size, parts));
        Crews.Add(
            (
                size,
                hasRanks
                    ? [.. served.Select(member => member.Copies)]
                    :
                    [
                        [.. served.SelectMany(member => member.Copies)],
                    ]
            )
        );
    }

    private void AddTest(RandomMember member)
    {
        int size = Models[member.Copies[0]].Size;
        int from = random.Next(6) == 0 ? 0 : random.Next(1, size);
        int to = (from + random.Next(1, size)) % size;
        var (every, first) = new[] { (1, 1), (2, 1), (2, 2) }[random.Next(3)];
        builder.Couple("Test", member.Part.Tested(every * Tick, from, to, first * Tick));
        Tests.Add((member.Copies, from, to, AtOddTicks: first == 1, AtEvenTicks: every == first));
    }
}
