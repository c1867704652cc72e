namespace MarkovDsl.Tests.Large;

/// <summary>A seeded random chain with rates over many decades, small enough for squaring to give every entry.</summary>
internal sealed class StiffChain
{
    private readonly Random random;
    private readonly List<(int From, int To, double Rate)> moves = [];

    public StiffChain(int seed)
    {
        random = new(seed);
        Size = (seed % 6) switch
        {
            0 => Irregular(),
            1 => CoupledUnits(),
            2 => NearlySplit(),
            3 => Wearing(),
            4 => Cycles(),
            _ => Queues(),
        };
        Horizon = Decades(3, 10) / Fastest;
    }

    public int Size { get; }

    /// <summary>From a thousand to ten thousand million of the fastest stays.</summary>
    public double Horizon { get; }

    public double Fastest => moves.GroupBy(move => move.From).Max(row => row.Sum(move => move.Rate));

    public ContinuousChain<int> Build()
    {
        var builder = new ContinuousChainBuilder<int>().Initial(0).Down(n => n == Size - 1);
        moves.ForEach(move => builder.Add(move.From, move.To, move.Rate));
        return builder.Reward("Middle", n => n == Size / 2 ? 1 : 0).Build();
    }

    private double Decades(double low, double high) => Math.Pow(10, low + ((high - low) * random.NextDouble()));

    private int Irregular()
    {
        const int States = 120;
        for (int n = 0; n < States; n++)
        {
            moves.Add((n, (n + 1) % States, Decades(-8, 0)));
            for (int k = 0; k < 3; k++)
            {
                moves.Add((n, (n + random.Next(1, States)) % States, Decades(-8, 0)));
            }
        }

        return States;
    }

    /// <summary>Units that fail faster, and are repaired more slowly, the more of them are down.</summary>
    private int CoupledUnits()
    {
        for (int bit = 1; bit < 128; bit *= 2)
        {
            double repair = Decades(-6, 2);
            double failure = repair * Decades(-5, 0);
            for (int n = 0; n < 128; n++)
            {
                int down = int.PopCount(n);
                moves.Add((n, n ^ bit, (n & bit) == 0 ? failure * (1 + down) : repair / down));
            }
        }

        return 128;
    }

    private int NearlySplit()
    {
        const int Part = 20;
        const int States = 6 * Part;
        for (int n = 0; n < States; n++)
        {
            int first = n / Part * Part;
            moves.Add((n, first + ((n + 1) % Part), Decades(-1, 0)));
            moves.Add((n, first + ((n + random.Next(1, Part)) % Part), Decades(-1, 0)));
            if (n % 7 == 0)
            {
                moves.Add((n, (n + (Part * random.Next(1, 6))) % States, Decades(-13, -6)));
            }
        }

        return States;
    }

    /// <summary>Stages of wear that are never undone, with fast changes within each, and an end.</summary>
    private int Wearing()
    {
        const int Modes = 8;
        const int Last = 14 * Modes;
        double wear = Decades(-8, -5);
        for (int n = 0; n < Last; n++)
        {
            int first = n / Modes * Modes;
            moves.Add((n, first + ((n + 1) % Modes), Decades(-3, 0)));
            moves.Add((n, first + ((n + Modes - 1) % Modes), Decades(-3, 0)));
            moves.Add((n, Math.Min(n + Modes, Last), wear * Decades(-1, 1)));
        }

        return Last + 1;
    }

    /// <summary>Two rings of stages, a fast one and a slow one, whose eigenvalues are complex.</summary>
    private int Cycles()
    {
        const int Fast = 12;
        const int Slow = 10;
        double slow = Decades(-7, -2);
        for (int n = 0; n < Fast * Slow; n++)
        {
            moves.Add((n, (n / Fast * Fast) + ((n + 1) % Fast), Decades(-0.2, 0)));
            moves.Add((n, (n + Fast) % (Fast * Slow), slow * Decades(-0.2, 0)));
        }

        return Fast * Slow;
    }

    /// <summary>A queue whose server breaks down and is replaced, both seldom.</summary>
    private int Queues()
    {
        const int Room = 40;
        double load = Decades(-1, 0);
        double[] ageing = [Decades(-9, -4), Decades(-9, -4), Decades(-6, -2)];
        for (int n = 0; n < 3 * Room; n++)
        {
            var (mode, jobs) = Math.DivRem(n, Room);
            moves.Add((n, (n + Room) % (3 * Room), ageing[mode]));
            if (jobs + 1 < Room)
            {
                moves.Add((n, n + 1, load));
                moves.Add((n + 1, n, 1 + (0.2 * mode)));
            }
        }

        return 3 * Room;
    }
}
