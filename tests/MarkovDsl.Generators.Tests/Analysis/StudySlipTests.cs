using static MarkovDsl.Generators.Tests.Analysis.Programs;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>Slips in names, units and questions, each beside a correct program that looks like it.</summary>
public class StudySlipTests
{
    private const string FailB = "[Transition] (S, double) FailB(S s) => (s with { B = s.B + 1 }, s.B < 2 ? 0.02 : 0);";
    private const string RepairB =
        "[Transition] (S, double) RepairB(S s) => (s with { B = s.B - 1 }, s.B > 0 ? 0.4 : 0);";
    private const string Mend = "[Transition(S.Down, S.Up)] double Mend => ";

    private static readonly CaseBook Book = new(
        new Dictionary<string, string>
        {
            ["copy with the old guard"] = Pair(
                RepairB
                    + "[Transition] (S, double) FailB(S s) => (s with { B = s.B + 1 }, s.{|MKV052:A|} < 2 ? 0.02 : 0);"
            ),
            ["copy with the old flag"] = Rules(
                "bool Pump1, bool Pump2",
                "default",
                "[Transition] (S, double) Fail(S s) => (s.Pump1 ? new(true, true) : s with { Pump1 = true }, 0.1); [Transition] (S, double) Mend1(S s) => (s with { Pump1 = false }, s.Pump1 ? 1 : 0); [Transition] (S, double) Mend2(S s) => (s with { Pump2 = false }, s.{|MKV052:Pump1|} ? 1 : 0);"
            ),
            ["new that clears a count"] = Pair(
                RepairB
                    + "[Transition] (S, double) FailB(S s) => ({|MKV053:new() { B = s.B + 1 }|}, s.B < 2 ? 0.02 : 0);"
            ),
            ["repair the wrong way"] = Unit("[{|MKV054:Transition(S.Up, S.Down)|}] double Repair => 0.1;"),
            ["repair that stays"] = Unit("[{|MKV054:Transition(S.Down, S.Down)|}] double Repair => 0.1;"),
            ["mean times crossed"] = Unit(
                "[Transition(S.Up, S.Down)] double {|MKV054:Fail|} => 1 / Mttr;" + Mend + "1 / Mtbf;",
                "double Mtbf = 900, double Mttr = 8"
            ),
            ["days in a model of hours"] = Unit(
                "[Transition(S.Down, S.Up)] double {|MKV055:Mend|} => 1 / RepairDays;",
                "double RepairDays = 2"
            ),
            ["days made into hours"] = Unit(
                "[Transition(S.Down, S.Up)] TimeSpan {|MKV055:Mend|} => TimeSpan.FromHours(RepairDays);",
                "double RepairDays = 2"
            ),
            ["hours against minutes"] = Shop(
                "[Transition] (S, double) Arrive(S s) => (new(s.N + 1), s.N < 20 ? CallsPerHour : 0); [Transition] (S, double) {|MKV055:Serve|}(S s) => (new(s.N - 1), Math.Min(s.N, Agents) / TalkMinutes);",
                "double CallsPerHour = 30, double TalkMinutes = 4, int Agents = 8"
            ),
            ["years asked of hours"] = Unit(
                "public static double After(int years) => new M().Build().Reliability({|MKV055:years|});"
            ),
            ["long run without repair"] = Unit(
                "public static double Share => new M().Build().SteadyState().{|MKV056:Availability|};"
            ),
            ["long run of a dead end"] = Shop(
                Fail
                    + "[Transition] (S, double) Mend(S s) => (new(s.N - 1), s.N < Machines ? s.N : 0); [Reward] int Out(S s) => s.N; public static double Mean() { var chain = new M(6).Build(); var longRun = chain.SteadyState(); return longRun.{|MKV056:Out|}; }"
            ),
            ["the dead recover"] = Patients(
                "[Transition] (S, double) {|MKV057:Cure|}(S s) => (default, s.Stage != Stage.Well ? 0.3 : 0);"
            ),
            ["the dead earn"] = Patients(
                "[Reward] double {|MKV057:Qaly|}(S s, long step) => s.Stage == Stage.Well ? 1 : 0.7;"
            ),
            ["rule out of an absorbing state"] =
                "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(B, 1)] A, [State(Absorbing = true)] B } [Transition] (S, double) {|MKV057:Reset|}(S s) => (S.A, 1); }",
            ["rates swapped"] = Study(
                "double arrivalRate = 1, serviceRate = 2; _ = Queues.MMc({|MKV058:serviceRate|}, arrivalRate, 3);"
            ),
            ["mean times swapped"] = Study("_ = new MarkovDsl.Systems.Repairable({|MKV058:24|}, 4000);"),
            ["discount in percent"] = Study("_ = test.TotalOver(30, {|MKV058:3.5|});"),
            ["yearly discount in hours"] = Unit(
                "public static object Worth => new M().Build().TotalOver(87_600, {|MKV058:0.05|});"
            ),
            ["time for its logarithm"] = Unit(
                "[Transition(S.Down, S.Up)] LogNormal Mend => new({|MKV058:Mttr|}, 0.5);",
                "double Mttr = 8"
            ),
            ["weibull swapped"] = Unit("[Transition(S.Down, S.Up)] Weibull Mend => new({|MKV058:5000|}, 1.5);"),
            ["steps not declared"] = Shop(
                    "[Transition] void Year(S s, Moves<S> moves) { if (s.N < 3) { moves.Add(new(s.N + 1), 0.2); moves.Add(s, 0.8); } }",
                    ""
                )
                .Replace("record M", "record {|MKV059:M|}"),
            ["share cut to 0 or 1"] = Shop(Fail + Repair + "[Reward] double Share(S s) => {|MKV020:s.N / Machines|};"),
            ["share compared"] = Shop(Fail + Repair + "[Down] bool Short(S s) => {|MKV020:s.N / Machines|} > 0.5;"),
            ["scenario in percent"] = Unit(
                Mend + "1 - Coverage; public static object Best => {|MKV027:new M(Coverage: 99)|}.Build();",
                "double Coverage = 0.9"
            ),
            ["coin in a rule"] = Shop(
                Fail + "[Transition] (S, double) Mend(S s) => (new({|MKV018:Random.Shared.Next(2)|}), 1);"
            ),
            ["switch never read"] = Shop(Fail + Repair, "int Machines = 4, bool {|MKV017:Treated|} = false"),
            ["repair with the wrong sign"] = Shop(
                Fail + "[Transition] (S, double) {|MKV054:Repair|}(S s) => (new(s.N + 1), s.N < Machines ? s.N : 0);"
            ),
            ["queue in two units"] = Study(
                "double callsPerHour = 1, talkMinutes = 3; _ = Queues.MMc(callsPerHour, 1 / {|MKV055:talkMinutes|}, 8);"
            ),
            ["unbounded queue below 0"] = Rules(
                "int Jobs",
                "default",
                "[Transition] (S, double) Arrive(S s) => (new(s.Jobs + 1), 1); [Transition] (S, double) {|MKV051:Serve|}(S s) => (new(s.Jobs - 1), 2);"
                    + Built,
                "",
                "Unbounded = true"
            ),
            ["true copies"] = Pair(FailB + RepairB),
            ["priority"] = Pair(
                FailB
                    + "[Transition] (S, double) RepairB(S s) => (s with { B = s.B - 1 }, s.B > 0 && s.A == 0 ? 0.4 : 0);"
            ),
            ["cold spare"] = Rules(
                "bool Main, bool Spare",
                "default",
                "[Transition] (S, double) FailMain(S s) => (s with { Main = true }, s.Main ? 0 : 0.01); [Transition] (S, double) FailSpare(S s) => (s with { Spare = true }, s.Main ? 0.01 : 0);"
            ),
            ["births of both sexes"] = Rules(
                "int Males, int Females",
                "new(1, 1)",
                "[Transition] (S, double) FemaleBorn(S s) => (s with { Females = s.Females + 1 }, s.Females * 0.4); [Transition] (S, double) MaleBorn(S s) => (s with { Males = s.Males + 1 }, s.Females * 0.5);"
            ),
            ["stage with its own clock"] = Rules(
                "int Stage, int Wear",
                "default",
                "[Transition] (S, double) Next(S s) => (new() { Stage = s.Stage + 1 }, s.Stage < 2 ? 1 : 0); [Transition] (S, double) Rub(S s) => (s with { Wear = s.Wear + 1 }, s.Wear < 2 ? 1 : 0); [Transition] (S, double) Oil(S s) => (s with { Wear = s.Wear - 1 }, s.Wear);"
            ),
            ["overhaul"] = Rules(
                "bool Worn, bool Away",
                "default",
                "[Transition] (S, double) Rub(S s) => (s with { Worn = true }, s.Away ? 0 : 1); [Transition] (S, double) Oil(S s) => (s with { Worn = false }, 1); [Transition] (S, double) Send(S s) => (new() { Away = true }, 1); [Transition] (S, double) Return(S s) => (s with { Away = false }, 1);"
            ),
            ["planned repair"] = Unit("[Transition(S.Up, S.Down)] double PlannedRepair => 0.01;" + Mend + "0.1;"),
            ["converted units"] = Unit(
                "const double Day = 24;"
                    + Mend
                    + "1 / (RepairDays * 24); [Transition(S.Down, S.Up)] double B => 1 / (RepairDays * Day); [Transition(S.Down, S.Up)] TimeSpan C => TimeSpan.FromDays(RepairDays); [Transition(S.Up, S.Down)] double D => SecondRate; public static double At(double tenYears) => new M().Build().Reliability(tenYears);",
                "double RepairDays = 2, double SecondRate = 1"
            ),
            ["long runs with a meaning"] = Unit(
                Mend
                    + "Mu; public static double[] Shares => [new M(0.1).Build().SteadyState().Availability, new M().Build().SteadyState().Up];",
                "double Mu = 0"
            ),
            ["dead battery"] =
                "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(Dead, 1)] Fresh, Dead } [Transition] (S, double) Swap(S s) => (S.Fresh, 1); [Reward] double Cost(S s) => 1; }",
            ["births and burials"] = Patients(
                "[Transition] (S, double) Enter(S s) => (default, s.Stage == Stage.Dead ? 1 : 0); [Reward] double Cost(S from, S to) => 1; [Reward] double QalysLost(S s) => 0.5 * (int)s.Stage;"
            ),
            ["named arguments"] = Study(
                "_ = new MarkovDsl.Systems.Repairable(Mtbf: 24, Mttr: 4000); _ = chain.Total(2); Action refused = () => test.Total(3);"
            ),
            ["rates that sum to 1"] = Shop(
                "[Transition] void Go(S s, Moves<S> moves) { moves.Add(new(Math.Min(s.N + 1, 4)), 0.4); moves.Add(new(Math.Max(s.N - 1, 0)), 0.6); }",
                ""
            ),
            ["whole pallets"] = Shop(
                Fail + Repair + "[Reward] double Pallets(S s) => s.N / Size;",
                "int Machines = 9, int Size = 2"
            ),
            ["refusal under test"] = Unit(
                Mend + "1 - Coverage; public static Func<object> Bad => () => new M(99).Build();",
                "double Coverage = 0.9"
            ),
            ["switch that labels"] = Shop(
                Fail + Repair + "public static bool Of(M model) => model.IsBase;",
                "int Machines = 4, bool IsBase = false"
            ),
        }
    );

    public static TheoryData<string> Names => Book.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void A_program_gets_exactly_the_warnings_that_it_marks(string program) => Book.Check(program);
}
