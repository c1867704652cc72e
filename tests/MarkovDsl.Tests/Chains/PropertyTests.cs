using CsCheck;

namespace MarkovDsl.Tests.Chains;

/// <summary>Laws that hold for any chain, tried on random ones with rates over sixteen orders of magnitude.</summary>
public class PropertyTests
{
    private static readonly Gen<double> Magnitude = Gen.Double[-8, 8].Select(power => Math.Pow(10, power));

    private static readonly Gen<(double[,] Rates, double Time)> Cases =
        from size in Gen.Int[2, 6]
        from rates in Gen.OneOf(Magnitude, Gen.Const(0.0)).Array[size * size]
        from time in Magnitude
        select (Square(size, (i, j) => i == j ? 0 : rates[(i * size) + j]), time);

    [Fact]
    public void Every_entry_has_twelve_digits_and_the_stated_error_covers_the_true_one() =>
        ForAll(
            60,
            (rates, t) =>
            {
                var (chain, exact) = (ContinuousChain.FromGenerator(rates), Precise.FromFirstState(rates, t));
                foreach (
                    var (expected, result) in new (double[], Result<int>)[]
                    {
                        (exact.At, chain.At(t)),
                        (exact.Total, chain.TotalOver(t)),
                    }
                )
                {
                    Assert.All(result, pair => Near.Relative(expected[pair.Key], pair.Value));
                    Assert.InRange(
                        result.Sum(pair => Math.Abs(pair.Value - expected[pair.Key])) / expected.Sum(),
                        0,
                        result.Accuracy.Error
                    );
                }
            }
        );

    [Fact]
    public void Chapman_and_Kolmogorov() =>
        ForAll(
            200,
            (rates, t) =>
            {
                var chain = ContinuousChain.FromGenerator(rates);
                var composed = chain.TransitionMatrix(t).ToMatrix() * chain.TransitionMatrix(2 * t).ToMatrix();
                Assert.All(
                    chain.StartingWith(chain.At(t)).At(2 * t),
                    pair => Near.Relative(composed[0, pair.Key], pair.Value, 1e-11)
                );
                Assert.All(chain.At(3 * t), pair => Near.Relative(composed[0, pair.Key], pair.Value, 1e-11));
            }
        );

    [Fact]
    public void The_long_run_balances_each_state() =>
        ForAll(
            300,
            (rates, _) =>
            {
                var shares = ContinuousChain.FromGenerator(rates).SteadyState();
                Near.Relative(1, shares.Sum(pair => pair.Value));
                Assert.All(
                    shares.States,
                    j =>
                        Near.Relative(
                            shares.States.Sum(k => shares[j] * rates[j, k]),
                            shares.States.Sum(i => shares[i] * rates[i, j])
                        )
                );
            }
        );

    [Fact]
    public void Occupancy_sums_to_the_horizon() =>
        ForAll(
            200,
            (rates, t) =>
                Assert.All(
                    ContinuousChain.FromGenerator(rates).OccupancyMatrix(t).ToMatrix().RowSums(),
                    sum => Near.Relative(t, sum)
                )
        );

    [Fact]
    public void The_order_of_states_and_the_unit_of_time_change_nothing() =>
        ForAll(
            200,
            (rates, t) =>
            {
                int last = rates.GetLength(0) - 1;
                var chain = ContinuousChain.FromGenerator(rates);
                var other = ContinuousChain
                    .FromGenerator(Square(last + 1, (i, j) => 3 * rates[last - i, last - j]))
                    .StartingIn(last);
                Assert.All(chain.At(t), pair => Near.Relative(pair.Value, other.At(t / 3)[last - pair.Key], 1e-11));
                Assert.All(
                    chain.SteadyState(),
                    pair => Near.Relative(pair.Value, other.SteadyState()[last - pair.Key])
                );
                Near.Relative(chain.Until(1).MeanIfReached, 3 * other.Until(last - 1).MeanIfReached);
                Near.Relative(chain.Until(1).Variance, 9 * other.Until(last - 1).Variance, 1e-11);
            }
        );

    [Theory]
    [InlineData(SolverMethod.Uniformization)]
    [InlineData(SolverMethod.RungeKuttaFehlberg)]
    [InlineData(SolverMethod.Implicit)]
    [InlineData(SolverMethod.Spectral)]
    public void A_forced_method_agrees_within_its_stated_error_or_refuses(SolverMethod method)
    {
        int answered = 0;
        ForAll(
            150,
            (rates, time) =>
            {
                var chain = ContinuousChain.FromGenerator(rates);
                double t = Math.Min(time, 300 / (rates.Cast<double>().Max() + 1e-9));
                foreach (
                    var ask in new Func<SolverOptions, Result<int>>[]
                    {
                        o => chain.At(t, o),
                        o => chain.TotalOver(t, 0.5 / t, o),
                    }
                )
                {
                    Result<int> forced = null,
                        exact = ask(null);
                    if (Record.Exception(() => forced = ask(Make.Forced(method))) is not SolverException)
                    {
                        double gap =
                            exact.Sum(pair => Math.Abs(pair.Value - forced[pair.Key])) / exact.Sum(pair => pair.Value);
                        Assert.InRange(gap, 0, forced.Accuracy.Error + exact.Accuracy.Error);
                        Assert.Equal(method, forced.Accuracy.Method);
                        answered++;
                    }
                }
            }
        );
        Assert.InRange(answered, 240, 300);
    }

    private static double[,] Square(int size, Func<int, int, double> entry) =>
        MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(size, size, entry).ToArray();

    // A seed given to Sample fixes only its first case, so the cases are drawn from one seeded generator.
    private static void ForAll(int count, Action<double[,], double> law)
    {
        var source = new PCG(1, 2026);
        Assert.All(
            Enumerable.Range(0, count).Select(_ => Cases.Generate(source, null, out var _)),
            each => law(each.Rates, each.Time)
        );
    }
}
