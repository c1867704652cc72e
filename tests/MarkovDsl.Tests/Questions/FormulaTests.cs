using MarkovDsl.Samples;

namespace MarkovDsl.Tests;

public class FormulaTests
{
    private static ContinuousChainBuilder<string> Unit(string fail = "Fail", string repair = "Repair") =>
        new ContinuousChainBuilder<string>()
            .Add("Up", "Down", 0.001, fail)
            .Add("Down", "Up", 0.1, repair)
            .Initial("Up")
            .Down("Down");

    /// <summary>Independent units, each with two names of its own. The system is down when all are.</summary>
    private static ContinuousChain<int> Parallel(int units)
    {
        var builder = new ContinuousChainBuilder<int>().Initial(0).Down((1 << units) - 1);
        for (int i = 0; i < units << units; i++)
        {
            var (mask, unit) = Math.DivRem(i, units);
            bool isUp = (mask >> unit & 1) == 0;
            builder.Add(mask, mask ^ (1 << unit), (isUp ? 0.01 : 1) * (unit + 1), $"{(isUp ? 'f' : 'r')}{unit}");
        }

        return builder.Build();
    }

    [Fact]
    public void A_unit_has_the_textbook_forms()
    {
        var formulas = Unit().Build().Formulas();
        Assert.Equal("Repair / (Fail + Repair)", $"{formulas.Availability}");
        Assert.Equal("Fail / (Fail + Repair)", $"{formulas.SteadyState["Down"]}");
        Assert.Equal("1 / Fail", $"{formulas.MeanTimeToFailure}");
        Assert.Equal(@"\frac{\text{Repair}}{\text{Fail} + \text{Repair}}", formulas.Availability.ToLatex());
        Assert.Equal([new("Fail", 0.001)], formulas.MeanTimeToFailure.Symbols.ToArray());
        Assert.Contains("Availability = Repair / (Fail + Repair)", $"{formulas}");
    }

    [Fact]
    public void Rules_that_count_units_give_multiples_of_one_symbol()
    {
        var pair = new MachineShop(Machines: 2, Crews: 2).Build().Formulas();
        Assert.Equal("Fail^2 / (Fail + Repair)^2", $"{pair.Unavailability}");
        Assert.Equal("(3 * Fail + Repair) / (2 * Fail^2)", $"{pair.MeanTimeToFailure}");
        Assert.Equal("0", $"{pair.SteadyState[new(7)]}");

        var voted = new ContinuousChainBuilder<int>()
            .Add(3, 2, 3 * 0.1, "λ")
            .Add(2, 1, 2 * 0.1, "λ")
            .Initial(3)
            .Down(1);
        Assert.Equal("5 / (6 * λ)", $"{voted.Build().Formulas().MeanTimeToFailure}");
        Assert.Equal(@"\frac{5}{6 \cdot {\lambda}}", voted.Build().Formulas().MeanTimeToFailure.ToLatex());
    }

    [Fact]
    public void Common_factors_are_cancelled_and_the_rest_is_factored()
    {
        Assert.Equal("f0 * f1 / ((f0 + r0) * (f1 + r1))", $"{Parallel(2).Formulas().Unavailability}");
        Assert.Equal(8, $"{Parallel(8).Formulas().Unavailability}".Count(letter => letter == '+'));

        // Two independent cycles have no detailed balance, and their spanning trees share a long factor.
        var cycles = new ContinuousChainBuilder<int>().Initial(0);
        for (int state = 0; state < 6; state++)
        {
            var (i, j) = Math.DivRem(state, 2);
            cycles.Add(state, (state + 2) % 6, 1 + i, $"{"abc"[i]}").Add(state, state ^ 1, 0.3 + j, $"{"xy"[j]}");
        }

        Assert.Equal("y * b * c / ((x + y) * (a * b + a * c + b * c))", $"{cycles.Build().Formulas().SteadyState[0]}");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_chains_agree_with_the_solver_both_as_values_and_as_text(bool isDiscrete)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var chain = RandomChain.Of(seed, 3 + (seed % 4), 6, isDiscrete);
            var (formulas, longRun) = (chain.Formulas(), chain.SteadyState());
            Assert.All(formulas.SteadyState, each => Agrees(longRun[each.Key], each.Value));
            Agrees(longRun.Availability, formulas.Availability);
            Agrees(longRun.Unavailability, formulas.Unavailability);
            Agrees(chain.MeanTimeToFailure(), formulas.MeanTimeToFailure);
        }

