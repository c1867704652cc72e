namespace MarkovDsl.Tests.Systems;

/// <summary>The chain of a random system with every copy told apart and no reduction, straight from the manual's rules.</summary>
internal sealed class EveryCopy(RandomSystem system)
{
    private readonly int[] sizes = [.. system.Models.Select(model => model.Size)];

    private IEnumerable<int> States => Enumerable.Range(0, sizes.Aggregate(1, (product, size) => product * size));

    public bool[] Up(int state) => [.. Decode(state).Select((own, copy) => !system.Models[copy].Down[own])];

    public ContinuousChain<int> Chain()
    {
        var builder = new ContinuousChainBuilder<int>()
            .States(States)
            .Down(state => !system.Works.Holds(Up(state)))
            .Reward("Reward", state => system.Reward.Holds(Up(state)));
        foreach (int state in States)
        {
            builder.Initial(
                state,
                Decode(state).Select((own, copy) => system.Models[copy].Start[own]).Aggregate((a, b) => a * b)
            );
            foreach (var member in system.Members)
            {
                AddMoves(builder, state, member);
            }
        }

        return builder.Build();
    }

    /// <summary>The tests of the odd or of the even ticks, as one step.</summary>
    public DiscreteChain<int> Tests(bool odd)
    {
        var builder = new DiscreteChainBuilder<int>().States(States).Initial(0);
        foreach (int state in States)
        {
            int[] next = Decode(state);
            foreach (var test in system.Tests.Where(test => odd ? test.AtOddTicks : test.AtEvenTicks))
            {
                Array.ForEach(test.Copies, copy => next[copy] = next[copy] == test.From ? test.To : next[copy]);
            }

            builder.Add(state, Encode(next), 1);
        }

        return builder.Build();
    }

    private void AddMoves(ContinuousChainBuilder<int> builder, int state, RandomMember member)
    {
        int[] own = Decode(state);
        var shape = system.Models[member.Copies[0]];
        for (int from = 0; from < shape.Size; from++)
        {
            int[] here = [.. member.Copies.Where(copy => own[copy] == from)];
            for (int to = 0; to < shape.Size && here.Length > 0; to++)
            {
                double shared = 0;
                if (!shape.Down[from] && shape.Down[to])
                {
                    shared =
                        system.Betas.GetValueOrDefault(member)
                        * member.Copies.Min(copy => system.Models[copy].Rates[from, to]);
                    double pace = here.Max(copy => Wear(state, member, copy, takesTurns: false));
                    builder.Add(
                        state,
                        Encode([.. own.Select((value, copy) => here.Contains(copy) ? to : value)]),
                        shared * pace
                    );
                }

                foreach (int copy in here)
                {
                    double factor = shape.Down[from] ? 1 : Wear(state, member, copy, takesTurns: true);
                    factor *= shape.Down[from] && !shape.Down[to] ? CrewShare(own, copy) : 1;
                    builder.Add(
                        state,
                        Encode([.. own.Select((value, other) => other == copy ? to : value)]),
                        (system.Models[copy].Rates[from, to] - shared) * factor,
                        from == 0 && to == shape.Size - 1 ? $"{member.Name}.Fail" : null
                    );
                }
            }
        }
    }

    private double Wear(int state, RandomMember member, int copy, bool takesTurns)
    {
        bool[] up = Up(state);
        double wear = system
            .Stresses.Where(stress => stress.Member == member && stress.When.Holds(up))
            .Aggregate(1.0, (product, stress) => product * stress.Factor);
        if (!system.Duties.TryGetValue(member, out var duty))
        {
            return wear;
        }

        int[] working = [.. member.Copies.Where(each => up[each])];
        double[] factors = [.. working.Select((_, place) => place < duty.Running ? 1 : duty.Dormancy)];
        if (member.IsList)
        {
            return wear * factors[Array.IndexOf(working, copy)];
        }

        return wear * (takesTurns ? factors.Average() : 1);
    }

    private double CrewShare(int[] own, int copy)
    {
        foreach (var (size, ranks) in system.Crews)
        {
            int free = size;
            foreach (int[] rank in ranks)
            {
                int waiting = rank.Count(each =>
                    system.Models[each].Down[own[each]] && system.Models[each].Rates[own[each], 0] > 0
                );
                if (rank.Contains(copy))
                {
                    return waiting == 0 ? 1 : Math.Min(1, (double)free / waiting);
                }

                free -= Math.Min(free, waiting);
            }
        }

        return 1;
    }

    private int[] Decode(int state)
    {
        var own = new int[sizes.Length];
        for (int copy = 0; copy < own.Length; copy++)
        {
            (state, own[copy]) = Math.DivRem(state, sizes[copy]);
        }

        return own;
    }

    private int Encode(int[] own) =>
        Enumerable.Range(0, own.Length).Reverse().Aggregate(0, (state, copy) => (state * sizes[copy]) + own[copy]);
}
