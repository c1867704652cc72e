using System.Globalization;

namespace MarkovDsl.Generators.Tests;

public class SystemDiagnosticTests
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using MarkovDsl;
        global using MarkovDsl.Systems;
        """;

    private const string One = "[Component] Repairable A => new(100, 1); ";
    private const string Three = "[Component] (Repairable, int) A => (new(100, 1), 3); ";
    private const string Works = "[Structure] Block Works(Parts p) => p.A; ";
    private const string UpAndDown = "public enum S { [State(Initial = true)] Up, [State(Down = true)] Down } ";
    private const string Fails = UpAndDown + "[Transition(S.Up, S.Down)] double Fail => 0.5; ";

    [Theory]
    [InlineData(
        "MKV032",
        "'B' is in neither",
        One + "[Component] Repairable [|B|] => new(1, 1); [Structure] Block W(Parts p) => p.A | p.A;"
    )]
    [InlineData("MKV035", "second structure", One + Works + "[Structure] Block [|Again|](Parts p) => p.A;")]
    [InlineData("MKV036", "3 copies", Three + "[Structure] Block W(Parts p) => p.A.AtLeast([|4|]);")]
    [InlineData("MKV036", "2 blocks", One + "[Structure] Block W(Parts p) => Block.AtLeast([|3|], p.A, p.A);")]
    [InlineData(
        "MKV036",
        "0 to 1",
        "[Component] Repairable[] A => [new(1, 1), new(2, 1)]; [Structure] Block W(Parts p) => p.A[[|2|]];"
    )]
    [InlineData("MKV037", "contains itself", "[Component] M [|A|] => new(); " + Works)]
    [InlineData("MKV038", "belongs in a chain", One + Works + "[Down] bool [|Broken|](int s) => s > 0;")]
    [InlineData("MKV039", "[Coupling]", One + Works + "Coupling [|Crew|](Parts p) => Coupling.Crew(1, p.A);")]
    public void A_mistake_in_a_system_gives_one_diagnostic_on_its_span(string id, string words, string members) =>
        Gives(id, words, $"[MarkovModel] public partial record M {{ {members} }}");

    [Theory]
    [InlineData("MKV035", "does not say when", "[MarkovModel] partial record [|M|] { " + One + "}")]
    [InlineData(
        "MKV038",
        "only a Unit",
        "[[|MarkovModel(TimeDomain.Discrete)|]] partial record M { " + One + Works + "}"
    )]
    [InlineData("MKV017", "never read", "[MarkovModel] partial record M(double [|Mtbf|]) { " + One + Works + "}")]
    [InlineData("MKV019", "not a model", "partial record M { [[|Component|]] Repairable A => new(1, 1); }")]
    public void A_mistake_in_its_declaration_does_too(string id, string words, string source) =>
        Gives(id, words, source);

    [Theory]
    [InlineData(
        "MKV033",
        "no down state",
        "",
        "public enum S { [State(Initial = true), Transition(B, 1)] A, [Transition(A, 1)] B }"
    )]
    [InlineData("MKV033", "moves in steps", "TimeDomain.Discrete", Fails)]
    [InlineData("MKV033", "varies with time", "", UpAndDown + "[Transition(S.Up, S.Down)] double Fail(double t) => t;")]
    [InlineData("MKV033", "holding times", "", UpAndDown + "[Transition(S.Up, S.Down)] FixedTime Fail => new(2);")]
    [InlineData("MKV034", "in Days", "Unit = TimeUnit.Days", Fails)]
    public void An_unfit_component_is_found_in_this_project_and_in_another(
        string id,
        string words,
        string arguments,
        string members
    )
    {
        string component = $"[MarkovModel({arguments})] public partial record C {{ {members} }}";
        const string System =
            "[MarkovModel(Unit = TimeUnit.Hours)] partial record M { [Component] C [|A|] => new(); " + Works + "}";
        Gives(id, words, System + component);
        Gives(id, words, System, new Harness(component, Usings).Emit());
    }

    [Fact]
    public void A_system_that_contains_itself_through_another_is_told_the_way()
    {
        const string Source =
            "[MarkovModel] partial record M { [Component] (N, int) A => (new(), 2); [Structure] Block W(Parts p) => p.A.Any; }"
            + "[MarkovModel] partial record N { [Component] M B => new(); [Structure] Block W(Parts p) => p.B; }";
        var found = new Harness(Source, Usings).Build().Diagnostics;
        Assert.Equal(["MKV037", "MKV037"], found.Select(each => each.Id));
        Assert.Contains(found, each => each.GetMessage(CultureInfo.InvariantCulture).Contains("as A.B"));
    }

    [Theory]
    [InlineData(
        "record M(Repairable Unit, int N) { public M() : this(new(3, 1), 2) { } [Component] (Repairable, int) A => (Unit, N); [Structure] Block W(Parts p) => p.A.Any; }"
    )]
    [InlineData(
        "record M([property: Component] Repairable A, [property: Component] Repairable B) { public M() : this(new(3, 1), new(3, 1)) { } [Structure] Block W(Parts p) => p.A | p.B; }"
    )]
    [InlineData(
        "class M { [Component] static readonly List<Repairable> A = [new(3, 1), new(3, 1)]; [Structure] static Block W(Parts p) => Block.Any(p.A); }"
    )]
    [InlineData(
        "class M { [Component] public (Repairable Model, int Count) A { get; init; } = (new(3, 1), 2); [Structure] Block W(Parts p) => p.A.Any; }"
    )]
    [InlineData(
        "class M { [Component] Repairable Totals() => new(3, 1); [Component] Repairable Accuracy => new(3, 1); Block Side(Parts p) => p.Totals; [Structure] Block W(Parts p) => Side(p) | p.Accuracy; }"
    )]
    [InlineData(
        "class M { [Component] Repairable[] A => [new(3, 1), new(3, 1)]; [Structure] Block W(Parts p) => p.A.Any; [Coupling] IEnumerable<Coupling> Own(Parts p) => p.A.Select(a => Coupling.Crew(1, a)); }"
    )]
    public void Each_way_of_writing_a_parallel_pair_gives_its_unavailability(string declaration)
    {
        var harness = new Harness($"[MarkovModel] public partial {declaration}", Usings);
        Assert.Equal(1.0 / 16, harness.Evaluate("new M().Build().SteadyState().Unavailability"), 1e-15);
    }

    [Fact]
    public void A_system_from_another_project_is_a_component()
    {
        const string Inner = "[MarkovModel] public partial record Inner { " + One + Works + "}";
        const string Outer =
            "[MarkovModel] partial record M { [Component] (Inner, int) A => (new(), 2); [Structure] Block W(Parts p) => p.A.Any; }";
        double down = new Harness(Outer, Usings).Evaluate(
            "new M().Build().SteadyState().Unavailability",
            new Harness(Inner, Usings).Emit()
        );
        Assert.Equal(1.0 / (101 * 101), down, 1e-17);
    }

    [Fact]
    public void A_half_typed_system_crashes_nothing()
    {
        string source = Harness.Sample("PumpStation");
        source = source[..source.IndexOf("static class", StringComparison.Ordinal)];
        for (int cut = source.IndexOf("[MarkovModel", StringComparison.Ordinal); cut < source.Length; cut += 29)
        {
            var found = new Harness(source[..cut] + source[source.IndexOf('\n', cut)..]).Build().Diagnostics;
            Assert.DoesNotContain(found, each => each.Id is "AD0001" or "CS8785");
        }
    }

    private static void Gives(string id, string words, string marked, params byte[][] projects)
    {
        var harness = new Harness(marked.Replace("[|", "").Replace("|]", ""), Usings)
        {
            References = [.. projects.Select(image => Microsoft.CodeAnalysis.MetadataReference.CreateFromImage(image))],
        };
        var found = harness.Build().Diagnostics;
        Assert.True(found.Count == 1, string.Join('\n', found));
        Assert.Equal(
            (id, marked.IndexOf("[|", StringComparison.Ordinal), marked.IndexOf("|]", StringComparison.Ordinal) - 2),
            (found[0].Id, found[0].Location.SourceSpan.Start, found[0].Location.SourceSpan.End)
        );
        Assert.Contains(words, found[0].GetMessage(CultureInfo.InvariantCulture));
    }
}
