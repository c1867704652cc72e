using MarkovDsl.Samples;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Missions;

public class MissionSimulationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_missions_are_simulated_as_dense_matrices_say(bool isDiscrete)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new RandomMission(seed, isDiscrete);
            int length = (int)random.Mission.Duration;
            foreach (int t in new[] { length, (2 * length) + 1 })
            {
                var (expected, runs) = (random.Follow(0).ElementAt(t), random.Mission.Simulator(seed).Run(t, 20_000));
                string what = $"seed {seed} at {t}:";
                Simulated.Agrees(expected.Unavailability, runs.At.Unavailability, 0.2, what);
                Simulated.Agrees(1 - expected.Reliability, runs.Unreliability, 0.2, what);
                Simulated.Agrees(expected.Cost, runs.TotalOver.Rewards["Cost"], 0.1, what);
                Simulated.Agrees(expected.Failures, runs.TotalOver.Failures, 0.2, what);
            }
        }
    }

    [Fact]
    public void A_mission_of_one_model_has_that_models_simulator()
    {
        var mission = Mission.Start(new InService().Build(), 87_600).ThenJump(new ProofTest(0.9).Build());
        InService.ModelSimulator simulator = mission.Simulator(seed: 1);
        Simulated.Agrees(mission.MeanOver(876_000).BothHidden, simulator.Run(876_000, 100_000).MeanOver.BothHidden);
    }

    [Fact]
    public void A_path_shows_its_jumps()
    {
        var mission = Mission.Start(Unit(10, 0), 5).ThenJump(Steps(("Down", "Up", 1)).Build());
        var path = mission.Simulator(seed: 1).Path(15);
        Assert.Equal(
            [5, 10, 15],
            path.Visits.Where(visit => visit.Transition == "Down>Up").Select(visit => visit.Start)
        );
        Assert.Equal("Up", path.Final);
    }

    [Fact]
    public void Varying_rates_are_read_in_mission_time_and_only_during_their_phase()
    {
        var ageing = new TimeVaryingChainBuilder<string>()
            .Add("Up", "Down", t => t % 3 is > 0 and < 2 ? throw new InvalidOperationException() : 0.05 * t)
            .Initial("Up")
            .Down("Down");
        var runs = Mission.Start(Unit(0, 0), 2).Then(ageing.Build(), 1).Simulator(seed: 1).Run(7, 20_000);
        Simulated.Agrees(Math.Exp(-0.025 * (9 - 4 + 36 - 25)), runs.Reliability);
    }
}
