using static MarkovDsl.Generators.Tests.Analysis.Programs;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>Correct programs that look like slips, and code that the analyzer must give up on without a word.</summary>
public class CorrectModelTests
{
    private const string Base = Fail + Repair;
    private const string Never = "[Down] bool Stopped(S s) => s.N > Machines;";

    private static readonly CaseBook Book = new(
        new Dictionary<string, string>
        {
            ["feature off by default"] = Shop(
                Base + "[Transition] (S, double) Flood(S s) => (new(Machines), s.N < Machines ? Common : 0);",
                "int Machines = 4, double Common = 0"
            ),
            ["two switches"] = Shop(
                Base + "[Transition] (S, double) Flood(S s) => (new(Machines), Wet && s.N < Machines ? Common : 0);",
                "int Machines = 4, bool Wet = false, double Common = 0"
            ),
            ["perfect coverage"] = Shop(
                Base + "[Transition] (S, double) Missed(S s) => (new(Machines), s.N == 0 ? 1 - Coverage : 0);",
                "int Machines = 4, double Coverage = 1"
            ),
            ["policy"] = Shop(
                Base + "[Transition] (S, double) Swap(S s) => (new(0), Day == DayOfWeek.Friday ? s.N : 0);",
                "int Machines = 4, DayOfWeek Day = DayOfWeek.Monday"
            ),
            ["optional parameter"] = Shop(
                Base + "[Transition] (S, double) Swap(S s) => (new(0), s.N * (Swaps ?? 0));",
                "int Machines = 4, double? Swaps = null"
            ),
            ["switch in a record"] = Shop(
                Base
                    + "public record Site(double Floods = 0); public Site Place { get; init; } = new(); [Transition] (S, double) Flood(S s) => (new(Machines), s.N == 0 ? Place.Floods : 0);"
            ),
            ["second crew"] = Shop(
                Base + "[Transition] (S, double) Help(S s) => (new(s.N - 1), Crews > 1 && s.N > 1 ? 1 : 0);",
                "int Machines = 4, int Crews = 1"
            ),
            ["threshold"] = Shop(
                Base + "[Reward] double Short(S s) => Math.Max(0, Demand - 100.0 * (Machines + 1 - s.N));",
                "int Machines = 4, double Demand = 80"
            ),
            ["set later"] = Shop(
                Base
                    + "double extra; public void Stress(double by) => extra = by; [Transition] (S, double) Shock(S s) => (new(Machines), s.N == 0 ? extra : 0);"
            ),
            ["property without default"] = Unit(
                "public double Mttr { get; set; } [Transition(S.Down, S.Up)] double Mend => 1 / Mttr; public static M Real() { var m = new M(); m.Mttr = 8; return m; }"
            ),
            ["table filled elsewhere"] = Shop(
                Base
                    + "public static readonly double[] Shocks = new double[9]; [Transition] (S, double) Shock(S s) => (new(0), Shocks[s.N]);"
            ),
            ["virtual rate"] = Shop(
                Base
                    + "protected virtual double Floods => 0; [Transition] (S, double) Flood(S s) => (new(Machines), Floods);"
            ),
            ["bad parameters in a test"] = Unit(
                "[Transition(S.Down, S.Up)] double Mend => Mu; public static M[] Tried => [new M(-1), new M(2)];",
                "double Mu"
            ),
            ["counted loop"] = Shop(
                Base
                    + "[Transition] (S, double) TurnedAway(S s) => (s, s.N == Machines ? 1 : 0); public static double Loss => new M().Build().SteadyState().Flows.TurnedAway;"
            ),
            ["named loop"] = Shop(Base + "[Transition(Name = \"Checks\")] (S, double) Inspect(S s) => (s, 1);"),
            ["rest of a row"] = Steps(
                "[Transition] (S, double) Go(S s) => (new(1 - s.N), 0.1); [Transition] (S, double) Rest(S s) => (s, 0.9);"
            ),
            ["trait"] = Rules(
                "int N, bool Male",
                "new(0, IsMale)",
                "[Transition] (S, double) Age(S s) => (s with { N = s.N + 1 }, s.N < 3 ? s.Male ? 2 : 1 : 0);",
                "bool IsMale = false"
            ),
            ["another start"] = Shop(
                Repair
                    + "[Down] bool Stopped(S s) => s.N > 2; public static object Broken => new M().Build().StartingIn(new(4));",
                ""
            ),
            ["phases"] =
                "public readonly record struct S(int N); [MarkovModel(States = typeof(S))] partial record A(int Machines = 2) { [Initial] S Start => default; "
                + Fail
                + " } [MarkovModel(States = typeof(S))] partial class B { [Initial] S Start => default; "
                + Repair
                + "[Down] bool Out(S s) => s.N == 2; }",
            ["far limit"] = Shop(Base + Built, "int Machines = 10_000_000"),
            ["far limit by equality"] = Shop(
                "[Transition] (S, double) Go(S s) => (new(s.N + 1), s.N != Last ? 1 : 0);" + Built,
                "int Last = 123_457"
            ),
            ["far ring"] = Shop("[Transition] (S, double) Go(S s) => (new((s.N + 1) % 1_000_003), 1);" + Built, ""),
            ["far limit by a remainder"] = Rules(
                "int N",
                "new(1)",
                "[Transition] (S, double) Go(S s) => (new(s.N + 1), s.N % Side == 0 ? 0 : 1);" + Built,
                "int Side = 100_003"
            ),
            ["fading rate"] = Shop(
                "[Transition] (S, double) Go(S s) => (new(s.N + 1), Math.Exp(-0.01 * s.N));" + Built,
                ""
            ),
            ["only simulated"] = Shop(
                "[Transition] (S, double) Go(S s) => (new(s.N + 1), Math.Pow(1.5, s.N)); public static object Paths => new M().Simulator(1);",
                ""
            ),
            ["capped when built"] = Shop(
                "[Transition] (S, double)? Go(S s) => s.N >= Cap ? null : (new(s.N + 1), 1); public static object Of(int cap) => new M(cap).Build();",
                "int? Cap = null"
            ),
            ["unbounded"] = Shop(
                "[Transition] (S, double) Go(S s) => (new(s.N + 1), 1);" + Built,
                "",
                "Unbounded = true"
            ),
            ["tunnel"] = Steps(
                "static readonly double[] Risk = [0.1, 0.2, 0.3]; [Transition] (S, double) Year(S s, long step) => (new(s.N + 1), Risk[s.N] + 0.01 * step); [Reward] double Qaly(S s) => 1; public static object Asked => new M().Build().TotalOver(2);"
            ),
            ["late rule"] = Steps(
                "[Transition] (S, double) Die(S s, long step) => (new(1), s.N == 0 && step > 90 ? 0.01 * step : 0); [Down] bool Dead(S s) => s.N == 1; public static object Asked => new M().Build().At(75);"
            ),
            ["infinite hazard"] = Unit("[Transition(S.Down, S.Up)] double Mend(double t) => 0.5 * Math.Pow(t, -0.5);"),
            ["overflow state"] = Shop(
                "[Transition] (S, double) Arrive(S s) => (new(s.N + 1), s.N <= Capacity ? 1 : 0); [Down] bool Spilt(S s) => s.N > Capacity;",
                "int Capacity = 5"
            ),
            ["waiting room"] = Shop(
                "[Transition] (S, double) Arrive(S s) => (new(s.N + 1), s.N <= BufferSize ? 1 : 0);" + Repair,
                "int BufferSize = 5"
            ),
            ["helpers"] = Shop(
                Fail
                    + "[Transition] (S, double) Repair(S s) => Move(s, -1, s.N / Mttr); static (S, double) Move(S s, int by, double rate) => (new(s.N + by), rate); public bool Spare(S s) => s.N < Machines;",
                "int Machines = 4, double Mttr = 2"
            ),
            ["products of times"] = Unit(
                "const double HoursPerYear = 8760; double RepairTime => 1 / Mttr; [Transition(S.Down, S.Up)] double A => RepairTime; [Transition(S.Up, S.Down)] double B => 2 * L * L * Mttr + RunningHours / 5000; [Transition(S.Up, S.Down)] double C => FailuresPerYear / HoursPerYear * FailureRate * Mttr; [Transition(S.Up, S.Down)] double D => RunningHours / 5000;",
                "double Mttr = 8, double L = 1e-4, double RunningHours = 300, double FailuresPerYear = 2, double FailureRate = 0.1"
            ),
            ["years as a count"] = Rules(
                "int Years",
                "new(1)",
                "[Transition] (S, double) Age(S s) => (new(s.Years + 1), s.Years < 9 ? s.Years : 0);"
            ),
            ["calls that are checks"] = Study(
                "chain.At(1); _ = chain.WithoutRepair(); Action bad = () => chain.StartingIn(-1); try { chain.StartingIn(-2); } catch (ArgumentException) { } var builder = new ContinuousChainBuilder<int>(); builder.Add(0, 1, 2); builder.Build();"
            ),
            ["whole quotients"] = Study(
                "_ = chain.At(8760 / 12); _ = chain.At(n / 2); _ = test.At(7 / 2); int half = 7 / 2; _ = chain.At(half); _ = chain.At(1.0 / 12);"
            ),
            ["endless loop"] = Shop(
                Base + Never + "[Transition] void Spin(S s, Moves<S> moves) { while (s.N >= 0) { } }"
            ),
            ["endless recursion"] = Shop(
                Base + Never + "double Deep(int n) => Deep(n + 1); [Transition] (S, double) Sink(S s) => (s, Deep(0));"
            ),
            ["endless query"] = Shop(
                Base
                    + Never
                    + "[Transition] (S, double) Ask(S s) { IEnumerable<int> all = [1]; for (int i = 0; i < 30_000; i++) { all = all.Select(x => x); } return (s, all.Sum() + Enumerable.Range(0, int.MaxValue).Count(x => x < 0)); }"
            ),
            ["huge array"] = Shop(
                Base + Never + "[Transition] (S, double) Hoard(S s) => (s, new double[2_000_000_000].Length);"
            ),
            ["unknown library"] = Shop(
                Base + Never + "[Transition] (S, double) Odd(S s) => (new(Environment.ProcessorCount), 1);"
            ),
        }
    );

    public static TheoryData<string> Names => Book.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void It_gets_no_warning(string program) => Assert.Empty(Book.Check(program));
}
