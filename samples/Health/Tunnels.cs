namespace MarkovDsl.Samples;

/// <summary>A cohort whose risk of death grows with age, and whose risk of getting worse grows with the years spent sick.</summary>
/// <param name="Shape">The Weibull shape of the time from Sick to Sicker.</param>
/// <param name="Mortality">The yearly rate of death of the well, in the first year.</param>
[MarkovModel(TimeDomain.Discrete, Unit = TimeUnit.Years)]
public partial record Tunnels(double Shape = 1.1, double Mortality = 0.001)
{
    public enum Stage
    {
        Well,
        Sick,
        Sicker,
        Dead,
    }

    [State]
    public readonly record struct State(Stage Stage, int YearsSick);

    [Initial]
    static State Start => new(Stage.Well, 0);

    [Transition]
    void Year(State s, long step, Moves<State> moves)
    {
        double die = Rates.ToProbability(Mortality * Math.Exp(0.07 * step) * ByStage(s, 1, 3, 10));
        moves.Add(new(Stage.Dead, 0), die);
        if (s.Stage == Stage.Well)
        {
            moves.Add(new(Stage.Sick, 1), (1 - die) * Rates.ToProbability(0.15));
        }
        else if (s.Stage == Stage.Sick)
        {
            double better = Rates.ToProbability(0.5);
            double worse = Rates.ToProbability(
                Math.Pow(0.08 * s.YearsSick, Shape) - Math.Pow(0.08 * (s.YearsSick - 1), Shape)
            );
            moves.Add(new(Stage.Well, 0), (1 - die) * better);
            moves.Add(new(Stage.Sicker, 0), (1 - die) * worse);
            moves.Add(s with { YearsSick = s.YearsSick + 1 }, (1 - die) * (1 - better - worse));
        }
    }

    [Reward]
    static double Qaly(State s, long step) => ByStage(s, 1, 0.75, 0.5) * (1 - 0.003 * step);

    [Reward]
    static double Cost(State s) => ByStage(s, 2000, 4000, 15_000);

    [Reward]
    static double Cost(State from, State to) =>
        (from.Stage, to.Stage) switch
        {
            (Stage.Well, Stage.Sick) => 1000,
            (not Stage.Dead, Stage.Dead) => 2000,
            _ => 0,
        };

    static double ByStage(State s, double well, double sick, double sicker) =>
        s.Stage switch
        {
            Stage.Well => well,
            Stage.Sick => sick,
            Stage.Sicker => sicker,
            _ => 0,
        };
}

static class TunnelsExample
{
    public static void Run()
    {
        var cohort = new Tunnels().Build();
        Console.WriteLine($"After 20 years:{Environment.NewLine}{cohort.At(20).By(s => s.Stage)}");
        var totals = cohort.TotalOver(75, discountRate: 0.03, CycleCounting.Simpson);
        Console.WriteLine($"Over 75 years: cost {totals.Cost:N0}, {totals.Qaly:F3} QALYs");
    }
}
