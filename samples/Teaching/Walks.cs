namespace MarkovDsl.Samples;

public enum Walls
{
    Absorbing,
    Reflecting,
    Joined,
}

/// <summary>A random walk on nine places, from the middle.</summary>
[MarkovModel(TimeDomain.Discrete)]
public partial record Walk(Walls Walls, double Right, double Left)
{
    [State]
    public readonly record struct State(int Place);

    [Initial]
    static State Middle => new(4);

    [Transition]
    void Step(State s, Moves<State> moves)
    {
        if (s.Place is > 0 and < 8 || Walls == Walls.Joined)
        {
            moves.Add(new((s.Place + 1) % 9), Right);
            moves.Add(new((s.Place + 8) % 9), Left);
        }
        else if (Walls == Walls.Reflecting)
        {
            moves.Add(new(s.Place == 0 ? 1 : 7), 1);
        }
    }
}

static class WalksExample
{
    public static void Run()
    {
        var absorbing = new Walk(Walls.Absorbing, 0.55, 0.45).Build();
        var reflecting = new Walk(Walls.Reflecting, 0.5, 0.5).Build();
        var circle = new Walk(Walls.Joined, 0.3, 0.2).Build();

        Console.WriteLine("After 20 steps\nPlace  Absorbing  Reflecting  On a circle");
        foreach (var s in circle.States)
        {
            Console.WriteLine(
                $"{s.Place,5}  {absorbing.At(20)[s],9:F4}  {reflecting.At(20)[s],10:F4}  {circle.At(20)[s],11:F4}"
            );
        }

        var end = absorbing.Until(s => s.Place is 0 or 8);
        Console.WriteLine(
            $"\nThe absorbing walk ends after {end.Mean:F2} steps, on the right with chance {end.Ends[new(8)]:F4}."
        );
        Console.WriteLine($"The reflecting walk has period {reflecting.Classify().Classes[0].Period}.");
    }
}
