using MarkovDsl.Kernels;
using MarkovDsl.Samples;
using MarkovDsl.Solvers.Transient;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Chains;

public class QuestionTests
{
    [Fact]
    public void Many_times_come_back_in_the_order_given()
    {
        double[] times = [3, 0, 1e-9, 3, 1e7];
        Assert.All(Unit(1e-3, 0.5).At(times).Zip(times), each =>
            Near.Relative(UnitDown(1e-3, 0.5, each.Second), each.First["Down"])
        );
    }

    [Fact]
    public void Spans_are_measured_in_the_unit()
    {
        var plant = new PowerPlant().Build();
        Assert.Equal(plant.Reliability(48), plant.Reliability(TimeSpan.FromDays(2)));
        Assert.Equal(plant.At(48).OneUp, plant.At([TimeSpan.FromDays(2)])[0].OneUp);
        Assert.Throws<InvalidOperationException>(() => Unit(1, 1).At(TimeSpan.FromDays(2)));
    }

    [Fact]
    public void Matrices_go_in_and_come_out()
    {
        var chain = ContinuousChain.FromGenerator(
            new double[,]
            {
                { -2, 2 },
                { 3, -3 },
            }
        );
        Assert.Equal(
            new double[,]
            {
                { -2, 2 },
                { 3, -3 },
            },
            chain.Generator.ToMatrix().ToArray()
        );
        Assert.Equal(
            new[,]
            {
                { 0.5, 0.5 },
                { 0.75, 0.25 },
            },
            chain.Uniformized(4).Transitions.ToMatrix().ToArray()
        );
        Near.Relative(0.6, DiscreteChain.FromMatrix(chain.Uniformized().Transitions.ToMatrix()).SteadyState()[0]);
        Near.Relative(UnitDown(3, 2, 0.1), chain.TransitionMatrix(0.1)[1, 0]);
        Assert.Contains(
            "transposed",
            Assert
                .Throws<ModelException>(() =>
                    ContinuousChain.FromGenerator(
                        new double[,]
                        {
                            { -2, 3 },
                            { 2, -3 },
                        }
                    )
                )
                .Message
        );
    }

    [Fact]
    public void A_path_has_the_product_of_its_steps() =>
        Near.Relative(
            0.4 * 0.75 * 0.05,
            new StandbyUnit()
                .Build()
                .PathProbability(
                    StandbyUnit.State.Standby,
                    StandbyUnit.State.Operational,
                    StandbyUnit.State.Operational,
                    StandbyUnit.State.Offline
                )
        );

    [Fact]
    public void Classes_are_told_apart()
    {
        var found = Steps(
                ("S", "A", 0.5),
                ("S", "X", 0.5),
                ("A", "B", 1),
                ("B", "C", 1),
                ("C", "A", 1),
                ("Far", "S", 1)
            )
            .Build()
            .Classify();
        Assert.Equal(["X"], found.Absorbing);
        Assert.Equal(["S", "Far"], found.Transient);
        Assert.Equal(["Far"], found.Unreachable);
        Assert.Equal(3, found.Classes.Single(each => each.States.Contains("B")).Period);
        Assert.False(found.IsIrreducible || found.IsAperiodic);
    }

    [Fact]
    public void Many_equal_stages_have_an_Erlang_time()
    {
        var stages = Rules(0, (n, moves) => moves.Add(n + 1, n < 400 ? 2 : 0)).Build();
        var passage = stages.Until(400);
        Near.Relative(100, passage.Variance);
        Near.Relative(
            Math.Exp(-100) * Enumerable.Range(1, 399).Aggregate(1.0, (term, k) => term * 100 / k),
            stages.At(50)[399]
        );
        Near.Relative(1e-30, passage.Within(passage.Quantile(1e-30)), 1e-11);
    }

    [Fact]
    public void A_stiff_chain_of_hundreds_of_states_keeps_every_entry()
    {
        (double Failure, double Repair)[] units =
        [
            .. Enumerable.Range(0, 8).Select(i => (Math.Pow(10, -3 - (2 * i)), Math.Pow(10, 4 - (2 * i)))),
        ];
        var at = Units(units).Build().At(1e9);
        double[] down = [.. units.Select(unit => UnitDown(unit.Failure, unit.Repair, 1e9))];
        Assert.All(at, pair =>
            Near.Relative(
                down.Select((p, i) => (pair.Key >> i & 1) == 1 ? p : 1 - p).Aggregate((a, b) => a * b),
                pair.Value
            )
        );
    }

