using MarkovDsl.Kernels;
using MarkovDsl.Samples;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Stationary;
using MarkovDsl.Solvers.Stationary.Iteration;
using static MarkovDsl.Tests.Large.KnownChain;

namespace MarkovDsl.Tests.Large;

public class ParallelSweepTests
{
    [Fact]
    public void Polling_has_its_published_value()
    {
        var ring = new Polling(3).Build();
        Assert.Equal(36, ring.StateCount);
        Near.Relative(0.1308020365834841, ring.SteadyState().Waiting, 1e-13);
    }

    [Fact]
    public void Sweeps_give_the_same_bits_on_any_number_of_threads()
    {
        var chain = Product([.. Enumerable.Range(0, 17).Select(i => Queue(2, 1 + (i % 3), 4 + (i % 5)))]);
        var (alone, together) = (Sweep(1), Sweep(8));
        Assert.Equal(alone.Values, together.Values);
        Assert.InRange(chain.ErrorOf(together).Norm, 0, together.Accuracy.Error);

        // The threads are given outright, since a context would allow no more than the machine has.
        StationaryVector Sweep(int threads)
        {
            using var iteration = TwinIteration.BySweeps(chain.Moves, threads, default);
            return iteration.Solve([], budget: 1000, out _).Value;
        }
    }

    [Theory]
    [InlineData(0, 1e-3)]
    [InlineData(7, 1e-3)]
    [InlineData(14, 1e-10)]
    public void A_chain_that_nearly_splits_is_not_taken_for_settled_at_any_tolerance(int slowUnit, double tolerance)
    {
        var chain = Product([
            .. Enumerable.Range(0, 15).Select(i => i == slowUnit ? Queue(2, 1e-14, 3e-14) : Queue(2, 1, 1)),
        ]);
        var context = new SolveContext(new() { Tolerance = tolerance }, default);
        using (var sweeps = TwinIteration.BySweeps(chain.Moves, context.Threads, context))
        {
            Assert.Null(sweeps.Solve([], budget: 5000, out _));
        }

        Assert.InRange(chain.ErrorOf(StationarySolver.Solve(chain.Moves, [], context)).Norm, 0, tolerance);
    }

    [Fact]
    public void Packed_columns_read_back_as_they_were_stored()
    {
        const int Rows = 1500;
        var random = new Random(1);
        List<int> starts = [0];
        List<int> columns = [];
        for (int row = 0; row < Rows; row++)
        {
            // Regular rows, then irregular ones, then a whole band of empty ones.
            int count = row is >= 1024 and < 1280 ? 0 : random.Next(6);
            columns.AddRange(
                Enumerable.Range(1, count).Select(i => row is > 400 and < 900 ? random.Next(Rows) : (row + i) % Rows)
            );
            starts.Add(columns.Count);
        }

        var packed = new PackedColumns([.. starts], columns.Count);
        packed.Store((512, Rows), starts[512], [.. columns[starts[512]..]]);
        packed.Store((0, 512), 0, [.. columns[..starts[512]]]);
        Assert.Equal(columns, packed.Unpack());
    }
}
