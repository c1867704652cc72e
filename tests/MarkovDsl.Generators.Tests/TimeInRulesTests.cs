namespace MarkovDsl.Generators.Tests;

public class TimeInRulesTests
{
    private const string Mixed = """
        using MarkovDsl;
        [MarkovModel]
        public partial class M
        {
            public enum S { [State(Initial = true)] Well, Sick, [State(Down = true)] Dead }
            [Transition(S.Well, S.Sick)] double Onset(double t) => 0.01 * t;
            [Transition(S.Sick, S.Dead)] FixedTime Decline => new(5);
            [Reward] double Cost(S s, double t) => t;
            [Reward] double Cost(S from, S to, double t) => t;
        }
        """;

    private const string Unbounded = """
        using System;
        using MarkovDsl;
        [MarkovModel(Unbounded = true, Unit = TimeUnit.Hours)]
        public partial class M
        {
            [State] public readonly record struct S(int N);
            [Initial] S Start => default;
            [Transition] (S, double) Arrive(S s) => (new(s.N + 1), 1);
            [Down] bool Full(S s) => s.N > 3;
        }
        """;

    [Theory]
    [InlineData("MKV011", "double t", "*[Transition] (S, double) X(S s, long step) => (new(1 - s.N), 1);")]
    [InlineData("MKV011", "long step", "~[Transition] void X(S s, double t, Moves<S> moves) => moves.Add(S.A, 0.1);")]
    [InlineData("MKV011", "long step", "~[Reward] double X(S from, S to, double t) => t;")]
    [InlineData("MKV015", "'long step' last", "~[Reward] double X(S s, int step) => step;")]
    [InlineData("MKV015", "'double t' after the state", "*[Transition] void X(S s, Moves<S> moves, double t) { }")]
    public void The_wrong_kind_of_time_is_an_error(string id, string advice, string members)
    {
        var errors = Of(Mistake.Plain(members))
            .Where(found => found.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error);
        var error = Assert.Single(errors);
        Assert.Equal(id, error.Id);
        Assert.Contains(advice, error.GetMessage(null));
    }

    [Theory]
    [InlineData(Mixed, "new M().Simulator(1)", "new M().Build()")]
    [InlineData(Unbounded, "new M().Build().Unreliability(TimeSpan.FromDays(1))", "new M().Build().SteadyState()")]
    [InlineData(Unbounded, "new M().Build().At([TimeSpan.Zero])[0].Availability", "new M().Build().StateCount")]
    [InlineData(Unbounded, "new M().Simulator(1)", "new M().Build().Total()")]
    public void Only_questions_with_a_meaning_compile(string model, string sound, string meaningless)
    {
        Assert.Empty(Of($"{model} static class Use {{ public static object Ask() => {sound}; }}"));
        Assert.Equal(
            "CS1061",
            Assert.Single(Of($"{model} static class Use {{ public static object Ask() => {meaningless}; }}")).Id
        );
    }

    [Fact]
    public void A_state_or_a_reward_may_be_named_like_a_new_member()
    {
        const string Model = """
            using MarkovDsl;
            [MarkovModel(TimeDomain.Discrete)]
            public partial class M
            {
                public enum S { [State(Initial = true), Transition(By, Probability = 0.5)] A, [State(Down = true)] By }
                [Reward] bool TotalWeighted(S from, S to) => from != to;
            }
            """;
        Assert.Empty(Of(Model));
        Assert.Equal(
            0.5 + 0.5 + 0.75,
            new Harness(Model).Evaluate(
                "new M().Build().At(1).By + new M().Build().At(1).By(s => s == M.S.A)[true] + new M().Build().TotalOver(2).TotalWeighted"
            )
        );
    }

    private static List<Microsoft.CodeAnalysis.Diagnostic> Of(string source) => new Harness(source).Build().Diagnostics;
}
