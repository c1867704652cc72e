using static MarkovDsl.Generators.Tests.Analysis.Programs;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>Slips in counts, branches and copies, each beside a correct program that looks like it.</summary>
public class LogicSlipTests
{
    private const string Mend = "[Transition(S.Down, S.Up)] double Mend => ";

    private static readonly CaseBook Book = new(
        new Dictionary<string, string>
        {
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
                Fail
                    + "[Transition] (S, double) Serve(S s) => (new(s.N - 1), s.N > 0 ? 0.5 : 0); [Reward] int Waiting(S s) => Math.Max(0, s.N - Agents);",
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
            ["one pump's rate for two of four"] = Rules(
                "int Failed",
                "default",
                "[Transition] (S, double) {|MKV061:Fail|}(S s) => (new(s.Failed + 1), s.Failed < Pumps ? Lambda : 0); [Transition] (S, double) Mend(S s) => (new(s.Failed - 1), s.Failed); [Down] bool Few(S s) => Pumps - s.Failed < Needed;",
                "int Pumps = 4, int Needed = 2, double Lambda = 0.01"
            ),
            ["down at exactly two, by another name"] = Rules(
                "int Broken",
                "default",
                "[Transition] (S, double) Trip(S s) => (new(s.Broken + 1), 4 - s.Broken); [Transition] (S, double) Mend(S s) => (new(s.Broken - 1), s.Broken); [Down] bool {|MKV054:Shed|}(S s) => s.Broken == 2;"
            ),
            ["fields the wrong way round"] = Outbreak("new(29, 1)")
                .Replace("s with { Infected = s.Infected - 1 }", "{|MKV058:new(s.Infected - 1, s.Susceptible)|}"),
            ["a one-off cost in every step"] = Patients(
                "[Reward] bool Ill(S s) => s.Stage == Stage.Sick; [Reward] double {|MKV063:Admission|}(S from, S to) => to.Stage == Stage.Sick ? 900 : 0;"
            ),
            ["months for hours"] = Unit(
                Mend
                    + "0.1; public static object Plan() { int testMonths = 12; return Mission.Start(new M().Build(), {|MKV055:testMonths|}); }"
            ),
            ["an amount of hours"] = Unit(
                Mend
                    + "0.1; public static double Of() { double threeDays = 72; return new M().Build().Reliability(threeDays); }"
            ),
            ["a phase that is never used"] = Unit(
                Mend
                    + "Rate; public static object Plan() { var cruise = new M(1).Build(); var landing = new M(2).Build(); return Mission.Start(cruise, 6).Then({|MKV052:cruise|}, 1); }",
                "double Rate = 1"
            ),
            ["a second repair of one state"] =
                "[MarkovModel] partial class M { public enum S { [State(Initial = true), Transition(Worn, 0.1)] Good, [Transition(Off, 0.1)] Worn, [State(Down = true)] Off } [Transition(S.Worn, S.Good)] double Service => 0.2; [{|MKV052:Transition(S.Worn, S.Good)|}] double Replace => 0.3; public static double Share => new M().Build().MeanOver(9).Availability; }",
            ["years at an inherited question"] = Unit(
                Mend + "0.1; public static double Of(double years) => new M().Build().At({|MKV055:years|}).Up;"
            ),
            ["percent in a model of steps"] = Patients(
                "public static double All => new M().Build().TotalOver(30, {|MKV058:3.5|})[default];"
            ),
            ["test of the wrong group"] = Tested("{|MKV052:Sensors|}"),
            ["a test for each group"] = Tested("Valves"),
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
