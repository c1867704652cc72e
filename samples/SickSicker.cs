namespace MarkovDsl.Samples;

/// <summary>
/// The Sick-Sicker cohort, with the figures of Alarid-Escudero, Krijkamp, Enns, Yang, Hunink, Pechlivanoglou and Jalal,
/// "An Introductory Tutorial on Cohort State-Transition Models in R Using a Cost-Effectiveness Analysis Example",
/// Medical Decision Making 43(1), 2023 (github.com/DARTH-git/cohort-modeling-tutorial-intro). Rates are per year.
/// </summary>
/// <param name="TreatmentA">Whether the ill get treatment A, which makes life better while Sick.</param>
/// <param name="TreatmentB">Whether the ill get treatment B, which slows the way from Sick to Sicker.</param>
[MarkovModel(TimeDomain.Discrete, Unit = TimeUnit.Years)]
public partial record SickSicker(bool TreatmentA = false, bool TreatmentB = false)
{
    public enum State { [State(Initial = true)] Healthy, Sick, Sicker, [State(Absorbing = true)] Dead }

    public double OnsetRate { get; init; } = 0.15;
    public double RecoveryRate { get; init; } = 0.5;
    public double ProgressionRate { get; init; } = 0.105;
    public double DeathRate { get; init; } = 0.002;
    public double SickHazardRatio { get; init; } = 3;
    public double SickerHazardRatio { get; init; } = 10;
    public double HazardRatioOfB { get; init; } = 0.6;

    public double HealthyCost { get; init; } = 2000;
    public double SickCost { get; init; } = 4000;
    public double SickerCost { get; init; } = 15_000;
    public double CostOfA { get; init; } = 12_000;
    public double CostOfB { get; init; } = 13_000;

    public double HealthyUtility { get; init; } = 1;
    public double SickUtility { get; init; } = 0.75;
    public double SickerUtility { get; init; } = 0.5;
    public double SickUtilityOnA { get; init; } = 0.95;

    [Transition(State.Healthy, State.Dead)] double DeathWhenHealthy => Rates.ToProbability(DeathRate);
    [Transition(State.Sick, State.Dead)] double DeathWhenSick => Rates.ToProbability(DeathRate * SickHazardRatio);
    [Transition(State.Sicker, State.Dead)] double DeathWhenSicker => Rates.ToProbability(DeathRate * SickerHazardRatio);

    // The other moves are made by those who survive the year.
    [Transition(State.Healthy, State.Sick)] double Onset => (1 - DeathWhenHealthy) * Rates.ToProbability(OnsetRate);
    [Transition(State.Sick, State.Healthy)] double Recovery => (1 - DeathWhenSick) * Rates.ToProbability(RecoveryRate);

    [Transition(State.Sick, State.Sicker)]
    double Progression => (1 - DeathWhenSick) * Rates.ToProbability(ProgressionRate * (TreatmentB ? HazardRatioOfB : 1));

    double TreatmentCost => (TreatmentA ? CostOfA : 0) + (TreatmentB ? CostOfB : 0);

    [Reward]
    double Cost(State s) => s switch
    {
        State.Healthy => HealthyCost,
        State.Sick => SickCost + TreatmentCost,
        State.Sicker => SickerCost + TreatmentCost,
        _ => 0,
    };

    [Reward]
    double Qaly(State s) => s switch
    {
        State.Healthy => HealthyUtility,
        State.Sick => TreatmentA ? SickUtilityOnA : SickUtility,
        State.Sicker => SickerUtility,
        _ => 0,
    };
}

static class SickSickerExample
{
    const int Years = 75;

    /// <summary>
    /// The tutorial's weight for each year, discounted at 3 %. It gives 2/3 to the odd years and 4/3 to the even ones,
    /// the other way round from <see cref="CycleCounting.Simpson"/>.
    /// </summary>
    public static readonly double[] Weights =
        [.. Enumerable.Range(0, Years + 1).Select(year => (year is 0 or Years ? 1 : year % 2 == 1 ? 2 : 4) / 3.0 / Math.Pow(1.03, year))];

    public static readonly (string Name, SickSicker Model)[] Strategies =
    [
        ("Usual care", new()),
        ("A", new(TreatmentA: true)),
        ("B", new(TreatmentB: true)),
        ("A and B", new(TreatmentA: true, TreatmentB: true)),
    ];

    public static void Run()
    {
        Console.WriteLine("Strategy       Cost   QALYs");
        foreach (var (name, model) in Strategies)
        {
            var totals = model.Build().TotalWeighted(Weights);
            Console.WriteLine($"{name,-10}  {totals.Cost,7:N0}  {totals.Qaly,6:F3}");
        }
    }
}
