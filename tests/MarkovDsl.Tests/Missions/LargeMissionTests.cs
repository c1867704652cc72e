using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Features.Missions;
using static MarkovDsl.Tests.Make;
using Numbered = MarkovDsl.Mission<int, MarkovDsl.MissionDistribution<int>, MarkovDsl.MissionTotals<int>>;

namespace MarkovDsl.Tests.Missions;

/// <summary>Alike units told apart, which is too large for a matrix, against the same units counted, which is small.</summary>
public class LargeMissionTests
{
    private const int Count = 13;

    [Fact]
    public void A_large_mission_is_followed_until_it_forgets_its_start()
    {
        var (large, small) = (ToldApart(lethal: 4), Counted(lethal: 4));
        Near.Relative(small.MeanTimeToFailure(), large.MeanTimeToFailure(), 1e-10);
        Near.Relative(small.SteadyState().Unavailability, large.SteadyState().Unavailability, 1e-10);
        Near.Relative(small.Unreliability(1e7), large.Unreliability(1e7), 1e-10);
        var (expected, totals) = (small.TotalOver(1e7 + 3, 1e-7), large.TotalOver(1e7 + 3, 1e-7));
        Near.Relative(expected.DownTime, totals.DownTime, 1e-10);
        Near.Relative(expected.Failures, totals.Failures, 1e-10);
        Assert.InRange(totals.Accuracy.Error, 0, 1e-10);
    }

    [Fact]
    public void A_rare_state_that_is_down_only_in_the_next_phase_keeps_its_digits()
    {
        var units = Enumerable.Repeat((1e-4, 0.0), Count).ToArray();
        var mission = Mission.Start(Units(units).Build(), 1).Then(Units(units).Down((1 << Count) - 1).Build(), 1);
        Near.Relative(Math.Pow(Within(1e-4), Count), mission.Unreliability(1), 1e-10);
    }

    [Fact]
    public void The_errors_of_many_phases_stay_within_the_tolerance_and_cover_the_true_error()
    {
        var units = Units([.. Enumerable.Repeat((0.01, 0.02), 10)]).Build();
        var at = Mission.Start(units, 1).Then(units, 2).At(150, new() { Tolerance = 1e-6 });
        double down = UnitDown(0.01, 0.02, 150);
        double error = at.Sum(pair =>
            Math.Abs(
                pair.Value - (Math.Pow(down, int.PopCount(pair.Key)) * Math.Pow(1 - down, 10 - int.PopCount(pair.Key)))
            )
        );
        Assert.InRange(at.Accuracy.Error, error, 1e-6);
    }

    [Fact]
    public void A_lead_in_runs_once()
    {
        var (unit, test) = (Unit(0.01, 0).Core, Steps(("Up", "Down", 0), ("Down", "Up", 1)).Down("Down").Build().Core);
        Stage[] Tested(double after) => [Stage.Whole(unit, after), Stage.Whole(test, null)];
        var mission = new MissionCore(Tested(2), unit.Start, leadIn: Tested(7));
        double[] down = [.. mission.At([6, 7, 8, 1008.5], default).Select(at => at.Measures.Down)];
        Assert.All(down.Zip([Within(0.06), 0, Within(0.01), Within(0.015)]), pair =>
            Near.Relative(pair.Second, pair.First)
        );
        Near.Relative(100, mission.MeanTimeToFailure(default));
        Near.Relative(1 - (Within(0.02) / 0.02), mission.SteadyState(default).Measures.Down);
    }

    private static Numbered ToldApart(int lethal)
    {
        var units = Units([.. Enumerable.Repeat((1e-3, 0.1), Count)]).Down(mask => int.PopCount(mask) >= lethal);
        return Mission.Start(units.Build(), 10).ThenJump(Renewal());
    }

    private static Numbered Counted(int lethal)
    {
        var units = Rules(0, (broken, moves) =>
        {
            moves.Add(broken + 1, (Count - broken) * 1e-3);
            moves.Add(broken - 1, broken * 0.1);
        });
        return Mission.Start(units.Down(broken => broken >= lethal).Build(), 10).ThenJump(Renewal());
    }

    private static DiscreteChain<int> Renewal() =>
        new DiscreteChainBuilder<int>()
            .Initial(0)
            .Rules(new RuleSet<int>(["Mend"], (n, moves) => moves.Add(0, n > 0 ? 0.9 : 0), null, false))
            .Build();
}
