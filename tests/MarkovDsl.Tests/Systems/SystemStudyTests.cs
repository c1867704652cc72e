using MarkovDsl.Samples;
using MarkovDsl.Studies;
using MarkovDsl.Systems;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Systems;

public partial class SystemStudyTests
{
    [Fact]
    public void A_sweep_changes_the_system_and_its_components_together()
    {
        var grid = new Plant()
            .Vary(m => m.Count, 1, 3)
            .Vary(m => m.Mills.Mill.Mttr, 1, 4)
            .Of(c => c.SteadyState().Availability);
        double[] expected =
        [
            .. from count in new[] { 1, 3 } from mttr in new[] { 1, 4 } select Availability(count, mttr, 2),
        ];
        Assert.All(expected.Zip(grid.Values), pair => Near.Relative(pair.First, pair.Second));
        Assert.Equal(4, grid.Values.Count);
    }

    [Fact]
    public void A_target_is_met_by_an_entry_of_a_list() =>
        Near.Relative(
            7,
            new Plant().Solve(
                m => m.Belts[1].Mttr,
                c => c.SteadyState().Availability,
                equals: Availability(2, 1, 7),
                low: 1,
                high: 50
            ),
            1e-7
        );

    [Fact]
    public void Draws_reach_a_component_under_every_strategy()
    {
        var draws = new Plant().Uncertain(m => m.Belts[1].Mttr, new ContinuousUniform(1, 9)).Draw(20, seed: 1);
        double[] mttrs =
        [
            .. draws.Of(c => c.SteadyState().Belts[1].Unavailability).Values.Select(down => 100 * down / (1 - down)),
        ];
        Assert.Equal(20, mttrs.Distinct().Count());
        var choice = draws
            .Strategies(("Two", m => m), ("Three", m => m with { Count = 3 }))
            .Compare(cost: c => c.SteadyState().Unavailability, effect: c => c.SteadyState().Availability);
        Near.Relative(mttrs.Average(mttr => Availability(3, 1, mttr)), choice["Three"].Effect, 1e-10);
    }

    [Fact]
    public void A_built_system_warns_of_what_the_compiler_cannot_see()
    {
        var builder = new SystemBuilder();
        var units = builder.Add("Units", Enumerable.Repeat(new Repairable(9, 1).Build(), 3));
        var warnings = builder.Structure(!units[0] | !units[1]).Build().Warnings;
        Assert.Equal(["MKV028", "MKV032"], warnings.Select(warning => warning.Id));
        Assert.EndsWith(" on 'Units[2]'.", warnings[1].Message);
        Assert.Empty(new PumpStation().Build().Warnings);
        Assert.Empty(new StorageArray().Build().Warnings);
    }

    private static double Availability(int mills, double millMttr, double beltMttr) =>
        (1 - Math.Pow(millMttr / (9 + millMttr), mills)) * (100.0 / 101) * (100 / (100 + beltMttr));

    [MarkovModel]
    private sealed partial record Plant(int Count = 2)
    {
        [Component]
        public (Repairable Mill, int) Mills => (new(9, 1), Count);

        [Component]
        public Repairable[] Belts => [new(100, 1), new(100, 2)];

        [Structure]
        Block Works(Parts p) => p.Mills.Any & p.Belts.All;
    }
}
