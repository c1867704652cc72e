namespace MarkovDsl.Samples;

/// <summary>A walk on a square of cells, which ends at the edge.</summary>
[MarkovModel]
public partial record Grid(int Side = 100)
{
    [State]
    public readonly record struct State(int X, int Y);

    [Initial]
    State Middle => new(Side / 2, Side / 2);

    [Transition]
    void Step(State s, Moves<State> moves)
    {
        double rate = IsEdge(s) ? 0 : 1;
        moves.Add(s with { X = s.X + 1 }, rate);
        moves.Add(s with { X = s.X - 1 }, rate);
        moves.Add(s with { Y = s.Y + 1 }, rate);
        moves.Add(s with { Y = s.Y - 1 }, rate);
    }

    public Passage<State> Exit() => Build().Until(IsEdge);

    bool IsEdge(State s) => s.X <= 0 || s.X >= Side || s.Y <= 0 || s.Y >= Side;
}

static class GridExample
{
    public static void Run()
    {
        var grid = new Grid();
        var (exit, left) = (grid.Exit(), grid.Build().Until(s => s.X == 0));
        Console.WriteLine("From      Mean time to the edge  Chance of the left edge");
        foreach (int x in new[] { 1, 10, 25, 50, 75, 99 })
        {
            Console.WriteLine(
                $"({x,2}, 50)  {exit.MeanFrom[new(x, 50)],21:F2}  {left.ProbabilityFrom[new(x, 50)],23:F4}"
            );
        }
    }
}