        static void Agrees(double expected, ClosedForm formula)
        {
            Near.Relative(expected, formula.Evaluate(), what: $"{formula}");
            Near.Relative(
                expected,
                Printed.Value($"{formula}", symbol => formula.Symbols[symbol]),
                1e-10,
                $"{formula}"
            );
        }
    }

    [Fact]
    public void A_formula_holds_for_other_values()
    {
        var life = new MachineShop(Machines: 3, Crews: 1).Build().Formulas().MeanTimeToFailure;
        var other = Make.Rates(("3", "2", 6), ("2", "1", 4), ("1", "0", 2), ("2", "3", 7), ("1", "2", 7)).Down("0");
        Near.Relative(other.Build().MeanTimeToFailure(), life.Evaluate(("Fail", 2), ("Repair", 7)));

        // Each power is beyond the range of a double, but their ratio is not.
        Near.Relative(11 / 6e-200, life.Evaluate(("Fail", 1e-200), ("Repair", 0)));
        Says.Error<SolverException>(() => life.Evaluate(("Fail", 1e-200)), "finite");
        Says.Error<ArgumentException>(() => life.Evaluate(("Fial", 1)), "'Fial'", "Fail, Repair");
        Says.Error<ArgumentException>(() => life.Evaluate(("Fail", 0)), "divides by 0");
        Says.Error<ArgumentOutOfRangeException>(() => life.Evaluate(("Fail", double.NaN)), "Fail must be finite");
    }

    [Fact]
    public void Names_stay_text_and_stay_apart()
    {
        var odd = Unit("50% a+b", @"x_1\end").Build().Formulas().Unavailability;
        Assert.Equal("\"50% a+b\" / (\"50% a+b\" + \"x_1\\end\")", $"{odd}");
        Assert.Equal(@"\frac{\text{50\% a+b}}{\text{50\% a+b} + \text{x\_1\textbackslash{}end}}", odd.ToLatex());

        var clash = Unit("a", "a").Add("Up", "Down", 5, "a_1").Build().Formulas().Availability;
        Assert.Equal("a_2 / (a_1 + a_2 + a_1')", $"{clash}");
    }

    [Fact]
    public void What_is_too_long_or_has_no_meaning_is_refused()
    {
        Says.Error<SolverException>(() => Parallel(9).Formulas(), "256 states", "512");
        var complete = new ContinuousChainBuilder<int>().Initial(0);
        for (int i = 0; i < 36; i++)
        {
            complete.Add(i / 6, i % 6, 1 + i);
        }

        Says.Model(() => complete.Build().Formulas().Availability, "no down states");

        // By Cayley's formula the denominator alone has 6^4 spanning trees, and the numerator as many forests.
        var dense = complete.Down(5).Build().Formulas();
        Says.Error<SolverException>(() => dense.MeanTimeToFailure, "2,592 terms", "2,000");
        Says.Error<SolverException>(() => dense.Availability, "too long to work out");

        using var source = new CancellationTokenSource();
        var later = Parallel(2).Formulas(source.Token);
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => later.Availability);
    }

    [Fact]
    public void Equations_are_written_as_a_textbook_would()
    {
        var equations = new MachineShop(Machines: 2, Crews: 1).Build().Equations();
        Assert.Equal(
            "dP(Broken = 1, t)/dt = -(Fail + Repair) * P(Broken = 1, t) + 2 * Fail * P(Broken = 0, t) + Repair * P(Broken = 2, t)",
            $"{equations.Forward[1]}"
        );
        Assert.Equal(
            ["Fail * pi(Up) = Repair * pi(Down)", "Repair * pi(Down) = Fail * pi(Up)", "pi(Up) + pi(Down) = 1"],
            Unit().Build().Equations().Balance.Select(each => $"{each}")
        );
        Assert.Contains(
            @"\frac{dP_{\text{Up}}(t)}{dt} &= -{\lambda} \cdot P_{\text{Up}}(t) + {\mu} \cdot P_{\text{Down}}(t) \\",
            Unit("Lambda", "mu").Build().Equations().ToLatex()
        );

        var steps = new DiscreteChainBuilder<string>()
            .Add("A", "B", 0.1, "Go")
            .Add("B", "C", 0.5)
            .Add("B", "B", 0.5, "Wait");
        Assert.Equal(
            [
                "P(A, k + 1) = (1 - Go) * P(A, k)",
                "P(B, k + 1) = Wait * P(B, k) + Go * P(A, k)",
                "P(C, k + 1) = P(C, k) + p(B, C) * P(B, k)",
            ],
            steps.Initial("A").Build().Equations().Forward.Select(each => $"{each}")
        );
        Says.Error<SolverException>(() => Parallel(10).Equations(), "11,264 terms", "10,000");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_printed_equations_of_random_chains_are_true(bool isDiscrete)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var chain = RandomChain.Of(seed, 6, 1, isDiscrete);
            var matrix = (chain as DiscreteChain<int>)?.Transitions ?? ((ContinuousChain<int>)chain).Generator;
            var (equations, longRun) = (chain.Equations(), chain.SteadyState());

            // Any vector will do for the forward equations: here P(i) = i + 1.
            double ValueOf(string name) =>
                name.StartsWith("P(", StringComparison.Ordinal) ? name[2] - '0' + 1
                : name.StartsWith("pi(", StringComparison.Ordinal) ? longRun[name[3] - '0']
                : equations.Symbols[name];

            double Side(Equation equation, int side) => Printed.Value($"{equation}".Split(" = ")[side], ValueOf);

            Assert.All(equations.Balance, each => Near.Absolute(Side(each, 0), Side(each, 1), 1e-14));
            Assert.All(chain.States, to =>
                Near.Absolute(
                    chain.States.Sum(from => (from + 1) * matrix[from, to]),
                    Side(equations.Forward[to], 1),
                    1e-13
                )
            );
        }
    }

    [Fact]
    public void Eigenvalues_and_their_terms_print_readably()
    {
        var ring = Make.Rates(("A", "B", 1), ("B", "C", 1), ("C", "A", 1)).Build().Spectrum();
        Assert.Equal("0, -1.5 - 0.8660254038i, -1.5 + 0.8660254038i", $"{ring.Eigenvalues}");
        Assert.Contains("-1.5 + 0.8660254038i", $"{ring}");

        var terms = Make.Unit(1, 4).Spectrum().Terms("Up", "Down");
        Assert.Equal("0.2 - 0.2 exp(-5 t)", $"{terms}");
        Assert.Equal("SpectralTerm { Coefficient = -0.2, Eigenvalue = -5 }", $"{terms[1]}");
        var steps = Make.Steps(("A", "B", 0.1), ("B", "A", 0.4)).Build();
        Assert.Equal("0.8 + 0.2 (0.5)^k", $"{steps.Spectrum().Terms("A", "A")}");
    }
}
