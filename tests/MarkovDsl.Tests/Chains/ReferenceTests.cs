using System.Text.Json;

namespace MarkovDsl.Tests.Chains;

public class ReferenceTests
{
    public static TheoryData<string> Names => [.. ReferenceChain.All.Select(chain => chain.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_reference_answer_holds_to_twelve_digits(string name)
    {
        var reference = ReferenceChain.Named(name);
        foreach (var answer in reference.Answers)
        {
            string ask = answer.GetProperty("ask").GetString();
            answer.TryGetProperty("of", out var of);
            Check(answer.GetProperty("expect"), Ask(reference, ask, of), $"{ask}({of})");
        }
    }

    private static object Ask(ReferenceChain reference, string ask, JsonElement of)
    {
        MarkovChain<string> chain = reference.IsDiscrete ? reference.Discrete() : reference.Continuous();
        return (ask, chain) switch
        {
            ("SteadyState", _) => chain.SteadyState(),
            ("MeanTimeToFailure", _) => chain.MeanTimeToFailure(),
            ("Until", _) => chain.Until(state => of.EnumerateArray().Any(target => target.GetString() == state)),
            ("At", ContinuousChain<string> c) => c.At(of.GetDouble()),
            ("At", DiscreteChain<string> d) => d.At(of.GetInt64()),
            ("WithoutRepair.At", ContinuousChain<string> c) => c.WithoutRepair().At(of.GetDouble()),
            ("MeanOver", ContinuousChain<string> c) => c.MeanOver(of.GetDouble()),
            ("TotalOver", ContinuousChain<string> c) => c.TotalOver(of.GetDouble()),
            ("TotalOver", DiscreteChain<string> d) => d.TotalOver(of.GetInt64()),
            ("Reliability", ContinuousChain<string> c) => c.Reliability(of.GetDouble()),
            ("Reliability", DiscreteChain<string> d) => d.Reliability(of.GetInt64()),
            ("Unreliability", ContinuousChain<string> c) => c.Unreliability(of.GetDouble()),
            ("Unreliability", DiscreteChain<string> d) => d.Unreliability(of.GetInt64()),
            _ => throw new InvalidOperationException($"The reference asks {ask}."),
        };
    }

    private static void Check(JsonElement expected, object actual, string what)
    {
        if (actual is double number)
        {
            Near.Relative(ReferenceChain.Number(expected), number, 1e-12, what);
            Assert.True(number >= 0);
            return;
        }

        foreach (var part in expected.EnumerateObject())
        {
            object value = actual is StateValues<string> values ? values[part.Name] : actual.GetType().GetProperty(part.Name).GetValue(actual);
            Check(part.Value, value, $"{what}.{part.Name}");
        }

        if (actual is Result<string> result)
        {
            double error = expected.EnumerateObject().Sum(part => Math.Abs(part.Value.GetDouble() - result[part.Name]));
            Assert.InRange(error / result.Sum(pair => pair.Value), 0, result.Accuracy.Error);
        }
    }
}
