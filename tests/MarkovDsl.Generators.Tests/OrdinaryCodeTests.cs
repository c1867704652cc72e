using System.Globalization;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Tests;

/// <summary>Each model is a unit that is up three quarters of the time, compiled with no implicit usings and no warning.</summary>
public class OrdinaryCodeTests
{
    private const string States = "public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }";
    private const string Rates =
        "[Transition(State.Up, State.Down)] double Fail => 1; [Transition(State.Down, State.Up)] double Mend => 3;";
    private const string Body = $"{{ {States} {Rates} }}";
    private const string Repair = "[Transition(State.Down, State.Up)] double Mend => 3;";

    [Theory]
    [InlineData("new M()", $"[MarkovModel] public partial class M {Body}")]
    [InlineData("new A.@class.M()", $"namespace A.@class {{ [MarkovModel] internal sealed partial record M {Body} }}")]
    [InlineData(
        "new O.I.S.M()",
        $"public partial record O {{ public partial interface I {{ public partial struct S {{ [MarkovModel] public partial class M {Body} }} }} }}"
    )]
    [InlineData(
        "new M<string>()",
        $"[MarkovModel(States = typeof(State))] partial class M<TState> where TState : class {{ {Rates} }} {States}"
    )]
    [InlineData(
        "new M<int>(1)",
        $"[MarkovModel] partial record M<T>(double L) {{ [State] public record struct State(bool Off); [Initial] State Start => default; [Transition] (State, double) Flip(State s) => (new(!s.Off), s.Off ? 3 : L); [Down] bool D(State s) => s.Off; }}"
    )]
    [InlineData(
        "new M(1, null)",
        $"[MarkovModel] partial class M(double options, string? figure) {{ {States} [Transition(State.Up, State.Down)] double Fail => options + (figure?.Length ?? 0); {Repair} }}"
    )]
    [InlineData(
        "new M { L = 1 }",
        $"[MarkovModel] partial class M {{ public required double L {{ get; init; }} {States} [Transition(State.Up, State.Down)] double Fail => L; {Repair} }}"
    )]
    [InlineData(
        "new A.M()",
        $"namespace A {{ [MarkovModel] partial class M {Body} [MarkovModel] partial class m_ {Body} [MarkovModel] partial class M_ {Body} }} namespace B {{ [MarkovModel] partial class M {Body} }}"
    )]
    [InlineData(
        "new N()",
        $"{States} [MarkovModel(States = typeof(State))] partial class M {{ {Rates} }} [MarkovModel(States = typeof(State))] partial class N {{ {Rates} }}"
    )]
    [InlineData(
        "new M()",
        $"[MarkovModel] partial class M {{ public enum State : byte {{ [State(Initial = true)] Up = 200, [State(Down = true)] Down = 7 }} {Rates} }}"
    )]
    [InlineData(
        "new M()",
        $"[MarkovModel] partial class M {{ {States} [Transition(State.Up, State.Down)] static int A => 1; [Transition(State.Down, State.Up)] const float B = 1.5f; [Transition(State.Down, State.Up)] decimal C() => 1.5m; }}"
    )]
    [InlineData(
        "new N.M()",
        $"namespace N {{ class State; class Chain; class System; class Distribution; class MarkovDsl; [MarkovModel] partial class M {Body} }}"
    )]
    [InlineData(
        "new M()",
        $"[MarkovModel] partial class M {{ public enum System {{ [State(Initial = true), Transition(Down, 1)] Up, [State(Down = true), Transition(Up, 3)] Down }} public int MarkovDsl() => 0; }}"
    )]
    [InlineData(
        "new Sub()",
        $"[MarkovModel] abstract partial class M {{ {States} [Transition(State.Up, State.Down)] protected abstract double Fail {{ get; }} {Repair} }} class Sub : M {{ protected override double Fail => 1; }}"
    )]
    public void A_model_compiles_and_runs(string model, string source)
    {
        Assert.Equal(
            0.75,
            new Harness("using MarkovDsl;" + source).Evaluate($"{model}.Build().SteadyState().Availability"),
            1e-15
        );
        Assert.Equal(
            0.75,
            new Harness("using MarkovDsl;" + source)
            {
                Nullable = NullableContextOptions.Disable,
                Sources = ["using MarkovDsl;" + source.Replace("string?", "string")],
            }.Evaluate($"{model}.Simulator(1).Run(100, 100).MeanOver.Availability.Mean"),
            0.02
        );
    }

