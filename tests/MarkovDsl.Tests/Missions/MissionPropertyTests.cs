namespace MarkovDsl.Tests.Missions;

public class MissionPropertyTests
{
    private const int Missions = 25;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_missions_agree_with_dense_matrices(bool isDiscrete)
    {
        for (int seed = 0; seed < Missions; seed++)
        {
            var random = new RandomMission(seed, isDiscrete);
            var (mission, expected) = (random.Mission, random.Follow(0.05).Take(61).ToList());
            int length = (int)mission.Duration;
            var curve = mission.At(Enumerable.Range(0, 61));
            foreach (int t in new[] { 1, length, length + 1, 2 * length, (3 * length) + 1, 6 * length, 59 })
            {
                string what = $"seed {seed} at {t}:";
                var (at, totals) = (mission.At(t), mission.TotalOver(t, 0.05));
                double error = expected[t].Mass.Select((mass, state) => Math.Abs(mass - at[$"{state}"])).Sum();

                // The dense route rounds too.
                Assert.InRange(error, 0, at.Accuracy.Error + 1e-14);
                Near.Relative(expected[t].Unavailability, at.Unavailability, what: what);
                Near.Relative(expected[t].Unavailability, curve[t].Unavailability, what: what);
                Near.Relative(expected[t].Reliability, mission.Reliability(t), what: what);
                Near.Relative(1 - expected[t].Reliability, mission.Unreliability(t), what: what);
                Near.Relative(expected[t].Cost, totals.Rewards["Cost"], what: what);
                Near.Relative(expected[t].DownTime, totals.DownTime, what: what);
                Near.Relative(expected[t].Failures, totals.Failures, what: what);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Their_long_runs_agree_with_a_late_repeat(bool isDiscrete)
    {
        for (int seed = 0; seed < Missions; seed++)
        {
            var random = new RandomMission(seed, isDiscrete);
            int length = (int)random.Mission.Duration;
            var expected = random.Follow(0).Take(1500).ToList();
            var (before, after, longRun) = (
                expected[100 * length],
                expected[101 * length],
                random.Mission.SteadyState()
            );
            Near.Relative(expected[^1].Life, random.Mission.MeanTimeToFailure(), what: $"seed {seed}:");
            Near.Relative((after.Cost - before.Cost) / length, longRun.Rewards["Cost"], 1e-11);
            Near.Relative((after.DownTime - before.DownTime) / length, longRun.Unavailability, 1e-11);
            Near.Relative((after.Failures - before.Failures) / length, longRun.FailureFrequency, 1e-11);
        }
    }
}
