namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>The frames that the tests of slips fill in.</summary>
internal static class Programs
{
    public const string Fail = "[Transition] (S, double) Fail(S s) => (new(s.N + 1), (Machines - s.N) * 0.01);";
    public const string Repair = "[Transition] (S, double) Repair(S s) => (new(s.N - 1), s.N * 0.5);";
    public const string Built = "public static object Chain0 => new M().Build();";

    /// <summary>A model with one count, <c>N</c>, that starts at 0.</summary>
    public static string Shop(string members, string parameters = "int Machines = 4", string settings = "") =>
        Rules("int N", "default", members, parameters, settings);

    public static string Steps(string members, string parameters = "") =>
        Shop(members, parameters, "TimeDomain.Discrete");

    public static string Rules(
        string fields,
        string start,
        string members,
        string parameters = "",
        string settings = ""
    ) =>
        $"[MarkovModel({settings})] partial record M({parameters}) {{ [State] public readonly record struct S({fields}); "
        + $"[Initial] S Start => {start}; {members} }}";

    /// <summary>A unit that is <c>Up</c> or <c>Down</c>, and whose failure is given.</summary>
    public static string Unit(string members, string parameters = "") =>
        $"[MarkovModel(Unit = TimeUnit.Hours)] partial record M({parameters}) {{ public enum S {{ "
        + $"[State(Initial = true), Transition(Down, 0.001)] Up, [State(Down = true)] Down }} {members} }}";

    /// <summary>A discrete model of patients, whose members may use <c>Stage</c>.</summary>
    public static string Patients(string members) =>
        "public enum Stage { Well, Sick, Dead } "
        + Rules(
            "Stage Stage",
            "default",
            "[Transition] (S, double) Worsen(S s) => (new(s.Stage + 1), s.Stage == Stage.Dead ? 0 : 0.1);" + members,
            "",
            "TimeDomain.Discrete"
        );

    /// <summary>Two counts, <c>A</c> and <c>B</c>, of which A fails and is repaired.</summary>
    public static string Pair(string members) =>
        Rules(
            "int A, int B",
            "default",
            "[Transition] (S, double) FailA(S s) => (s with { A = s.A + 1 }, s.A < 2 ? 0.01 : 0);"
                + "[Transition] (S, double) RepairA(S s) => (s with { A = s.A - 1 }, s.A > 0 ? 0.5 : 0);"
                + members
        );

    /// <summary>Statements that have two chains at hand.</summary>
    public static string Study(string statements) =>
        $"static class Study {{ public static void Run(ContinuousChain<int> chain, DiscreteChain<int> test, int n) {{ {statements} }} }}";
}