    [Fact]
    public void The_Fehlberg_tableau_meets_its_order_conditions()
    {
        var a = RungeKuttaFehlberg.Stages;
        double[] c = [.. a.Select(row => row.Sum())];
        double[] A(double[] v) => [.. a.Select(row => row.Zip(v, (x, y) => x * y).Sum())];
        double[] By(params double[][] factors) =>
            [.. c.Select((_, i) => factors.Aggregate(1.0, (product, each) => product * each[i]))];
        (double[] Tree, int Density)[] trees =
        [
            (By(), 1),
            (c, 2),
            (By(c, c), 3),
            (A(c), 6),
            (By(c, c, c), 4),
            (By(c, A(c)), 8),
            (A(By(c, c)), 12),
            (A(A(c)), 24),
            (By(c, c, c, c), 5),
            (By(c, c, A(c)), 10),
            (By(c, A(By(c, c))), 15),
            (By(c, A(A(c))), 30),
            (By(A(c), A(c)), 20),
            (A(By(c, c, c)), 20),
            (A(By(c, A(c))), 40),
            (A(A(By(c, c))), 60),
            (A(A(A(c))), 120),
        ];
        Assert.All(trees, each =>
            Near.Relative(1.0 / each.Density, By(RungeKuttaFehlberg.FifthOrder, each.Tree).Sum())
        );
        Assert.All(trees[..8], each =>
            Near.Relative(1.0 / each.Density, By(RungeKuttaFehlberg.FourthOrder, each.Tree).Sum())
        );
    }

    [Theory]
    [InlineData(SolverMethod.Uniformization, 14)]
    [InlineData(SolverMethod.Squaring, 0)]
    [InlineData(SolverMethod.RungeKuttaFehlberg, 27)]
    [InlineData(SolverMethod.Implicit, 14)]
    [InlineData(SolverMethod.Krylov, 3)]
    [InlineData(SolverMethod.Spectral, 29)]
    [InlineData(SolverMethod.Elimination, 0)]
    [InlineData(SolverMethod.Iteration, 0)]
    public void A_forced_method_answers_the_textbook_and_all_but_a_few_of_the_rest(SolverMethod method, int mostRefused)
    {
        int refused = 0;
        Assert.All(ReferenceChain.All, reference => Assert.All(reference.Answers, answer =>
            {
                var error = Record.Exception(() => ReferenceTests.Check(reference, answer, Forced(method)));
                // FailureModes has no basis of eigenvectors, and the other two have figures too small beside their terms.
                bool mayRefuse =
                    !ReferenceChain.Textbook.Contains(reference.Name)
                    || (reference.IsDiscrete && method is SolverMethod.RungeKuttaFehlberg or SolverMethod.Implicit)
                    || (
                        method == SolverMethod.Spectral
                        && reference.Name is "FailureModes" or "MachineShop" or "ProtectionUnit"
                    );
                Assert.True(
                    error is null || (mayRefuse && error is SolverException),
                    $"{reference.Name}: {error?.Message}"
                );
                refused += error is null ? 0 : 1;
            }));
        Assert.InRange(refused, 0, mostRefused);
    }

    [Fact]
    public void The_spectrum_of_a_cycle_is_on_a_circle()
    {
        var spectrum = Rates(("A", "B", 2), ("B", "C", 2), ("C", "A", 2)).Build().Spectrum();
        Near.Relative(1.0 / 3, spectrum.RelaxationTime);
        Near.Relative(Math.Sqrt(3), Math.Abs(spectrum.Eigenvalues[1].Imaginary));
        var sum = spectrum
            .Terms("A", "A")
            .Sum(term => (term.Coefficient * System.Numerics.Complex.Exp(term.Eigenvalue * 0.4)).Real);
        Near.Relative((1 + (2 * Math.Exp(-1.2) * Math.Cos(0.4 * Math.Sqrt(3)))) / 3, sum);
        Assert.Equal(
            double.PositiveInfinity,
            Steps(("A", "B", 1), ("B", "C", 1), ("C", "A", 1)).Build().Spectrum().RelaxationTime
        );
    }

    [Fact]
    public void Slow_eigenvalues_keep_their_digits()
    {
        var spectrum = Units((1, 2), (1e-9, 2e-9), (1e-20, 3e-20)).Build().Spectrum();
        Near.Relative(1 / 4e-20, spectrum.RelaxationTime, 1e-9);
        Near.Relative(-3e-9, spectrum.Eigenvalues[2].Real, 1e-9);
    }

    [Fact]
    public void Equal_stages_have_eigenvalues_but_no_sum_of_exponentials()
    {
        var stages = Rates(("A", "B", 1), ("B", "C", 1), ("C", "D", 1)).Build();
        Assert.Equal([0, -1, -1, -1], stages.Spectrum().Eigenvalues.Select(value => value.Real));
        Assert.False(stages.Spectrum().HasExponentialForm);
        Assert.Throws<SolverException>(() => stages.At(1, Forced(SolverMethod.Spectral)));
    }

    [Fact]
    public void A_result_prints_as_a_table() =>
        Assert.Equal(
            "State             Probability\nUp                0.75\nDown              0.25\n\nFigure            Value\nAvailability      0.75",
            string.Join('\n', Unit(1, 3).SteadyState().ToString().Split(Environment.NewLine)[..6])
        );

    [Fact]
    public void One_chain_serves_many_threads()
    {
        var chain = new Tandem(31).Build();
        Assert.All(Enumerable.Range(0, 8).AsParallel().Select(_ => chain.At(2).Customers).ToList(), value =>
            Near.Relative(31.7226375476625, value, 1e-9)
        );
    }
}
