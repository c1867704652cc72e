using MarkovDsl.Studies;
using MathNet.Numerics.Distributions;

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
    public enum State
    {
        [State(Initial = true)]
        Healthy,
        Sick,
        Sicker,

        [State(Absorbing = true)]
        Dead,
    }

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

    [Transition(State.Healthy, State.Dead)]
    double DeathWhenHealthy => Rates.ToProbability(DeathRate);

    [Transition(State.Sick, State.Dead)]
    double DeathWhenSick => Rates.ToProbability(DeathRate * SickHazardRatio);

    [Transition(State.Sicker, State.Dead)]
    double DeathWhenSicker => Rates.ToProbability(DeathRate * SickerHazardRatio);

    // The other moves are made by those who survive the year.
    [Transition(State.Healthy, State.Sick)]
    double Onset => (1 - DeathWhenHealthy) * Rates.ToProbability(OnsetRate);

    [Transition(State.Sick, State.Healthy)]
    double Recovery => (1 - DeathWhenSick) * Rates.ToProbability(RecoveryRate);

    [Transition(State.Sick, State.Sicker)]
    double Progression =>
        (1 - DeathWhenSick) * Rates.ToProbability(ProgressionRate * (TreatmentB ? HazardRatioOfB : 1));

    double TreatmentCost => (TreatmentA ? CostOfA : 0) + (TreatmentB ? CostOfB : 0);

    [Reward]
    double Cost(State s) =>
        s switch
        {
            State.Healthy => HealthyCost,
            State.Sick => SickCost + TreatmentCost,
            State.Sicker => SickerCost + TreatmentCost,
            _ => 0,
        };

    [Reward]
    double Qaly(State s) =>
        s switch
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
    [
        .. Enumerable
            .Range(0, Years + 1)
            .Select(year =>
                (
                    year is 0 or Years ? 1
                    : year % 2 == 1 ? 2
                    : 4
                )
                / 3.0
                / Math.Pow(1.03, year)
            ),
    ];

    static readonly (string, Func<SickSicker, SickSicker>)[] Options =
    [
        ("Usual care", m => m),
        ("A", m => m with { TreatmentA = true }),
        ("B", m => m with { TreatmentB = true }),
        ("A and B", m => m with { TreatmentA = true, TreatmentB = true }),
    ];

    public static Comparison BaseCase() => Compare(new SickSicker().Strategies(Options));

    /// <summary>The tutorial's distributions. MathNet's gamma takes a shape and a rate, which is 1 over the scale.</summary>
    public static Comparison Probabilistic(int draws) =>
        Compare(
            new SickSicker()
                .Uncertain(m => m.OnsetRate, new Gamma(30, 200))
                .Uncertain(m => m.RecoveryRate, new Gamma(60, 120))
                .Uncertain(m => m.ProgressionRate, new Gamma(84, 800))
                .Uncertain(m => m.DeathRate, new Gamma(20, 10_000))
                .Uncertain(m => m.SickHazardRatio, new LogNormal(Math.Log(3), 0.01))
                .Uncertain(m => m.SickerHazardRatio, new LogNormal(Math.Log(10), 0.02))
                .Uncertain(m => m.HazardRatioOfB, new LogNormal(Math.Log(0.6), 0.02))
                .Uncertain(m => m.HealthyCost, Gamma.WithShapeScale(100, 20))
                .Uncertain(m => m.SickCost, Gamma.WithShapeScale(177.8, 22.5))
                .Uncertain(m => m.SickerCost, Gamma.WithShapeScale(225, 66.7))
                .Uncertain(m => m.CostOfA, Gamma.WithShapeScale(73.5, 163.3))
                .Uncertain(m => m.CostOfB, Gamma.WithShapeScale(86.2, 150.8))
                .Uncertain(m => m.HealthyUtility, new Beta(200, 3))
                .Uncertain(m => m.SickUtility, new Beta(130, 45))
                .Uncertain(m => m.SickerUtility, new Beta(230, 230))
                .Uncertain(m => m.SickUtilityOnA, new Beta(300, 15))
                .Draw(draws, seed: 1)
                .Strategies(Options)
        );

    public static void Run()
    {
        Console.WriteLine(BaseCase());

        var choice = Probabilistic(draws: 1000);
        Console.WriteLine("\nOver 1,000 draws of the parameters");
        Console.WriteLine("Price of a QALY  Best        Best in   Value of information");
        foreach (double price in new[] { 50_000, 80_000, 100_000, 125_000, 150_000 })
        {
            var best = choice.Best(price);
            Console.WriteLine(
                $"{price,15:N0}  {best.Name,-10}  {best.Acceptability(price),7:P0}   {choice.ValueOfInformation(price),6:N0}"
            );
        }
    }

    static Comparison Compare(StrategySet<SickSicker, SickSicker.Chain> strategies) =>
        strategies.Compare(cost: c => c.TotalWeighted(Weights).Cost, effect: c => c.TotalWeighted(Weights).Qaly);
}
