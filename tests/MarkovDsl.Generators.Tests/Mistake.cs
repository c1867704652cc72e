namespace MarkovDsl.Generators.Tests;

/// <summary>Writes out the models of the tests of diagnostics, in which <c>[|</c> and <c>|]</c> mark the span at fault.</summary>
internal static class Mistake
{
    private const string Usings =
        "using System; using System.Collections.Generic; using MarkovDsl; using MathNet.Numerics.Distributions;\n";

    /// <summary>Source that begins with + is added to a sound model of two named states, with ~ to a discrete one, and with * to one of rules.</summary>
    public static string Source(string marked) =>
        Usings
        + marked[0] switch
        {
            '+' =>
                $"[MarkovModel] public partial class M {{ public enum S {{ [State(Initial = true), Transition(B, 1)] A, [Transition(A, 1)] B }} {marked[1..]} }}",
            '~' =>
                $"[MarkovModel(TimeDomain.Discrete)] public partial class M {{ public enum S {{ [State(Initial = true), Transition(B, Probability = 0.5)] A, [State(Down = true)] B }} {marked[1..]} }}",
            '*' =>
                $"[MarkovModel] public partial class M {{ [State] public record struct S(int N); [Initial] S Start => default; {marked[1..]} }}",
            _ => marked,
        };

    public static string Plain(string marked) => Source(marked).Replace("[|", "").Replace("|]", "");
}
