using MarkovDsl.Kernels;

namespace MarkovDsl.Tests;

public class WorkerTeamTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Every_share_runs_once_a_call(int threads)
    {
        using var team = new WorkerTeam(threads);
        var counts = new int[threads];
        for (int call = 1; call <= 500; call++)
        {
            team.Run(worker => counts[worker]++);
            Assert.All(counts, count => Assert.Equal(call, count));
        }
    }

    [Fact]
    public void Shares_may_wait_for_each_other()
    {
        using var team = new WorkerTeam(3);
        using var barrier = new Barrier(3);
        for (int call = 0; call < 5; call++)
        {
            team.Run(_ => Assert.True(barrier.SignalAndWait(TimeSpan.FromMinutes(1))));
        }
    }

    [Fact]
    public void An_exception_reaches_the_caller_and_the_team_goes_on()
    {
        using var team = new WorkerTeam(3);
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            team.Run(worker => ArgumentOutOfRangeException.ThrowIfEqual(worker, 2))
        );

        int calls = 0;
        team.Run(_ => Interlocked.Increment(ref calls));
        Assert.Equal(3, calls);
    }
}
