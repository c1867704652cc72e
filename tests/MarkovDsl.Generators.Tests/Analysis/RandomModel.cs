using System.Globalization;

namespace MarkovDsl.Generators.Tests.Analysis;

/// <summary>
/// Writes a model of random rules out of what people write in rules. Its states stay few and its rates sound, since
/// every new count is taken modulo a small number and every rate is a sum or product of numbers that are not negative.
/// </summary>
internal sealed class RandomModel(Random random)
{
    public const string Shared = """
        public enum Mode : byte { Idle, Busy = 2, Off = 5 }
        [Flags] public enum Parts { None = 0, Left = 1, Right = 2 }
        public readonly record struct Cell(int Count, bool IsOpen)
        {
            public int Load => IsOpen ? Count : -Count;
            public Cell Plus(int more) => this with { Count = Tools.Wrap(Count + more, 2) };
            public static Cell operator !(Cell cell) => new(IsOpen: !cell.IsOpen, Count: cell.Count);
        }
        public sealed record Site(double Wear, int Depth = 2) { public double Twice { get; } = 2 * Wear; }
        public class Base(int offset) { protected int Offset => offset; }
        public static class Tools
        {
            public static readonly int[,] Grid = { { 3, 1, 4 }, { 1, 5, 9 } };
            public static int Wrap(long x, int n) => (int)((x % n + n) % n);
            public static int Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);
            public static int Twice(this int x) => x + x;
            public static int Total(params int[] terms) { int sum = 0; foreach (int term in terms) sum += term; return sum; }
            public static IEnumerable<int> Below(int n) { for (int i = 0; i < 9; i++) { if (i >= n) yield break; yield return i; } }
        }
        """;

    // In a form, #i stands for an int, #b for a bool, #r for a real that is not negative, #s for a state, #k for a digit.
    private static readonly Dictionary<char, string[]> Leaves = new()
    {
        ['i'] = ["s.N", "s.Cell.Count", "s.Cell.Load", "Size", "Offset", "(int)s.Mode", "#k", "Place.Depth"],
        ['b'] = ["s.Cell.IsOpen", "(s.N > 0)", "(s.Mode == Mode.Busy)", "(s.Cell == default)", "(s != Start)"],
        ['r'] =
        [
            "0.#k5",
            "Rate",
            "Place.Twice",
            "Table[s.N]",
            "Table[^1]",
            "ByMode[s.Mode]",
            "Delay.TotalHours",
            "(Extra ?? 0.5)",
        ],
        ['s'] = ["s", "Start", "default(State)"],
    };

    private static readonly Dictionary<char, string[]> Forms = new()
    {
        ['i'] =
        [
            "(#i + #i)",
            "(#i - s.N)",
            "(#i * s.N)",
            "(#i / 3)",
            "(#i % 3)",
            "(- #i)",
            "(~#i)",
            "(#i & #i)",
            "(#i | #i)",
            "(#i ^ #i)",
            "(s.N << #i)",
            "(#i >> 1)",
            "(#i >>> 30)",
            "(#b ? #i : #i)",
            "Math.Min(#i, #i)",
            "Math.Max(#i, #i)",
            "Math.Clamp(#i, -1, 2)",
            "Math.Abs(#i % 99)",
            "Math.Sign(#i)",
            "int.PopCount(#i)",
            "System.Numerics.BitOperations.TrailingZeroCount(#i)",
            "(int)(byte)(#i + s.N)",
            "(int)((uint)(#i - s.N) / 7)",
            "(int)((ulong)(long)(#i - s.N) % 5)",
            "(int)Math.Floor(Math.Min(#r, 50))",
            "(s.N * 1_000_000_007 * 13)",
            "Convert.ToInt32(#b)",
            "(#i).Twice()",
            "Tools.Factorial(s.N + 1)",
            "Tools.Total(#i, #i, 1)",
            "Tools.Grid[s.Cell.Count, s.N]",
            "Tools.Below(#i).Sum()",
            "new[] { #i, #i, 2 }[s.N]",
            "Enumerable.Range(0, 4).Count(bit => (s.N >> bit & 1) == 1)",
            "((int?)#i + (#b ? null : 1) ?? 7)",
            "(s.Mode switch { Mode.Idle => #i, Mode.Busy when #b => 1, _ => #i })",
            "(#s).N",
            "((s.N, s.Cell.IsOpen) switch { (0, true) => 4, (> 1, _) => #i, var (_, _) => s.N })",
        ],
        ['b'] =
        [
            "(s.N < #i)",
            "(#i >= s.N)",
            "(#r > Rate)",
            "(#b && #b)",
            "(#b || #b)",
            "(#b ^ #b)",
            "(!#b)",
            "(s.N is 0 or 2)",
            "(s is { N: > 0 and < 2, Cell.IsOpen: false })",
            "(s is not (0, _, Mode.Idle))",
            "((s.N, s.Mode) == (1, Mode.Off))",
            "((Parts)s.N).HasFlag(Parts.Right)",
            "new[] { 0, 2 }.Contains(#i)",
            "Table.Any(x => x > s.N)",
            "s.Cell.Equals((#s).Cell)",
            "(s.Mode > Mode.Idle)",
        ],
        ['r'] =
        [
            "(#r + #r)",
            "(#r * #r)",
            "(#r / 3)",
            "(#b ? #r : 0)",
            "Math.Sqrt(#r)",
            "Math.Exp(- #r)",
            "Math.Pow(#r, 1.5)",
            "Math.Max(0.0, #r - #r)",
            "Math.Log(1 + #r)",
            "(Tools.Wrap(#i, 4) / 7.0)",
            "(0.1f * s.N)",
            "Table.Select((x, i) => x * i).Sum()",
            "Table.Where(x => x > 0.2).Max()",
            "Scaled(#r)",
        ],
        ['s'] =
        [
            "(#s with { N = Tools.Wrap(#i, 3) })",
            "(s with { Cell = s.Cell with { IsOpen = #b } })",
            "(s with { Cell = s.Cell.Plus(#i), Mode = Modes[Tools.Wrap(#i, 3)] })",
            "(s with { Cell = !s.Cell })",
            "new State(Tools.Wrap(#i, 3), new(Tools.Wrap(#i, 2), #b), s.Mode)",
            "new State { N = Tools.Wrap(#i, 3) }",
            "(#b ? #s : #s)",
        ],
    };

