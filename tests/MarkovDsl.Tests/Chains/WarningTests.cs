using MarkovDsl.Samples;

namespace MarkovDsl.Tests.Chains;

public partial class WarningTests
{
    [Fact]
    public void Sound_chains_of_every_kind_have_none()
    {
        Assert.Empty(new MachineShop().Build().Warnings);
        Assert.Empty(new Cohort().Build().Warnings);
        Assert.Empty(new WearOut().Build().Warnings);
        Assert.Empty(new Station().Build().Warnings);
    }

    [Fact]
    public void They_follow_the_parameters_really_used()
    {
        var warnings = new Station(Valves: 0).Build().Warnings;
        Assert.Equal(["MKV023", "MKV024", "MKV025"], warnings.Select(warning => warning.Id));
        Assert.Contains("'ValveFails' never fires", warnings[1].Message);
        Assert.Contains("'ValvesOut' never changes: it is 0", warnings[2].Message);
        Assert.Equal("MKV028", Assert.Single(new Station(OutAtFirst: 2).Build().Warnings).Id);
    }

    [Fact]
    public void A_rule_that_only_stays_is_idle_unless_it_is_counted()
    {
        var station = new Station(Mends: false).Build();
        Assert.Contains("'PutRight' never changes the state", Assert.Single(station.Warnings).Message);
        Near.Relative(5, station.TotalOver(5).Flows.Inspection);
    }

    [Fact]
    public void A_change_that_was_asked_for_adds_none()
    {
        var shop = new MachineShop(Machines: 1).Build();
        Assert.Empty(shop.StartingIn(new(1)).Warnings);
        Assert.Empty(shop.WithoutRepair().Warnings);
        Assert.Empty(new WearOut().Build().StartingIn(WearOut.State.Down).Warnings);
    }

    [Fact]
    public void Builders_of_every_kind_give_them()
    {
        MarkovProcess<string>[] neverDown =
        [
            new ContinuousChainBuilder<string>().Add("Down", "Up", 1).Initial("Up").Down("Down").Build(),
            new DiscreteChainBuilder<string>().Add("Down", "Up", 1).Initial("Up").Down("Down").Build(),
            new TimeVaryingChainBuilder<string>().Add("Down", "Up", t => t).Initial("Up").Down("Down").Build(),
            new StepVaryingChainBuilder<string>().Add("Down", "Up", _ => 0.5).Initial("Up").Down("Down").Build(),
            new SemiMarkovChainBuilder<string>().Add("Down", "Up", new FixedTime(1)).Initial("Up").Down("Down").Build(),
        ];
        Assert.All(neverDown, chain => Assert.Equal("MKV023", Assert.Single(chain.Warnings).Id));

        var wrong = new ContinuousChainBuilder<string>()
            .Add("Up", "Down", 0, "Fail")
            .Add("Down", "Up", 1)
            .Initial("Down")
            .Down("Down");
        Assert.Equal(["MKV024", "MKV028"], wrong.Build().Warnings.Select(warning => warning.Id));
        Assert.Equal(["MKV024"], wrong.Build().StartingIn("Down").Warnings.Select(warning => warning.Id));
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".tra")]
    public void A_file_gives_those_of_the_chain_in_it(string extension)
    {
        var folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "chain" + extension);
        foreach (var (start, id) in new[] { ("Up", "MKV023"), ("Down", "MKV028") })
        {
            new ContinuousChainBuilder<string>().Add("Down", "Up", 1).Initial(start).Down("Down").Build().Save(path);
            Assert.Contains(ChainFile.ReadContinuous(path).Warnings, warning => warning.Id == id);
        }

        folder.Delete(recursive: true);
    }

    [Fact]
    public void An_unbounded_chain_can_tell_only_its_start()
    {
        Assert.Empty(new Backlog().Build().Warnings);
        Assert.Empty(new Backlog().Build().StartingIn(new(9)).Warnings);
        Assert.Equal("MKV028", Assert.Single(new Backlog(AtFirst: 9).Build().Warnings).Id);
    }

    [MarkovModel]
    internal sealed partial record Station(int Valves = 2, int OutAtFirst = 0, bool Mends = true)
    {
        [State]
        public readonly record struct State(bool IsPumpOut, int ValvesOut);

        [Initial]
        State Start => new(false, OutAtFirst);

        [Transition]
        static (State, double) PumpFails(State s) => (s with { IsPumpOut = true }, s.IsPumpOut ? 0 : 0.1);

        [Transition]
        (State, double) ValveFails(State s) => (s with { ValvesOut = s.ValvesOut + 1 }, Valves - s.ValvesOut);

        [Transition]
        (State, double) PutRight(State s) => (Mends ? default : s, 1);

        [Transition]
        static (State, double) Inspection(State s) => (s, 1);

        [Down]
        static bool Dry(State s) => s.ValvesOut == 2;
    }

    [MarkovModel(Unbounded = true)]
    internal sealed partial record Backlog(int AtFirst = 0)
    {
        [State]
        public readonly record struct State(int Jobs);

        [Initial]
        State Start => new(AtFirst);

        [Transition]
        static (State, double) Arrive(State s) => (new(s.Jobs + 1), 1);

        [Down]
        static bool Late(State s) => s.Jobs > 5;
    }
}
