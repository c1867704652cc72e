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
            ["arrival or service"] = Shop(
                "[Transition] void Go(S s, Moves<S> moves) { if (s.N < Machines) moves.Add(new(s.N + 1), 1); else if ({|MKV060:s.N > 0|}) moves.Add(new(s.N - 1), 2); }"
            ),
            ["service, then return"] = Shop(
                "[Transition] void Go(S s, Moves<S> moves) { if (s.N >= 1) { moves.Add(new(s.N - 1), 2); return; } if ({|MKV060:s.N < Machines|}) moves.Add(new(s.N + 1), 1); }"
            ),
            ["pull to the middle"] = Rules(
                "int N",
                "default",
                "[Transition] void Go(S s, Moves<S> moves) { if (s.N == 0) { moves.Add(new(3), 1); moves.Add(new(-3), 1); } if (s.N < 0) moves.Add(new(s.N + 1), 1); else if (s.N > 0) moves.Add(new(s.N - 1), 2); }"
            ),
            ["the larger of jobs and crews"] = Shop(
                Fail
                    + "[Transition] (S, double) Mend(S s) => (new(s.N - 1), s.N > 0 ? {|MKV061:Math.Max(s.N, Crews)|} * 0.5 : 0);",
                "int Machines = 4, int Crews = 2"
            ),
            ["crews shared among jobs"] = Shop(
                Fail
                    + "[Transition] (S, double) Mend(S s) => (new(s.N - 1), 0.5 * s.N * Crews / Math.Max(s.N, Crews));",
                "int Machines = 4, int Crews = 2"
            ),
            ["down at exactly two"] = Shop(Fail + Repair + "[Down] bool {|MKV054:Out|}(S s) => s.N == 2;"),
            ["down at the last"] = Shop(Fail + Repair + "[Down] bool Out(S s) => s.N == Machines;"),
            ["coverage twice"] = Rules(
                "int Seen, int Hidden",
                "default",
                "[Transition] (S, double) Detected(S s) => (s with { Seen = 1 }, s == default ? 0.1 * Coverage : 0); [Transition] (S, double) Missed(S s) => (s with { Hidden = 1 }, s == default ? 0.1 * {|MKV052:Coverage|} : 0);",
                "double Coverage = 0.9"
            ),
            ["coverage of two units"] = Rules(
                "int A, int B",
                "default",
                "[Transition] (S, double) TripA(S s) => (s with { A = 1 }, s == default ? 0.1 * Coverage : 0); [Transition] (S, double) TripB(S s) => (s with { B = 1 }, s == default ? 0.1 * Coverage : 0);",
                "double Coverage = 0.9"
            ),
            ["dying every year"] = Patients(
                "[Reward] double {|MKV057:Funeral|}(S from, S to) => to.Stage == Stage.Dead ? 900 : 0;"
            ),
            ["dying once"] = Patients(
                "[Reward] double Funeral(S from, S to) => from != to && to.Stage == Stage.Dead ? 900 : 0;"
            ),
            ["new that mends the server"] = Rules(
                "int Jobs, bool Up = true",
                "new(0)",
                "[Transition] (S, double) Arrive(S s) => ({|MKV053:new(s.Jobs + 1)|}, s.Jobs < 3 ? 1 : 0); [Transition] (S, double) Serve(S s) => (s with { Jobs = s.Jobs - 1 }, s.Up && s.Jobs > 0 ? 2 : 0); [Transition] (S, double) Toggle(S s) => (s with { Up = !s.Up }, 0.1);"
            ),
            ["new that ends a phase"] = Rules(
                "int Jobs, bool Late = false",
                "new(0)",
                "[Transition] (S, double) Arrive(S s) => (s with { Jobs = s.Jobs + 1 }, s.Jobs < 3 ? 1 : 0); [Transition] (S, double) Serve(S s) => (new(s.Jobs - 1), s.Jobs > 0 ? 2 : 0); [Transition] (S, double) Linger(S s) => (s with { Late = true }, s.Jobs > 0 && !s.Late ? 0.1 : 0);"
            ),
            ["a queue that is never left"] = Rules(
                "int Queue1, int Queue2",
                "default",
                "[Transition] (S, double) Arrive(S s) => (s with { Queue1 = s.Queue1 + 1 }, s.Queue1 < 3 ? 1 : 0); [Transition] (S, double) Pass(S s) => (s with { Queue2 = s.Queue2 + 1 }, s.Queue1 > 0 && s.Queue2 < 3 ? 2 : 0); [Transition] (S, double) Leave(S s) => (s with { Queue2 = s.Queue2 - 1 }, s.Queue2 > 0 ? 2 : 0); [Reward] int All(S s) => s.Queue1 + s.Queue2; public static double Mean => new M().Build().SteadyState().{|MKV056:All|};"
            ),
            ["service with no job"] = Rules(
                "int N",
                "default",
                "[Transition] (S, double) Arrive(S s) => (new(s.N + 1), 1); [Transition] (S, double) {|MKV051:Serve|}(S s) => (new(s.N - 1), 2);",
                "",
                "Unbounded = true"
            ),
            ["percent in a local"] = Study("double rate = 3.5; _ = test.TotalOver(30, {|MKV058:rate|});"),
            ["agents that do no work"] = Shop(
                Fail + Repair + "[Reward] int Waiting(S s) => Math.Max(0, s.N - Agents);",
                "int Machines = 4, int {|MKV061:Agents|} = 2"
            ),
            ["staff that only cost"] = Shop(
                Fail + Repair + "[Reward] int Wages(S s) => 30 * Clerks;",
                "int Machines = 4, int Clerks = 2"
            ),
            ["failure of one fan"] = Fans("{|MKV061:Fail|}", "s.Running > 0 ? 1 / Mtbf : 0", "s.Running < Needed"),
            ["failure of any fan"] = Fans("Fail", "s.Running / Mtbf", "s.Running < Needed"),
            ["fans in standby"] = Fans(
                "Fail",
                "s.Running > 0 ? 1 / Mtbf : 0 /* the rest are in standby */",
                "s.Running < Needed"
            ),
            ["down with enough"] = Fans("Fail", "s.Running / Mtbf", "{|MKV061:s.Running <= Needed|}"),
            ["an order that stays open"] = Rules(
                "int Used, bool OnOrder",
                "default",
                "[Transition] (S, double) Take(S s) => (new(s.Used + 1, true), s.Used < 3 ? 1 : 0); [Transition] (S, double) Deliver(S s) => (s with { Used = 0 }, s.OnOrder ? 2 : 0); [Reward] int Gone(S s) => s.Used; public static double Mean => new M().Build().SteadyState().{|MKV056:Gone|};"
            ),
            ["coverage twice in one rule"] = Shop(
                "[Transition] void Fault(S s, Moves<S> moves) { if (s.N > 1) return; moves.Add(new(s.N + 1), 0.1 * Coverage); moves.Add(new(3), 0.1 * {|MKV052:Coverage|}); }",
                "double Coverage = 0.9"
            ),
            ["a game in continuous time"] =
                "[MarkovModel] partial record {|MKV059:M|}(double WinChance = 0.4) { [State] public readonly record struct S(int N); [Initial] S Start => new(2); [Transition] void Round(S s, Moves<S> moves) { if (s.N is 0 or 5) return; moves.Add(new(s.N + 1), WinChance); moves.Add(new(s.N - 1), 1 - WinChance); } }",
            ["a year's worth each month"] = Months("Die", "AnnualDeath / 12", "{|MKV055:Qaly|}", ""),
            ["a yearly discount each month"] = Months(
                "Die",
                "AnnualDeath / 12",
                "Utility",
                "public static double All => new M().Build().TotalOver(120, {|MKV058:0.035|}).Utility;"
            ),
            ["a yearly risk each month"] = Months("{|MKV055:Die|}", "AnnualDeath", "Utility", ""),
            ["a year in days"] = Unit(
                Mend + "0.1; public static object Plan => Mission.Start(new M().Build(), {|MKV055:365|});"
            ),
            ["a rate for a life"] = Study("_ = new MarkovDsl.Systems.Repairable({|MKV058:2.4e-5|}, 10);"),
            ["service the wrong way"] =
                "[MarkovModel] partial class M { public enum S { [State(Initial = true)] Good, [Transition(Good, 0.001), Transition(Off, 0.1)] Worse, [Transition(Worse, 0.1)] Worn, [State(Down = true), Transition(Good, 1)] Off } [Transition(S.Good, S.Worn)] double Wear => 0.01; [{|MKV054:Transition(S.Good, S.Worn)|}] double Service => 0.2; }",
            ["availability as reliability"] = Unit(
                Mend
                    + "0.1; public static double Of() { double reliability = {|MKV062:new M().Build().At(100).Availability|}; return reliability; }"
            ),
            ["reliability without repair"] = Unit(
                "public static double Of() { double reliability = new M().Build().At(100).Availability; return reliability; }"
            ),
            ["the larger, in a local"] = Shop(
                Fail
                    + "[Transition] (S, double)? Mend(S s) { int busy = {|MKV061:Math.Max(s.N, Crews)|}; return s.N == 0 ? null : (new(s.N - 1), busy * 0.5); }",
                "int Machines = 4, int Crews = 2"
            ),
            ["a literal for the crews"] = Shop(
                Fail
                    + "[Transition] (S, double) Mend(S s) => (new(s.N - 1), Math.Min(s.N, 2) * 0.5); [Reward] int Wages(S s) => 30 * Crews;",
                "int Machines = 4, int {|MKV061:Crews|} = 2"
            ),
            ["a tunnel that is never left"] =
                "public enum Phase { Early, Late, Gone } "
                + Rules(
                    "Phase Phase, int Months",
                    "new(Phase.Early, 1)",
                    "[Transition] void {|MKV007:Month|}(S s, Moves<S> moves) { if (s.Phase == Phase.Gone) return; moves.Add(new(Phase.Gone, 0), 0.1); moves.Add(s.Months < 6 ? s : new(Phase.Late, 6), 0.9); }",
                    "",
                    "TimeDomain.Discrete"
                ),
            ["a start the wrong way round"] = Outbreak("{|MKV058:new(1, 29)|}"),
            ["a late start, named"] = Outbreak("new(Susceptible: 1, Infected: 29)"),
            ["copy with the old source"] = Supply(
                "[{|MKV052:Transition(S.Dark, S.OnMains)|}] double BackFromBattery => 2;"
            ),
            ["two ways back"] = Supply("[Transition(S.Dark, S.OnMains)] double BackByHand => 2;"),
            ["one of several is enough"] = Fans("Fail", "s.Running > 0 ? 1 / Mtbf : 0", "s.Running == 0")
                .Replace("Running", "Working")
                .Replace("int Needed = 2, ", ""),
            ["reliability of the stopped chain"] = Unit(
                Mend
                    + "0.1; public static double Of() { double reliability = new M().Build().WithoutRepair().At(100).Availability; return reliability; }"
            ),
            ["test of the wrong group"] = Tested("{|MKV052:Sensors|}"),
            ["a test for each group"] = Tested("Valves"),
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

    private static string Outbreak(string start) =>
        Rules(
            "int Susceptible, int Infected",
            start,
            "[Transition] (S, double) Infect(S s) => (new(s.Susceptible - 1, s.Infected + 1), 0.1 * s.Susceptible * s.Infected);"
                + "[Transition] (S, double) Heal(S s) => (s with { Infected = s.Infected - 1 }, 0.2 * s.Infected);"
        );

    private static string Supply(string member) =>
        "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(OnBattery, 0.1)] OnMains, "
        + "[Transition(Dark, 0.5)] OnBattery, [State(Down = true)] Dark } "
        + $"[Transition(S.Dark, S.OnMains)] double BackFromDark => 2; {member} }}";

    private static string Fans(string name, string rate, string down) =>
        Rules(
            "int Running",
            "new(Size)",
            $"[Transition] (S, double) {name}(S s) => (new(s.Running - 1), {rate}); [Down] bool Hot(S s) => {down};"
                + "[Transition] (S, double) Mend(S s) => (new(s.Running + 1), s.Running < Size ? 0.1 : 0);",
            "int Size = 4, int Needed = 2, double Mtbf = 900"
        );

    private static string Months(string name, string risk, string reward, string members) =>
        "[MarkovModel(TimeDomain.Discrete, Unit = TimeUnit.Months)] partial record M(double AnnualDeath = 0.1) { "
        + $"public enum S {{ [State(Initial = true)] Well, [State(Absorbing = true)] Gone }} [Transition(S.Well, S.Gone)] double {name} => {risk}; "
        + $"[Reward] double {reward}(S s) => s == S.Well ? 0.8 : 0; {members} }}";

    private static string Tested(string group) =>
        $$"""
            using MarkovDsl.Systems;
            using static MarkovDsl.Systems.SafetyChannel.State;
            [MarkovModel] partial record M
            {
                [Component] SafetyChannel Sensors => new(1e-6, 1e-6, 8);
                [Component] SafetyChannel Valves => new(2e-6, 1e-6, 8);
                [Structure] Block Works(Parts p) => p.Sensors & p.Valves;
                [Coupling] Coupling SensorTest(Parts p) => p.Sensors.Tested(8760, Hidden, InRepair);
                [Coupling] Coupling ValveTest(Parts p) => p.{{group}}.Tested(4380, Hidden, InRepair);
            }
            """;
}
