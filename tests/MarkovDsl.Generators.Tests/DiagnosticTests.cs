namespace MarkovDsl.Generators.Tests;

public class DiagnosticTests
{
    [Theory]
    [InlineData(
        "MKV001",
        "partial",
        "[MarkovModel] public class [|M|] { public enum S { [State(Initial = true, Absorbing = true)] A } }"
    )]
    [InlineData(
        "MKV001",
        "holds a model",
        "class [|Outer|] { [MarkovModel] partial class M { public enum S { [State(Initial = true, Absorbing = true)] A } } }"
    )]
    [InlineData("MKV002", "no state type", "[MarkovModel] partial class [|M|] { enum S { A } }")]
    [InlineData("MKV002", "more than one", "+[State] public enum [|T|] { X }")]
    [InlineData("MKV002", "same value", "[MarkovModel] partial class M { [State] public enum S { A, [|B|] = A } }")]
    [InlineData("MKV002", "Flags", "[MarkovModel] partial class M { [State, [|Flags|]] public enum S { A } }")]
    [InlineData(
        "MKV002",
        "string",
        "[MarkovModel] partial class M { [State] public record struct S(string [|Name|]); }"
    )]
    [InlineData(
        "MKV002",
        "real numbers",
        "[MarkovModel] partial class M { [State] public record struct S(double [|X|]); }"
    )]
    [InlineData(
        "MKV002",
        "less accessible",
        "[MarkovModel] public partial class M { enum [|S|] { [State(Initial = true, Absorbing = true)] A } }"
    )]
    [InlineData(
        "MKV003",
        "no initial",
        "[MarkovModel] partial class [|M|] { [State] public enum S { [Transition(B, 1)] A, [Transition(A, 1)] B } }"
    )]
    [InlineData("MKV003", "no initial", "[MarkovModel] partial class [|M|] { [State] public record struct S(int N); }")]
    [InlineData("MKV003", "both in 'A' and in 'Start'", "+[[|Initial|]] S Start => S.B;")]
    [InlineData(
        "MKV004",
        "from 'A' to 'B' has no rate",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), [|Transition(B)|]] A, [State(Down = true)] B } }"
    )]
    [InlineData(
        "MKV004",
        "both",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1, [|MeanTime = 2|])] A, [State(Down = true)] B } }"
    )]
    [InlineData("MKV004", "cannot have a Rate too", "+[Transition(S.A, S.B, [|Rate = 2|])] double X => 1;")]
    [InlineData(
        "MKV005",
        "mean time 0",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, MeanTime = [|0|])] A, [State(Down = true)] B } }"
    )]
    [InlineData(
        "MKV005",
        "rate -0.5",
        "+const double K = 2; static readonly double L = K - 3; [Transition(S.A, S.B), Transition(S.B, S.A)] double X => [|L / K|];"
    )]
    [InlineData("MKV005", "NaN", "+[Transition(S.A, S.B)] const double X = [|double.NaN|];")]
    [InlineData("MKV005", "probability 1.5", "~[Transition(S.B, S.A)] double X => [|1.5|];")]
    [InlineData("MKV005", "'X' gives the rate -1", "*[Transition] (S, double) X(S s) => (s, [|-1|]);")]
    [InlineData("MKV006", "is 0 and not 0.0005", "+[Transition(S.A, S.B)] double X => [|1 / 2000|];")]
    [InlineData(
        "MKV006",
        "is 1 and not 1.5",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, [|3/2|])] A, [State(Down = true)] B } }"
    )]
    [InlineData(
        "MKV006",
        "whole numbers",
        "+const int Hours = 8760; const double L = [|1 / Hours|]; [Transition(S.A, S.B)] double X => 2 * L; [Transition(S.B, S.A)] double Y => L;"
    )]
    [InlineData(
        "MKV006",
        "whole numbers",
        "[MarkovModel] partial record M(double L = [|1 / 50|]) { public enum S { [State(Initial = true)] A, [State(Down = true)] B } [Transition(S.A, S.B)] double X => L; }"
    )]
    [InlineData("MKV006", "whole numbers", "+[Transition(S.A, S.B)] Exponential X => new([|1 / 20|]);")]
    [InlineData("MKV006", "whole numbers", "+[Reward] double Output(S s) => s == S.A ? 1 : [|1 / 2|];")]
    [InlineData(
        "MKV007",
        "neither can 'D'",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true, Down = true)] A, [Transition(A, 1)] D, [Transition(D, 1)] [|C|] } }"
    )]
    [InlineData(
        "MKV007",
        "from the start, 'B'",
        "[MarkovModel] partial class M { [State] public enum S { [|A|], [State(Down = true)] B } [Initial] S Start => S.B; }"
    )]
    [InlineData(
        "MKV008",
        "'B' has no way out",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1)] A, [|B|] } }"
    )]
    [InlineData(
        "MKV009",
        "'A' is marked absorbing",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true, Absorbing = true), [|Transition(B, 1)|]] A, [State(Down = true)] B } }"
    )]
    [InlineData(
        "MKV010",
        "sum to 1.1",
        "[MarkovModel(TimeDomain.Discrete)] partial class M { public enum S { [State(Initial = true), Transition(B, Probability = 0.5)] [|A|], [State(Down = true)] B } [Transition(S.A, S.B)] double X => 0.6; }"
    )]
    [InlineData(
        "MKV010",
        "sum to 0.999999",
        "[MarkovModel(TimeDomain.Discrete)] partial class M { public enum S { [State(Initial = true), Transition(B, Probability = 0.666666), Transition(A, Probability = 0.333333)] [|A|], [State(Down = true)] B } }"
    )]
    [InlineData(
        "MKV011",
        "moves in steps",
        "[MarkovModel(TimeDomain.Discrete)] partial class M { public enum S { [State(Initial = true), Transition(B, [|0.5|])] A, [State(Down = true)] B } }"
    )]
    [InlineData(
        "MKV011",
        "continuous time",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, [|Probability = 0.5|])] A, [State(Down = true)] B } }"
    )]
    [InlineData("MKV011", "unit", "+[Transition(S.A, S.B)] TimeSpan [|X|] => TimeSpan.FromHours(1);")]
    [InlineData("MKV011", "long step", "~[Transition(S.B, S.A)] double X([|double t|]) => 0.1;")]
    [InlineData("MKV012", "DayOfWeek.Monday", "+[Transition(S.A, [|DayOfWeek.Monday|])] double X => 1;")]
    [InlineData("MKV012", "not a state", "+[Transition([|\"A\"|], S.B)] double X => 1;")]
    [InlineData(
        "MKV013",
        "twice",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1), [|Transition(B, 2)|]] A, [State(Down = true)] B } }"
    )]
    [InlineData("MKV014", "never happens", "+[Transition(S.A, S.B)] double X => [|0|];")]
    [InlineData(
        "MKV014",
        "changes nothing",
        "[MarkovModel] partial class M { public enum S { [State(Initial = true, Down = true), [|Transition(A, 1)|]] A } }"
    )]
    [InlineData("MKV015", "TimeSpan", "+[Transition(S.A, S.B)] string [|X|] => \"1\";")]
    [InlineData("MKV015", "Moves<S>", "*[Transition] S [|X|](S s) => s;")]
    [InlineData("MKV015", "bool M(S s)", "+[Down] int [|X|](S s) => 1;")]
    [InlineData("MKV015", "double M(S s)", "+[Reward] double [|X|] => 1;")]
    [InlineData("MKV016", "'Build'", "+void [|Build|]() { }")]
    [InlineData(
        "MKV016",
        "'Chain'",
        "[MarkovModel] partial class [|Chain|] { public enum S { [State(Initial = true, Absorbing = true)] A } }"
    )]
    [InlineData("MKV016", "named like a state", "+[Reward] double [|A|](S s) => 1;")]
    [InlineData(
        "MKV017",
        "'Mttr'",
        "[MarkovModel] partial record M(double Mtbf, double [|Mttr|]) { public enum S { [State(Initial = true)] A, [State(Down = true)] B } [Transition(S.A, S.B)] double X => 1 / Mtbf; }"
    )]
    [InlineData("MKV017", "only by 'Repair'", "+public double [|Mttr|] { get; init; } double Repair => 1 / Mttr;")]
    [InlineData("MKV017", "'Spare'", "+public M(int [|spare|]) { Spare = spare; } public int Spare { get; }")]
    [InlineData(
        "MKV018",
        "'X' changes 'calls'",
        "*int calls; [Transition] (S, double) X(S s) { [|calls++|]; return (s, calls); }"
    )]
    [InlineData(
        "MKV018",
        "'X' changes 'seen'",
        "+List<S> seen = []; void Note(S s) => [|seen.Add(s)|]; [Reward] int X(S s) { Note(s); return 1; }"
    )]
    [InlineData(
        "MKV019",
        "[MarkovModel]",
        "partial class M { public enum S { [[|State(Initial = true)|]] A, B } [Transition(S.A, S.B)] double X => 1; }"
    )]
    [InlineData("MKV020", "s.N / 4", "*[Transition] (S, double) X(S s) => (new(s.N + 1), 20 * (1 - [|s.N / 4|]));")]
    [InlineData(
        "MKV020",
        "remainder",
        "*[Transition] void X(S s, Moves<S> moves) { double share = [|s.N / 4|]; moves.Add(new(s.N / 2), share); }"
    )]
    [InlineData(
        "MKV020",
        "remainder",
        "+public int Mtbf { get; init; } [Transition(S.A, S.B)] double X => [|1 / Mtbf|];"
    )]
    [InlineData(
        "MKV021",
        "with { Mtbf",
        "[MarkovModel] partial record M(double Mtbf) { public enum S { [State(Initial = true)] A, [State(Down = true)] B } readonly double fail = [|1 / Mtbf|]; [Transition(S.A, S.B)] double X => 2 * fail; }"
    )]
    public void One_mistake_gives_one_diagnostic_on_its_span(string id, string words, string marked)
    {
        string source = Mistake.Source(marked);
        var found = new Harness(Mistake.Plain(marked)).Build().Diagnostics;
        Assert.True(found.Count == 1, string.Join('\n', found));
        Assert.Equal(
            (id, source.IndexOf("[|", StringComparison.Ordinal), source.IndexOf("|]", StringComparison.Ordinal) - 2),
            (found[0].Id, found[0].Location.SourceSpan.Start, found[0].Location.SourceSpan.End)
        );
        Assert.Contains(words, found[0].GetMessage(System.Globalization.CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("+[Transition(S.A, S.B)] double X => 1.0 / 2000; [Transition(S.A, S.B)] double Y => 6 / 3;")]
    [InlineData("+[Transition(S.A, S.A)] double Inspect => 1;")]
    [InlineData("+public double L { get; set; } = 0; [Transition(S.A, S.B)] double X => L;")]
    [InlineData("+[Transition(S.A, S.B)] protected virtual double X => 0;")]
    [InlineData("+public string Title { get; init; } = \"\";")]
    [InlineData("+[Reward] int X(S s) { int sum = 0; sum++; var list = new List<int>(); list.Add(sum); return sum; }")]
    [InlineData("~[Transition(S.A, S.A)] double X => 0.1 + 0.2; [Transition(S.A, S.B)] double Y => 0.2;")]
    [InlineData(
        "~public double P { get; init; } [Transition(S.A, S.A)] double X => 0.1; [Transition(S.A, S.B)] double Y => P;"
    )]
    [InlineData(
        "*[Transition] (S, double) X(S s) { int pairs = s.N / 2; return (new(2 + s.N / 3), s.N / 2 > 1 ? pairs * 0.5 : 1 + s.N / 4.0); } [Down] bool D(S s) => s.N > 3 / 2;"
    )]
    [InlineData(
        "[MarkovModel] partial class M { public enum S { [State(Initial = true)] A, B } [Transition] (S, double) X(S s) => (S.B, 1); }"
    )]
    [InlineData(
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1)] A, B } [Down] bool D(S s) => s == S.B; }"
    )]
    [InlineData(
        "[MarkovModel] partial class M { [State] public enum S { [State(Absorbing = true)] A, [State(Down = true)] B } [Initial] IEnumerable<(S, double)> Start => [(S.A, 0.5), (S.B, 0.5)]; }"
    )]
    [InlineData(
        "enum S { [State(Initial = true)] A, [State(Down = true)] B, Unused } [MarkovModel(States = typeof(S))] partial class M { [Transition(S.A, S.B)] double X => 1; }"
    )]
    [InlineData(
        "class Holder { public enum S { [State(Initial = true, Absorbing = true)] A } } [MarkovModel(States = typeof(Holder.S))] partial class M;"
    )]
    [InlineData(
        "[MarkovModel] partial class M(double mtbf) { public enum S { [State(Initial = true)] A, [State(Down = true)] B } [Transition(S.A, S.B)] readonly double fail = 1 / mtbf; }"
    )]
    [InlineData(
        "[MarkovModel] partial record M(double L) { public double L { get; init; } = L > 0 ? L : throw new ArgumentException(); public enum S { [State(Initial = true)] A, [State(Down = true)] B } [Transition(S.A, S.B)] double X => L; }"
    )]
    [InlineData("+public double Mttr { get; init; } double Mu => 1 / Mttr; [Transition(S.B, S.A)] double X => Mu;")]
    [InlineData(
        "enum S { [State(Initial = true)] Ok, Stuck } [MarkovModel(TimeDomain.Discrete, States = typeof(S))] partial class M { [Transition(S.Stuck, S.Ok)] double X => 1; }"
    )]
    public void Sound_code_gets_none(string source) =>
        Assert.Empty(new Harness(Mistake.Plain(source)).Build().Diagnostics);

    [Fact]
    public void Each_diagnostic_links_to_its_section_of_the_manual()
    {
        var all = new ModelAnalyzer().SupportedDiagnostics;
        Assert.Equal(
            Enumerable.Range(1, 31).Select(number => $"MKV{number:000}"),
            all.Take(31).Select(each => each.Id)
        );
        Assert.All(all, each =>
        {
            var link = new Uri(each.HelpLinkUri, UriKind.Absolute);
            string page = link.IsFile ? link.LocalPath : Path.Combine(Harness.Root, "docs", link.Segments[^1]);
            Assert.Equal($"#{each.Id.ToLowerInvariant()}", link.Fragment);
            Assert.Contains($"## {each.Id}", File.ReadAllLines(page));
            Assert.EndsWith(".", $"{each.Description}");
        });
    }

    [Fact]
    public void Half_typed_code_crashes_nothing_and_leaves_no_trail()
    {
        string source = Harness.Sample("PowerPlant");
        source = source[..source.IndexOf("static class", StringComparison.Ordinal)];
        int start = source.IndexOf("    [Transition", StringComparison.Ordinal),
            kept = 0,
            tried = 0;
        for (int cut = source.IndexOf("[MarkovModel", StringComparison.Ordinal); cut < source.Length; cut += 7)
        {
            var (output, diagnostics) = new Harness(source[..cut] + source[source.IndexOf('\n', cut)..]).Build();
            Assert.DoesNotContain(diagnostics, each => each.Id is "AD0001" or "CS8785");
            Assert.All(diagnostics.Where(_ => cut > start), each =>
                Assert.False(Harness.IsGenerated(each), $"{source[..cut]}\n{each}")
            );
            (tried, kept) =
                cut > start
                    ? (tried + 1, kept + output.SyntaxTrees.Count(tree => tree.ToString().Contains("double BothUp")))
                    : (0, 0);
        }

        Assert.Equal(tried, kept);
    }
}
