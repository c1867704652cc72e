namespace MarkovDsl.Samples;

/// <summary>
/// A production line of four cells, each holding a limited number of parts. From the Quantitative Verification
/// Benchmark Set (Hartmanns, Klauck, Parker, Quatmann and Ruijters, 2019).
/// </summary>
[MarkovModel]
public partial record Kanban(int Cards)
{
    public readonly record struct Cell(int Machining, int Rework, int Done);

    [State]
    public readonly record struct State(Cell A, Cell B, Cell C, Cell D);

    [Initial]
    static State Empty => default;

    [Transition]
    (State, double)? Enter(State s) => HasRoom(s.A) ? (s with { A = Take(s.A) }, 1) : null;

    [Transition]
    static void Work(State s, Moves<State> moves)
    {
        moves.Add(s with { A = Spoil(s.A) }, s.A.Machining > 0 ? 0.36 : 0);
        moves.Add(s with { B = Spoil(s.B) }, s.B.Machining > 0 ? 0.42 : 0);
        moves.Add(s with { C = Spoil(s.C) }, s.C.Machining > 0 ? 0.39 : 0);
        moves.Add(s with { D = Spoil(s.D) }, s.D.Machining > 0 ? 0.33 : 0);
        moves.Add(s with { A = Finish(s.A) }, s.A.Machining > 0 ? 0.84 : 0);
        moves.Add(s with { B = Finish(s.B) }, s.B.Machining > 0 ? 0.98 : 0);
        moves.Add(s with { C = Finish(s.C) }, s.C.Machining > 0 ? 0.91 : 0);
        moves.Add(s with { D = Finish(s.D) }, s.D.Machining > 0 ? 0.77 : 0);
    }

    [Transition]
    static void Rework(State s, Moves<State> moves)
    {
        moves.Add(s with { A = Mend(s.A) }, s.A.Rework > 0 ? 0.3 : 0);
        moves.Add(s with { B = Mend(s.B) }, s.B.Rework > 0 ? 0.3 : 0);
        moves.Add(s with { C = Mend(s.C) }, s.C.Rework > 0 ? 0.3 : 0);
        moves.Add(s with { D = Mend(s.D) }, s.D.Rework > 0 ? 0.3 : 0);
    }

    [Transition]
    (State, double)? Split(State s) =>
        s.A.Done > 0 && HasRoom(s.B) && HasRoom(s.C) ? (new(Give(s.A), Take(s.B), Take(s.C), s.D), 0.4) : null;

    [Transition]
    (State, double)? Join(State s) =>
        s.B.Done > 0 && s.C.Done > 0 && HasRoom(s.D) ? (new(s.A, Give(s.B), Give(s.C), Take(s.D)), 0.5) : null;

    [Transition]
    static (State, double)? Leave(State s) => s.D.Done > 0 ? (s with { D = Give(s.D) }, 0.9) : null;

    bool HasRoom(Cell c) => c.Machining + c.Rework + c.Done < Cards;

    static Cell Take(Cell c) => new(c.Machining + 1, c.Rework, c.Done);

    static Cell Spoil(Cell c) => new(c.Machining - 1, c.Rework + 1, c.Done);

    static Cell Mend(Cell c) => new(c.Machining + 1, c.Rework - 1, c.Done);

    static Cell Finish(Cell c) => new(c.Machining - 1, c.Rework, c.Done + 1);

    static Cell Give(Cell c) => new(c.Machining, c.Rework, c.Done - 1);
}

static class KanbanExample
{
    public static void Run()
    {
        Console.WriteLine("Cards    States  Throughput");
        for (int cards = 1; cards <= 4; cards++)
        {
            var line = new Kanban(cards).Build();
            Console.WriteLine($"{cards,5}  {line.StateCount,8:N0}  {line.SteadyState().Flows.Enter,10:F8}");
        }
    }
}
