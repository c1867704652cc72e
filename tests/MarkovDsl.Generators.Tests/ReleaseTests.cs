using System.IO.Compression;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovDsl.Generators.Tests;

/// <summary>Runs the generator of the last release, from its package, to see that what it wrote keeps working.</summary>
public class ReleaseTests
{
    /// <summary>One model of each kind. Each figure stands beside its closed form.</summary>
    private const string Program = """
        using System;
        using MarkovDsl;

        [MarkovModel(Unit = TimeUnit.Hours)]
        public partial record Named(double Rate = 1, int Crews = 3)
        {
            public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }
            [Transition(State.Up, State.Down)] double Fail => Rate;
            [Transition(State.Down, State.Up)] double Mend => Crews;
            [Reward] double Cost(State s) => s == State.Down ? 8 : 0;
        }

        [MarkovModel(TimeDomain.Discrete)]
        public partial record Stepped(double Chance = 0.1)
        {
            public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }
            [Transition(State.Up, State.Down)] double Fail => Chance;
            [Transition(State.Down, State.Up)] double Mend => 0.3;
        }

        [MarkovModel]
        public partial record Ruled(double Rate = 1)
        {
            [State] public readonly record struct State(bool Off);
            [Initial] State Start => default;
            [Transition] (State, double)? Fail(State s) => s.Off ? null : (new(true), Rate);
            [Transition] void Mend(State s, Moves<State> moves) => moves.Add(new(false), s.Off ? 3 : 0);
            [Down] bool Stopped(State s) => s.Off;
            [Reward] bool Works(State s) => !s.Off;
        }

        [MarkovModel(Unit = TimeUnit.Days)]
        public partial class Ageing
        {
            public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }
            [Transition(State.Up, State.Down)] double Fail(double t) => 2 * t;
        }

        [MarkovModel(TimeDomain.Discrete)]
        public partial class Tabled
        {
            public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }
            [Transition(State.Up, State.Down)] double Fail(long step) => 1.0 / (step + 2);
        }

        [MarkovModel]
        public partial class Held
        {
            public enum State { [State(Initial = true)] Up, [State(Down = true)] Down }
            [Transition(State.Up, State.Down)] FixedTime Life => new(3);
            [Transition(State.Down, State.Up)] double Mend => 1;
        }

        [MarkovModel(TimeDomain.Discrete)]
        public partial class Drawn
        {
            [State] public readonly record struct State(double X);
            [Initial] State Start => default;
            [Transition] State Step(State s, Random random) => new(s.X + 0.5);
            [Reward] double Place(State s) => s.X;
        }

        public static class Study
        {
            public static (double Expected, double Actual)[] Figures() =>
            [
                (2, new Named().Build().SteadyState().Cost),
                (0.75, new Named().Build().SteadyState().Flows.Fail),
                (Math.Exp(-2), new Named().Build().Reliability(TimeSpan.FromHours(2))),
                (1, new Named().Build().Until(Named.State.Down).Totals.Up),
                (0.75, new Named().Sensitivity(c => c.SteadyState().Unavailability).Rate.Elasticity),
                (0.75 + 0.25 * Math.Exp(-4), Mission.Start(new Named().Build(), 2).At(1).Up),
                (1.9, new Stepped().Build().TotalOver(2).UpTime),
                (0.75, new Ruled().Build().SteadyState().Works),
                (0.75, new Ruled().Sensitivity(c => c.SteadyState().Unavailability).Rate.Elasticity),
                (Math.Exp(-1), new Ageing().Build().At(1).Availability),
                (0.25, new Tabled().Build().Reliability(3)),
                (0.75, new Held().Build().SteadyState().Availability),
                (2, new Drawn().Simulator(1).Run(4, 10).At.Place.Mean),
                (1, new Held().Simulator(1).Run(2, 10).MeanOver.Up.Mean),
            ];
        }
        """;

    private static readonly Lazy<Compilation> Generated = new(Generate);

    [Fact]
    public void A_program_compiled_against_the_release_runs_on_this_runtime() => AssertRuns(Generated.Value);

    [Fact]
    public void Code_that_the_release_generated_compiles_against_this_runtime() =>
        AssertRuns(Generated.Value.WithReferences(Harness.Framework));

    [Fact]
    public void A_program_written_against_the_release_compiles_and_runs_today() =>
        AssertRuns(new Harness(Program).Build().Output);

    [Fact]
    public void Every_member_that_the_release_generated_is_still_there()
    {
        var released = GeneratedMembers(Generated.Value);
        Assert.True(released.Count > 500, $"Only {released.Count} members were compared.");
        Assert.Empty(released.Except(GeneratedMembers(new Harness(Program).Build().Output)));
    }

    private static void AssertRuns(Compilation compilation)
    {
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error));
        image.Position = 0;
        var study = new AssemblyLoadContext(null).LoadFromStream(image).GetType("Study");
        Assert.All(((double Expected, double Actual)[])study.GetMethod("Figures").Invoke(null, null), figure =>
            Assert.Equal(figure.Expected, figure.Actual, 1e-6)
        );
    }

    /// <summary>What a user can write on each nested type of each model, whether it is declared there or inherited.</summary>
    private static HashSet<string> GeneratedMembers(Compilation compilation)
    {
        var format = SymbolDisplayFormat
            .MinimallyQualifiedFormat.WithMemberOptions(
                SymbolDisplayMemberOptions.IncludeParameters | SymbolDisplayMemberOptions.IncludeType
            )
            .RemoveMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);
        return
        [
            .. from model in compilation.Assembly.GlobalNamespace.GetTypeMembers()
            from type in model.GetTypeMembers().Prepend(model)
            from owner in AndBases(type)
            from member in owner.GetMembers()
            where
                member.DeclaredAccessibility == Accessibility.Public
                && (member.CanBeReferencedByName || member is IPropertySymbol)
            select $"{type}: {member.ToDisplayString(format)}",
        ];

        static IEnumerable<INamedTypeSymbol> AndBases(INamedTypeSymbol type) =>
            type is null ? [] : [type, .. AndBases(type.BaseType)];
    }

    private static Compilation Generate()
    {
        using var package = ZipFile.OpenRead(Path.Combine(Harness.Root, "tests", "Released", "MarkovDsl.1.0.0.nupkg"));
        var runtime = MetadataReference.CreateFromStream(Unpack("lib/net10.0/MarkovDsl.dll"));
        var generator = new AssemblyLoadContext(null)
            .LoadFromStream(Unpack("analyzers/dotnet/cs/MarkovDsl.Generators.dll"))
            .GetType(typeof(ModelGenerator).FullName);
        var others = Harness.Framework.Where(reference =>
            !Path.GetFileName(reference.Display).StartsWith("MarkovDsl", StringComparison.Ordinal)
        );
        CSharpGeneratorDriver
            .Create(
                [((IIncrementalGenerator)Activator.CreateInstance(generator)).AsSourceGenerator()],
                parseOptions: Harness.Parsing
            )
            .RunGeneratorsAndUpdateCompilation(
                new Harness(Program).Compilation.WithReferences([.. others, runtime]),
                out var output,
                out _
            );
        return output;

        MemoryStream Unpack(string path)
        {
            var image = new MemoryStream();
            using var entry = package.GetEntry(path).Open();
            entry.CopyTo(image);
            image.Position = 0;
            return image;
        }
    }
}
