using System.Text.Json;

namespace MarkovDsl.Tests.Chains;

public class ReferenceTests
{
    public static TheoryData<string> Names => [.. ReferenceChain.All.Select(chain => chain.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_reference_answer_holds_to_twelve_digits(string name) =>
        Assert.All(ReferenceChain.Named(name).Answers, answer => Check(ReferenceChain.Named(name), answer, null));

    /// <summary>By default every entry has twelve digits. A forced method promises ten, in figures and in the 1-norm.</summary>
    internal static void Check(ReferenceChain reference, JsonElement answer, SolverOptions forced)
    {
        string ask = answer.GetProperty("ask").GetString();
        answer.TryGetProperty("of", out var of);
        Compare(answer.GetProperty("expect"), Ask(reference, ask, of, forced), $"{ask}({of})", forced is null);
    }

    private static object Ask(ReferenceChain reference, string ask, JsonElement of, SolverOptions options)
    {
        MarkovChain<string> chain = reference.IsDiscrete ? reference.Discrete() : reference.Continuous();
        return (ask, chain) switch
        {
            ("SteadyState", _) => chain.SteadyState(options),
            ("MeanTimeToFailure", _) => chain.MeanTimeToFailure(options),
            ("Until", _) => chain.Until(
                state => of.EnumerateArray().Any(target => target.GetString() == state),
                options
            ),
            ("At", ContinuousChain<string> c) => c.At(of.GetDouble(), options),
            ("At", DiscreteChain<string> d) => d.At(of.GetInt64(), options),
            ("WithoutRepair.At", ContinuousChain<string> c) => c.WithoutRepair().At(of.GetDouble(), options),
            ("MeanOver", ContinuousChain<string> c) => c.MeanOver(of.GetDouble(), options),
            ("TotalOver", ContinuousChain<string> c) => c.TotalOver(of.GetDouble(), options: options),
            ("TotalOver", DiscreteChain<string> d) => d.TotalOver(of.GetInt64(), options: options),
            ("Reliability", ContinuousChain<string> c) => c.Reliability(of.GetDouble(), options),
            ("Reliability", DiscreteChain<string> d) => d.Reliability(of.GetInt64(), options),
            ("Unreliability", ContinuousChain<string> c) => c.Unreliability(of.GetDouble(), options),
            ("Unreliability", DiscreteChain<string> d) => d.Unreliability(of.GetInt64(), options),
            _ => throw new InvalidOperationException($"The reference asks {ask}."),
        };
    }

    private static void Compare(JsonElement expected, object actual, string what, bool isDefault)
    {
        if (actual is double number)
        {
            Near.Relative(ReferenceChain.Number(expected), number, isDefault ? 1e-12 : 1e-10, what);
            Assert.True(number >= 0);
            return;
        }

        foreach (var part in expected.EnumerateObject().Where(_ => isDefault || actual is Passage<string>))
        {
            object value = actual is StateValues<string> values
                ? values[part.Name]
                : actual
                    .GetType()
                    .GetProperty(part.Name)
                    .GetValue(actual, System.Reflection.BindingFlags.DoNotWrapExceptions, null, null, null);
            Compare(part.Value, value, $"{what}.{part.Name}", isDefault);
        }

        if (actual is Result<string> result)
        {
            double error = expected.EnumerateObject().Sum(part => Math.Abs(part.Value.GetDouble() - result[part.Name]));
            Assert.InRange(error == 0 ? 0 : error / result.Sum(pair => pair.Value), 0, result.Accuracy.Error);
        }
    }
}
