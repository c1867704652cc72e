using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Tests;

public class LargeModelTests
{
    [Fact]
    public void Sizes_are_the_published_ones()
    {
        Assert.Equal((2016, 6819), (LargeModel.Tandem(31).Moves.Size, LargeModel.Tandem(31).Moves.EntryCount));
        Assert.Equal((276, 1120), (LargeModel.Cluster(2).Moves.Size, LargeModel.Cluster(2).Moves.EntryCount));
        Assert.Equal((160, 616), (LargeModel.Kanban(1).Moves.Size, LargeModel.Kanban(1).Moves.EntryCount));
    }

    [Fact]
    public void Cluster_has_the_down_time_that_SciPy_gives()
    {
        var model = LargeModel.Cluster(16);
        TransientProblem problem = new(model.Moves, null, model.Start, [Horizon.OfTime(20)]) { Accumulate = true };
        Near.Relative(2.51776257106e-5, Sum.OfProducts(Uniformization.Solve(problem, default)[0].Values, model.Down), 1e-9);
    }
}