    private static readonly string[] Rules =
    [
        "(State, double) @(State s) => (#s, #r);",
        "(State, int) @(State s) => (#s, Tools.Wrap(#i, 3));",
        "(State Next, double Rate)? @(State s) => #b ? (#s, #r) : null;",
        "(State, double) @(State s) { var move = (#s, s.N); if (#b) { return move; } return (#s, #r); }",
        "void @(State s, Moves<State> moves) { for (int i = 0; i < 3; i++) { if (i == #i) continue; if (#b) break; moves.Add(s with { N = i }, #r); } }",
        "void @(State s, Moves<State> moves) { foreach (var (next, weight) in new[] { (#s, 1), (#s, 2) }) moves.Add(rate: weight * #r, next: next); }",
        "void @(State s, Moves<State> moves) { foreach (var mode in Enum.GetValues<Mode>()) Offer(s with { Mode = mode }); void Offer(State next) => moves.Add(next, #r); }",
        "void @(State s, Moves<State> moves) { switch (s.Mode) { default: moves.Add(#s, #r); break; case Mode.Idle: case Mode.Off when #b: return; } moves.Add(#s, 1); }",
        "(State, double) @(State s) { var (n, cell, _) = s; double rate = #r; do { rate *= 0.5; n--; } while (n > 0); while (n++ < 1) rate += 1; return (s with { Cell = !cell }, rate); }",
        "(State, double) @(State s) { int[] counts = [s.N, .. Tools.Below(2)]; counts[1] += #i; (counts[0], counts[1]) = (counts[1], counts[0]); return (s with { N = Tools.Wrap(counts[0], 3) }, counts.Length); }",
        "void @(State s, Moves<State> moves) { List<State> all = [#s]; all.Add(#s); if (ByMode.TryGetValue(s.Mode, out double rate) && all[1] is { N: var n } last) moves.Add(last, rate + n); }",
    ];

    /// <summary>The forms that have not been written yet, which a test should leave none of.</summary>
    public HashSet<string> Unused { get; } =
    [.. Leaves.Values.Concat(Forms.Values).SelectMany(forms => forms), .. Rules];

    public string Write(string name) =>
        $$"""
            [MarkovModel] public partial class {{name}}(int size = {{random.Next(1, 5)}}) : Base(size + 1)
            {
                [State] public readonly record struct State(int N, Cell Cell, Mode Mode);
                static readonly double[] Table = [0.1, 0.7, 1.3];
                static readonly Mode[] Modes = { Mode.Idle, Mode.Busy, Mode.Off };
                readonly Dictionary<Mode, double> ByMode = new() { [Mode.Idle] = 0.2, [Mode.Busy] = 0, [Mode.Off] = 3 };
                public double Rate { get; init; } = {{(0.1 + random.NextDouble()).ToString(
                "R",
                CultureInfo.InvariantCulture
            )}};
                public double? Extra { get; init; } = null;
                public Site Place { get; } = new(0.3) { Depth = size };
                TimeSpan Delay => TimeSpan.FromMinutes(45);
                int Size => size;
                double Scaled(double rate, double by = 1.5) => rate * by;
                [Initial] State Start => new(1, new(0, true), Mode.Idle);
                {{string.Join(
                '\n',
                Enumerable.Range(0, 5).Select(rule => "[Transition] " + Fill(Pick(Rules), 2).Replace("@", $"R{rule}"))
            )}}
            }
            """;

    private string Pick(string[] forms)
    {
        string form = forms[random.Next(forms.Length)];
        Unused.Remove(form);
        return form;
    }

    private string Fill(string form, int depth) =>
        string.Concat(
            form.Split('#').Select((piece, index) => index == 0 ? piece : Hole(piece[0], depth) + piece[1..])
        );

    private string Hole(char kind, int depth) =>
        kind == 'k' ? $"{random.Next(10)}" : Fill(Pick(depth <= 0 ? Leaves[kind] : Forms[kind]), depth - 1);
}
