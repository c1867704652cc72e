namespace MarkovDsl.Samples;

/// <summary>The HIV cohort of Briggs, Claxton and Sculpher, "Decision Modelling for Health Economic Evaluation" (2006).</summary>
/// <param name="Risk">The risk of progressing, relative to no added treatment.</param>
/// <param name="AddedCost">The yearly cost of the added treatment.</param>
[MarkovModel(TimeDomain.Discrete, Unit = TimeUnit.Years)]
public partial record Cohort(double Risk = 1, double AddedCost = 0)
{
    public enum State
    {
        [State(Initial = true)]
        A,
        B,
        C,

        [State(Absorbing = true)]
        Dead,
    }

    [Transition(State.A, State.B)]
    double AToB => Risk * 350 / 1734;

    [Transition(State.A, State.C)]
    double AToC => Risk * 116 / 1734;

    [Transition(State.A, State.Dead)]
    double DeathInA => Risk * 17 / 1734;

    [Transition(State.B, State.C)]
    double BToC => Risk * 512 / 1258;

    [Transition(State.B, State.Dead)]
    double DeathInB => Risk * 15 / 1258;

    [Transition(State.C, State.Dead)]
    double DeathInC => Risk * 437 / 1749;

    [Reward]
    static bool Alive(State s) => s != State.Dead;

    [Reward]
    double Cost(State s) =>
        Alive(s)
            ? 2278
                + AddedCost
                + s switch
                {
                    State.A => 2756,
                    State.B => 3052,
                    _ => 9007,
                }
            : 0;
}

static class CohortExample
{
    public static void Run()
    {
        var usual = new Cohort().Build();
        var added = new Cohort(Risk: 0.509, AddedCost: 2086.5).Build();
        Console.WriteLine("Treated years  Cost at 6 %  Life years");
        foreach (int years in new[] { 0, 2 })
        {
            var course = Mission.Start(added, years).Then(usual, 20 - years);
            double cost = course.TotalOver(20, discountRate: 0.06, counting: CycleCounting.End).Cost;
            Console.WriteLine(
                $"{years,13}  {cost,11:N2}  {course.TotalOver(20, counting: CycleCounting.End).Alive,10:F4}"
            );
        }
    }
}
