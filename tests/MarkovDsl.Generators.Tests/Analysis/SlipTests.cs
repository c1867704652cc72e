using static MarkovDsl.Generators.Tests.Analysis.Programs;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>Slips that compile, each of which must get exactly the warnings that it marks.</summary>
public class SlipTests
{
    private const string Arrive = "[Transition] (S, double) Arrive(S s) => (new(s.N + 1), s.N < 5 ? 1 : 0);";

    private static readonly CaseBook Book = new(
        new Dictionary<string, string>
        {
            ["rule without attribute"] = Shop(
                Fail + "(S, double) {|MKV022:Repair|}(S s) => (new(s.N - 1), s.N / Mttr);",
                "int Machines = 4, double Mttr = 2"
            ),
            ["public timed rule without attribute"] = Shop(
                Fail + "public void {|MKV022:Mend|}(S s, double t, Moves<S> moves) => moves.Add(default, t);"
            ),
            ["reward on moves without attribute"] = Shop(
                Fail + Repair + "[Reward] double Cost(S s) => s.N; double {|MKV022:Cost|}(S from, S to) => to.N;"
            ),
            ["down test without attribute"] = Shop(Fail + Repair + "bool {|MKV022:Stopped|}(S s) => s.N == Machines;"),
            ["rate without attribute"] = Unit("double {|MKV022:Mend|} => 0.1;"),
            ["new for with"] = Rules(
                "bool A, bool B",
                "new()",
                "[Transition] (S, double) FailA(S s) => (new() { A = true }, s.A ? 0 : 0.01); [Transition] (S, double) FailB(S s) => (new() { B = true }, s.B ? 0 : 0.01); [Down] bool {|MKV023:Lost|}(S s) => s.A && s.B;"
            ),
            ["down test off by one"] = Shop(Fail + Repair + "[Down] bool {|MKV023:Stopped|}(S s) => s.N > Machines;"),
            ["no defaults"] = Shop(
                Fail
                    + Repair
                    + "[Down] bool {|MKV023:Stopped|}(S s) => s.N > Machines; public static M Real() { var count = 3; return new M(count); }",
                "int Machines"
            ),
            ["switch that is not the cause"] = Shop(
                Fail + Repair + "[Down] bool {|MKV023:Stopped|}(S s) => s.N < 0 && !Spare;",
                "int Machines = 4, bool Spare = false"
            ),
            ["rule that stays"] = Shop(Fail + "[Transition] (S, double) {|MKV024:Mend|}(S s) => (s, s.N * 0.5);"),
            ["guard that cannot hold"] = Shop(
                Fail + "[Transition] (S, double)? {|MKV024:Mend|}(S s) => s.N > Machines ? (new(0), 1) : null;"
            ),
            ["move that is never added"] = Shop(
                Fail + "[Transition] void {|MKV024:Mend|}(S s, Moves<S> moves) { var next = new S(s.N - 1); _ = next; }"
            ),
            ["copied field"] = Rules(
                    "int P, int V",
                    "new(Pumps, Valves)",
                    "[Transition] (S, double) A(S s) => (s with { P = s.P - 1 }, s.P * 0.01); [Transition] (S, double) B(S s) => (s with { P = s.V - 1 }, s.V * 0.02);",
                    "int Pumps = 3, int Valves = 2"
                )
                .Replace("int V)", "int {|MKV025:V|})"),
            ["repair without guard"] = Shop(
                Arrive
                    + "[Transition] (S, double) Leave(S s) => (new(s.N - 1), 0.5); public static object Chain0 => new M().{|MKV026:Build|}();",
                ""
            ),
            ["growth in two moves"] = Rules(
                "int N, bool Busy",
                "default",
                "[Transition] (S, double) Go(S s) => (s.Busy ? new(s.N + 1, false) : s with { Busy = true }, Load); public static object Of(M model) => model.{|MKV026:Build|}();",
                "double Load = 2"
            ),
            ["guard on the other field"] = Rules(
                "int A, int B",
                "default",
                "[Transition] (S, double) X(S s) => (s with { A = s.A + 1 }, s.A < K ? 1 : 0); [Transition] (S, double) Y(S s) => (s with { B = s.B + 1 }, s.A < K ? 1 : 0); public static object Of(int k) => new M(k).{|MKV026:Build|}();",
                "int K = 3"
            ),
            ["row over 1"] = Rules(
                "int Grade",
                "new(1)",
                "[Transition] (S, double) {|MKV027:Worsen|}(S s) => (new(s.Grade + 1), s.Grade < 6 ? Base * s.Grade : 0); [Transition] (S, double) Recover(S s) => (new(1), s.Grade > 1 ? 0.3 : 0);",
                "double Base = 0.15",
                "TimeDomain.Discrete"
            ),
            ["row under 1"] = Steps(
                "[Transition] void {|MKV027:Year|}(S s, Moves<S> moves) { moves.Add(s, 0.7); moves.Add(new(1 - s.N), 0.2); }"
            ),
            ["row over 1 with age"] = Steps(
                "[Transition] (S, double) {|MKV027:Die|}(S s, long step) => (new(1), s.N == 0 ? 0.01 * Math.Exp(0.1 * step) : 0); public static object Asked => new M().Build().At(75);"
            ),
            ["swapped sign"] = Shop(
                "[Transition] (S, double) {|MKV027:Fail|}(S s) => (new(s.N + 1), (s.N - Machines) * 0.01);"
            ),
            ["table too short"] = Shop(
                "static readonly double[] Wear = [0.1, 0.2]; [Transition] (S, double) {|MKV027:Fail|}(S s) => (new(s.N + 1), s.N < Machines ? Wear[s.N] : 0);"
            ),
            ["reward of nothing"] = Shop(Fail + Repair + "[Reward] double {|MKV027:Each|}(S s) => 1.0 / s.N;"),
            ["percent as share"] = Unit(
                "[Transition(S.Down, S.Up)] double Mend => {|MKV027:(1 - Coverage) * 0.1|};",
                "double Coverage = 95"
            ),
            ["start over 1"] =
                "[MarkovModel] partial class M { [State] public enum S { [Transition(B, 1)] A, [Transition(A, 1)] B } [Initial] (S, double)[] {|MKV027:Start|} => [(S.A, 0.9), (S.B, 0.2)]; }",
            ["start at none working"] = Shop(Arrive + "[Down] bool Short(S s) => s.N < 2;", "")
                .Replace("S Start", "S {|MKV028:Start|}"),
            ["start marked down"] =
                "[MarkovModel] partial class M { public enum S { [Transition(B, 1)] A, [State(Initial = true, Down = true), Transition(A, 1)] {|MKV028:B|} } }",
            ["mean time as rate"] = Unit(
                "[Transition(S.Down, S.Up)] double Mend => {|MKV029:Mttr|};",
                "double Mttr = 8"
            ),
            ["mean time as constant"] =
                "[MarkovModel] partial class M { const int MTBF = 2000; public enum S { [State(Initial = true), Transition(B, {|MKV029:MTBF|})] A, [State(Down = true)] B } }",
            ["time times count"] = Shop(
                Fail
                    + "[Transition] (S, double) Mend(S s) => (new(s.N - 1), s.N > 0 ? Math.Min(s.N, 2) * {|MKV029:RepairHours|} : 0);",
                "int Machines = 4, double RepairHours = 8"
            ),
            ["time added to moves"] = Shop(
                "[Transition] void Wear(S s, Moves<S> moves) { double each = MeanLife; moves.Add(new(s.N + 1), (4 - s.N) * {|MKV029:each|}); }",
                "double MeanLife = 900"
            ),
            ["rate inverted"] = Unit(
                "[Transition(S.Down, S.Up)] double Mend => 1 / {|MKV029:RepairRate|};",
                "double RepairRate = 0.1"
            ),
            ["rate as span"] = Unit(
                "[Transition(S.Down, S.Up)] TimeSpan Mend => TimeSpan.FromHours({|MKV029:RepairsPerHour|});",
                "double RepairsPerHour = 0.1"
            ),
            ["mean of exponential"] = Unit(
                "[Transition(S.Down, S.Up)] Exponential Mend => new({|MKV029:Mttr|});",
                "double Mttr = 8"
            ),
            ["member that is a time"] = Unit("[Transition(S.Down, S.Up)] double RepairTime => {|MKV029:24|};"),
            ["time for a queue"] = Study(
                "double meanServiceTime = 4; _ = Queues.MMc(0.1, {|MKV029:meanServiceTime|}, 2);"
            ),
            ["dropped jump"] = Study(
                "var mission = Mission.Start(chain, 8760); {|MKV030:mission.ThenJump(test)|}; _ = mission;"
            ),
            ["dropped start"] = Unit(
                "public static object Of(Chain chain) { {|MKV030:chain.StartingIn(S.Down).WithoutRepair()|}; return chain; }"
            ),
            ["dropped helper"] = Shop(
                Repair
                    + Fail
                    + "static S Next(S s) => new(s.N + 1); [Reward] int After(S s) { {|MKV030:Next(s)|}; return s.N; }"
            ),
            ["month"] = Study("_ = chain.TransitionMatrix({|MKV031:1 / 12|});"),
            ["discount"] = Study("_ = test.TotalOver(10, {|MKV031:n / 100|});"),
            ["step in a local"] = Study("double dt = {|MKV031:1 / 12|}; _ = chain.At(n * dt);"),
            ["months in a loop"] = Study(
                "for (int month = 0; month < 24; month++) { _ = chain.At({|MKV031:month / 12|}); }"
            ),
            ["rate for a builder"] = Study("_ = new ContinuousChainBuilder<int>().Add(0, 1, {|MKV031:1 / n|});"),
            ["parameter"] = Unit(
                "[Transition(S.Down, S.Up)] double Mend => Mu; public M Slow => this with { Mu = {|MKV031:1 / 48|} }; public static M Quick => new({|MKV031:3 / 2|});",
                "double Mu = 0.1"
            ),
            ["division that the model reports"] = Shop(
                "[Transition] void Go(S s, Moves<S> moves) => moves.Add(new(1 - s.N), {|MKV006:1 / 2|});",
                ""
            ),
            ["timed division"] = Steps(
                "[Transition] void Go(S s, long step, Moves<S> moves) => moves.Add(new(1 - s.N), {|MKV020:step / 100|});"
            ),
            ["reward that cannot hold"] = Shop(Fail + Repair + "[Reward] bool {|MKV050:Full|}(S s) => s.N > Machines;"),
            ["reward on a move that cannot happen"] = Shop(
                Fail + "[Reward] double {|MKV050:Cost|}(S from, S to) => from.N == 1 && to.N == 0 ? 100 : 0;"
            ),
            ["one too many"] = Shop(
                "[Transition] (S, double) Arrive(S s) => (new(s.N + 1), {|MKV051:s.N <= Capacity|} ? 1 : 0);" + Repair,
                "int Capacity = 5"
            ),
            ["one too few"] = Shop(
                Arrive + "[Transition] (S, double)? Leave(S s) => {|MKV051:s.N >= 0|} ? (new(s.N - 1), 2) : null;",
                ""
            ),
            ["state that no rule reaches"] =
                "[MarkovModel] partial class M { public enum S { [State(Initial = true)] A, B, {|MKV007:C|} } [Transition] (S, double) Flip(S s) => (s == S.A ? S.B : S.A, 1); }",
        }
    );

    public static TheoryData<string> Names => Book.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void A_slip_gets_exactly_its_warnings(string slip) => Assert.NotEmpty(Book.Check(slip));

    [Theory]
    [InlineData(
        "row over 1",
        "The rule 'Worsen' makes the row of Grade = 5 sum to 1.05; it is reached by Worsen four times."
    )]
    [InlineData("row over 1 with age", "row of N = 0 at step 47 sum to 1.099")]
    [InlineData("swapped sign", "gives the rate -0.04 in N = 0; that is the start.")]
    [InlineData("table too short", "throws IndexOutOfRangeException in N = 2; it is reached by Fail twice.")]
    [InlineData("down test off by one", "5 reachable states (N runs from 0 to 4)")]
    [InlineData("no defaults", "For new M(count): No down state")]
    [InlineData("repair without guard", "'N' falls without bound: the rule 'Leave'")]
    [InlineData("guard on the other field", "'B' grows without bound: the rule 'Y'")]
    [InlineData("one too many", "lets 'N' reach 6, one more than Capacity")]
    public void A_message_gives_the_evidence(string slip, string evidence) =>
        Assert.Contains(evidence, Book.Check(slip));
}