    [Theory]
    [InlineData("@default", "@event")]
    [InlineData("Größe", "故障")]
    [InlineData("Availability", "Flows")]
    [InlineData("None", "Accuracy")]
    [InlineData("Untyped", "States")]
    [InlineData("Expect", "GetEnumerator")]
    [InlineData("ToString", "Equals")]
    [InlineData("MeanUpTime", "DownTime")]
    [InlineData("Item", "Finalize")]
    [InlineData("LongRun", "Chain")]
    [InlineData("State", "Figure")]
    public void A_users_name_wins(string first, string second)
    {
        var named = new Harness(
            $$"""
            using MarkovDsl;
            [MarkovModel] public partial class M { public enum S {
                [State(Initial = true), Transition({{second}}, 1, Name = "{{first.TrimStart('@')}}")] {{first}},
                [State(Down = true), Transition({{first}}, 3, Name = "{{second.TrimStart(
                '@'
            )}}"), Transition({{second}}, 3, Name = "two \"words\" <&>\n")] {{second}} } }
            """
        );
        Assert.Equal(0.75, named.Evaluate($"new M().Build().SteadyState().{first}"), 1e-15);
        Assert.Equal(
            0.25,
            named.Evaluate(
                $"((MarkovDsl.CompilerServices.TypedDistribution<M.S>)new M().Build().SteadyState()).Untyped.Unavailability"
            ),
            1e-15
        );
    }

    [Fact]
    public void A_model_may_be_split_over_files() =>
        Assert.Equal(
            0.75,
            new Harness(
                $"using MarkovDsl; partial class M {{ {Rates} }}",
                $"using MarkovDsl; partial class M {{ {States} }}",
                "[MarkovDsl.MarkovModel] partial class M;"
            ).Evaluate("new M().Build().SteadyState().Up"),
            1e-15
        );

    [Fact]
    public void A_state_type_may_come_from_another_assembly()
    {
        byte[] library = new Harness($"using MarkovDsl; {States} public readonly record struct Count(int N);").Emit();
        Assert.Equal(
            1.5,
            new Harness(
                $$"""
                using MarkovDsl;
                [MarkovModel(States = typeof(State))] partial class M { {{Rates}} }
                [MarkovModel(States = typeof(Count))] partial class N { [Initial] Count Start => new(0); [Transition] (Count, double) Flip(Count s) => (new(1 - s.N), 1 + 2 * s.N); }
                """
            ).Evaluate("new M().Build().SteadyState().Availability + new N().Build().SteadyState()[new(0)]", library),
            1e-15
        );
    }

    [Fact]
    public void The_culture_of_the_build_changes_nothing()
    {
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" },
        };
        Assert.Equal(
            0.75,
            new Harness(
                "using MarkovDsl; [MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1.5e-7)] A, [Transition(A, 4.5e-7)] B } }"
            ).Evaluate("new M().Build().SteadyState().A"),
            1e-15
        );
    }

    [Fact]
    public void A_settable_property_that_follows_an_argument_is_varied_with_it() =>
        Assert.Equal(
            0.25,
            new Harness(
                $$"""
                using MarkovDsl;
                [MarkovModel] partial class M(double mtbf) { {{States}} public double Rate { get; init; } = 1 / mtbf; [Transition(State.Up, State.Down)] double Fail => Rate; {{Repair}} }
                """
            ).Evaluate("new M(1).Sensitivity(c => c.SteadyState().Up).mtbf.Elasticity"),
            1e-7
        );

    [Theory]
    [InlineData("+", "Build().SteadyState().Availability")]
    [InlineData("+", "Build().Reliability(1)")]
    [InlineData("+", "Build().FrozenAt(1)")]
    [InlineData("+", "Sensitivity(c => 1)")]
    [InlineData("+[Down] bool D(S s) => s == S.B;", "Build().At(1).MeanUpTime")]
    [InlineData("+[Transition(S.A, S.B)] double X(double t) => t;", "Build().SteadyState()")]
    [InlineData("+[Transition(S.A, S.B)] FixedTime X => new(1);", "Build().Generator")]
    [InlineData("~", "Build().Embedded()")]
    [InlineData(
        "[MarkovModel(TimeDomain.Discrete)] partial class M { [State] public record struct S(double X); [Initial] S Start => default; [Transition] S Go(S s, Random r) => s; }",
        "Build()"
    )]
    public void A_question_without_meaning_does_not_compile(string model, string question) =>
        Assert.Equal(
            "CS1061",
            Assert
                .Single(
                    new Harness(Mistake.Plain(model), $"class P {{ object X => new M().{question}; }}")
                        .Build()
                        .Diagnostics
                )
                .Id
        );
}
