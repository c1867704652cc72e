using MarkovDsl.Samples;
using MarkovDsl.Systems;
using MathNet.Numerics;

namespace MarkovDsl.Tests.Systems;

/// <summary>Uncoupled systems far too large for one chain, against closed forms.</summary>
public class LargeStructureTests
{
    [Fact]
    public void The_importance_of_a_list_that_is_paired_with_another_needs_no_large_diagram()
    {
        var importance = new ProductionLine().Build().Importance();
        double[] downA = [.. Enumerable.Range(0, 100).Select(i => 8.0 / (5008 + (100 * i)))];
        double[] downB = [.. Enumerable.Range(0, 100).Select(i => 20.0 / (10_020 + (50 * i)))];
        double up = downA.Zip(downB).Aggregate(1.0, (product, pair) => product * (1 - (pair.First * pair.Second)));
        Near.Relative(1 - downB.Aggregate(1.0, (product, down) => product * (1 - down)), importance.A.Birnbaum, 1e-10);
        Near.Relative(downB[7] * up / (1 - (downA[7] * downB[7])), importance.A[7].Birnbaum, 1e-10);
    }

    [Fact]
    public void Pairs_stay_together_after_a_vote_on_their_first_members()
    {
        var builder = new SystemBuilder();
        var unit = new Repairable(9, 1).Build();
        var (main, spare) = (
            builder.Add("Main", Enumerable.Repeat(unit, 60)),
            builder.Add("Spare", Enumerable.Repeat(unit, 60))
        );
        var system = builder.Structure(main.AtLeast(59) & Block.All(main.Zip(spare, (a, b) => a | b))).Build();
        Near.Relative(Math.Pow(0.9, 60) + (60 * 0.1 * Math.Pow(0.9, 60)), system.SteadyState().Availability, 1e-10);
        Assert.Equal((60 * 59 / 2) + 60, system.MinimalCutSets().Count);
    }

    [Fact]
    public void Without_repair_the_reliability_of_any_structure_needs_no_joint_state()
    {
        var builder = new SystemBuilder();
        var cells = builder.Add("Cells", Enumerable.Repeat(new Repairable(100, 1).Build(), 40));
        var system = builder.Structure(cells.AtLeast(20)).Build().WithoutComponentRepair();
        double failed = 1 - Math.Exp(-0.1);
        double exactlyTwenty = SpecialFunctions.Binomial(40, 20) * Math.Pow(failed * (1 - failed), 20);
        double unreliability = SpecialFunctions.BetaRegularized(21, 20, failed);
        Near.Relative(unreliability, system.Unreliability(10), 1e-10);
        Near.Relative(unreliability, system.WithoutRepair().At(10).Unavailability, 1e-10);
        Near.Relative(exactlyTwenty * 20 / 100 / (1 - unreliability), system.FailureRate(10), 1e-10);
        Near.Relative(Enumerable.Range(20, 21).Sum(working => 100.0 / working), system.MeanTimeToFailure(), 1e-10);
    }

    [Fact]
    public void Alike_copies_that_fail_very_soon_are_not_missed_by_the_quadrature()
    {
        var builder = new SystemBuilder();
        var cells = builder.Add("Cells", new NonRepairable(1).Build(), 5000);
        Near.Relative(1.0 / 5000, builder.Structure(cells.All).Build().TotalOver(1).UpTime, 1e-10);
    }
}
