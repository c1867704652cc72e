using System.Reflection;

namespace MarkovDsl.Generators.Tests;

/// <summary>A question that is added to a kind of chain must reach the typed chain too.</summary>
public class TypedChainTests
{
    private const string Continuous = "Unit = TimeUnit.Hours";
    private const string Discrete = "TimeDomain.Discrete";

    [Theory]
    [InlineData(Continuous, "double Fail => 1;")]
    [InlineData(Continuous, "double Fail(double t) => t;")]
    [InlineData(Continuous, "FixedTime Fail => new(1);")]
    [InlineData(Discrete, "double Fail => 0.5;")]
    [InlineData(Discrete, "double Fail(long step) => 0.5;")]
    public void The_typed_chain_has_every_question_of_the_untyped_one(string settings, string transition)
    {
        var typed = new Harness(
            $$"""
            using MarkovDsl;
            [MarkovModel({{settings}})] public partial class M
            {
                public enum S { [State(Initial = true)] Up, [State(Down = true)] Down }
                [Transition(S.Up, S.Down)] {{transition}}
            }
            """
        ).Load().GetType("M+Chain");
        var questions = Questions(typed.GetProperty("Untyped").PropertyType);
        Assert.True(questions.Count > 25, $"Only {questions.Count} questions were compared.");

        // A label finds a reward by its name, which a typed chain has no need to do.
        Assert.Equal(["Label(System.String name)"], questions.Except(Questions(typed)));
    }

    [Fact]
    public void Generated_lines_fit_a_screen_whatever_the_names()
    {
        string space = string.Join('.', Enumerable.Repeat("Department", 5));
        string[] states = [.. Enumerable.Range(0, 12).Select(i => $"AVeryLongNameForTheStateOfNumber{i}")];
        var (output, diagnostics) = new Harness(
            $$"""
            using MarkovDsl;
            namespace {{space}};
            public enum Mode { [State(Initial = true)] {{string.Join(", ", states)}} }
            [MarkovModel(States = typeof(Mode), Unit = TimeUnit.Hours)]
            public partial record M(double TheFirstParameterOfTheModel, int TheSecondParameterOfTheModel)
            {
                [Transition(Name = "a, \"b\" => c // d")]
                (Mode, double) Next(Mode s) => ((Mode)(((int)s + 1) % 12), TheFirstParameterOfTheModel * TheSecondParameterOfTheModel);
                [Down] bool Stopped(Mode s) => s == Mode.{{states[^1]}};
            }
            """
        ).Build();
        Assert.Empty(diagnostics);
        Assert.All(output.SyntaxTrees.Last().GetText().Lines, line => Assert.True(line.Span.Length <= 160, $"{line}"));
    }

    private static List<string> Questions(Type chain) =>
        [
            .. chain
                .GetMethods(BindingFlags.Public | BindingFlags.Instance)
                .Select(method => $"{method.Name}({string.Join(", ", method.GetParameters().Select(Describe))})"),
        ];

    private static string Describe(ParameterInfo parameter) =>
        $"{parameter.ParameterType} {parameter.Name}{(parameter.IsOptional ? $" = {parameter.DefaultValue}" : "")}";
}
