namespace MarkovDsl.Samples;

/// <summary>
/// Two sides of workstations, each behind a switch, with a backbone and one repairer. From the Quantitative
/// Verification Benchmark Set (Hartmanns, Klauck, Parker, Quatmann and Ruijters, 2019).
/// </summary>
[MarkovModel(Unit = TimeUnit.Hours)]
public partial record Cluster(int Workstations)
{
    public enum Job
    {
        None,
        Left,
        Right,
        LeftSwitch,
        RightSwitch,
        Backbone,
    }

    [State]
    public readonly record struct State(int Left, int Right, bool LeftSwitch, bool RightSwitch, bool Backbone, Job Job);

    [Initial]
    State AllWorking => new(Workstations, Workstations, true, true, true, Job.None);

    [Transition]
    static void Fail(State s, Moves<State> moves)
    {
        moves.Add(s with { Left = s.Left - 1 }, s.Left / 500.0);
        moves.Add(s with { Right = s.Right - 1 }, s.Right / 500.0);
        moves.Add(s with { LeftSwitch = false }, s.LeftSwitch ? 1.0 / 4000 : 0);
        moves.Add(s with { RightSwitch = false }, s.RightSwitch ? 1.0 / 4000 : 0);
        moves.Add(s with { Backbone = false }, s.Backbone ? 1.0 / 5000 : 0);
    }

    [Transition]
    void StartRepair(State s, Moves<State> moves)
    {
        if (s.Job == Job.None)
        {
            moves.Add(s with { Job = Job.Left }, s.Left < Workstations ? 10 : 0);
            moves.Add(s with { Job = Job.Right }, s.Right < Workstations ? 10 : 0);
            moves.Add(s with { Job = Job.LeftSwitch }, s.LeftSwitch ? 0 : 10);
            moves.Add(s with { Job = Job.RightSwitch }, s.RightSwitch ? 0 : 10);
            moves.Add(s with { Job = Job.Backbone }, s.Backbone ? 0 : 10);
        }
    }

    [Transition]
    static (State, double) Repair(State s) =>
        s.Job switch
        {
            Job.Left => (s with { Left = s.Left + 1, Job = Job.None }, 2),
            Job.Right => (s with { Right = s.Right + 1, Job = Job.None }, 2),
            Job.LeftSwitch => (s with { LeftSwitch = true, Job = Job.None }, 0.25),
            Job.RightSwitch => (s with { RightSwitch = true, Job = Job.None }, 0.25),
            Job.Backbone => (s with { Backbone = true, Job = Job.None }, 0.125),
            _ => (s, 0),
        };

    [Reward]
    bool Premium(State s) => Serves(s, Workstations);

    [Down]
    bool BelowMinimum(State s) => !Serves(s, 3 * Workstations / 4);

    static bool Serves(State s, int needed) =>
        (s.LeftSwitch && s.Left >= needed)
        || (s.RightSwitch && s.Right >= needed)
        || (s.LeftSwitch && s.RightSwitch && s.Backbone && s.Left + s.Right >= needed);
}

static class ClusterExample
{
    public static void Run()
    {
        var options = new SolverOptions { Progress = new ProgressBar() };
        var cluster = new Cluster(64).Build(options);
        double unreliability = cluster.Unreliability(20, options);
        double premium = cluster.SteadyState(options).Premium;
        Console.WriteLine($"\n{cluster}");
        Console.WriteLine($"Below minimum service within 20 hours: {unreliability:e8}");
        Console.WriteLine($"Premium service in the long run:       {premium:F10}");
    }

    sealed class ProgressBar : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) =>
            Console.Write(
                $"\r{value.Stage,-28}[{new string('#', (int)(30 * (value.Fraction ?? 0))),-30}] {value.Completed,10:N0}"
            );
    }
}
