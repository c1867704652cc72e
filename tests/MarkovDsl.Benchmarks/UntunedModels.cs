namespace MarkovDsl.Benchmarks;

/// <summary>
/// The flexible manufacturing system of Ciardo and Trivedi (1993), with the rates that PRISM's example has. Three kinds
/// of part circulate, and some of the first two kinds are assembled into a fourth.
/// </summary>
[MarkovModel]
internal sealed partial record Factory(int PartsOfAKind)
{
    private const double Shipping = 1.0 / 60;

    /// <summary>The parts of one kind: raw, at their machine, waiting for a partner, and waiting to be shipped.</summary>
    public readonly record struct Line(int Raw, int AtMachine, int Unpaired, int Finished);

    [State]
    public readonly record struct State(Line A, Line B, Line C, Line Pairs);

    [Initial]
    State AllRaw => new(Fresh, Fresh, Fresh, default);

    Line Fresh => new(PartsOfAKind, 0, 0, 0);

    [Transition]
    void Load(State s, Moves<State> moves)
    {
        moves.Add(s with { A = Loaded(s.A) }, LoadingRate(s, s.A));
        moves.Add(s with { B = Loaded(s.B) }, LoadingRate(s, s.B));
        moves.Add(s with { C = Loaded(s.C) }, LoadingRate(s, s.C));
        moves.Add(s with { Pairs = Loaded(s.Pairs) }, LoadingRate(s, s.Pairs));
    }

    [Transition]
    static void Finish(State s, Moves<State> moves)
    {
        moves.Add(s with { A = Finished(s.A) }, 0.2 * Math.Min(s.A.AtMachine, 3));
        moves.Add(s with { B = Finished(s.B) }, s.B.AtMachine > 0 ? 0.1 : 0);
        moves.Add(s with { C = Finished(s.C) }, s.C.AtMachine > 0 && s.B.AtMachine == 0 ? 0.5 : 0);
        moves.Add(s with { Pairs = Finished(s.Pairs) }, Math.Min(s.Pairs.AtMachine, 2));
    }

    [Transition]
    static void SetAside(State s, Moves<State> moves)
    {
        moves.Add(Paired(s with { A = Unpaired(s.A) }), 0.05 * Math.Min(s.A.AtMachine, 3));
        moves.Add(Paired(s with { B = Unpaired(s.B) }), s.B.AtMachine > 0 ? 1.0 / 15 : 0);
    }

    [Transition]
    static void Ship(State s, Moves<State> moves)
    {
        moves.Add(s with { A = Shipped(s.A) }, s.A.Finished > 0 ? Shipping : 0);
        moves.Add(s with { B = Shipped(s.B) }, s.B.Finished > 0 ? Shipping : 0);
        moves.Add(s with { C = Shipped(s.C) }, s.C.Finished > 0 ? Shipping : 0);
        int pairs = s.Pairs.Finished;
        moves.Add(
            new(s.A with { Raw = s.A.Raw + pairs }, s.B with { Raw = s.B.Raw + pairs }, s.C, s.Pairs with { Finished = 0 }),
            pairs > 0 ? Shipping : 0
        );
    }

    [Reward]
    double Productivity(State s) =>
        (400 * LoadingRate(s, s.A))
        + (600 * LoadingRate(s, s.B))
        + (100 * LoadingRate(s, s.C))
        + (1100 * LoadingRate(s, s.Pairs));

    /// <summary>All raw parts share the pallets.</summary>
    double LoadingRate(State s, Line line)
    {
        int pallets = 3 * PartsOfAKind / 2;
        int raw = s.A.Raw + s.B.Raw + s.C.Raw + s.Pairs.Raw;
        return raw <= pallets ? line.Raw : (double)line.Raw * pallets / raw;
    }

    static Line Loaded(Line line) => line with { Raw = line.Raw - 1, AtMachine = line.AtMachine + 1 };

    static Line Finished(Line line) => line with { AtMachine = line.AtMachine - 1, Finished = line.Finished + 1 };

    static Line Unpaired(Line line) => line with { AtMachine = line.AtMachine - 1, Unpaired = line.Unpaired + 1 };

    static Line Shipped(Line line) => line with { Raw = line.Raw + line.Finished, Finished = 0 };

    static State Paired(State s) =>
        s.A.Unpaired == 0 || s.B.Unpaired == 0
            ? s
            : new(
                s.A with { Unpaired = s.A.Unpaired - 1 },
                s.B with { Unpaired = s.B.Unpaired - 1 },
                s.C,
                s.Pairs with { Raw = s.Pairs.Raw + 1 }
            );
}

/// <summary>
/// Four peers download the blocks of a file, from its source and from each other, with the rates that PRISM's example
/// has. The state has a bit for each block at each peer.
/// </summary>
[MarkovModel]
internal sealed partial record Peers(int Blocks)
{
    private const int Count = 4;

    [State]
    public readonly record struct State(int Held);

    [Initial]
    static State Nothing => default;

    [Transition]
    void Download(State s, Moves<State> moves)
    {
        for (int bit = 0; bit < Blocks * Count; bit++)
        {
            int holders = int.PopCount((s.Held >> (bit / Count * Count)) & ((1 << Count) - 1));
            moves.Add(new(s.Held | (1 << bit)), (s.Held >> bit & 1) == 0 ? 2 * (1 + holders) : 0);
        }
    }

    [Reward]
    bool Done(State s) => int.PopCount(s.Held) == Blocks * Count;
}
