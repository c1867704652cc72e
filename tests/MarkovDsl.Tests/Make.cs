using MarkovDsl.CompilerServices;

namespace MarkovDsl.Tests;

/// <summary>Short ways to write the chains of a test.</summary>
internal static class Make
{
    /// <summary>A builder that starts in the first source. A transition is named after its ends, as "A>B".</summary>
    public static ContinuousChainBuilder<string> Rates(params (string From, string To, double Rate)[] moves) =>
        moves.Aggregate(
            new ContinuousChainBuilder<string>().Initial(moves[0].From),
            (builder, m) => builder.Add(m.From, m.To, m.Rate, $"{m.From}>{m.To}")
        );

    public static DiscreteChainBuilder<string> Steps(params (string From, string To, double Chance)[] moves) =>
        moves.Aggregate(
            new DiscreteChainBuilder<string>().Initial(moves[0].From),
            (builder, m) => builder.Add(m.From, m.To, m.Chance, $"{m.From}>{m.To}")
        );

    public static ContinuousChain<string> Unit(double failure, double repair) =>
        Rates(("Up", "Down", failure), ("Down", "Up", repair)).Down("Down").Build();

    /// <summary>The chance that such a unit is down at a time.</summary>
    public static double UnitDown(double failure, double repair, double t) =>
        failure / (failure + repair) * Within((failure + repair) * t);

    /// <summary>1 - exp(-x), written so that nothing cancels.</summary>
    public static double Within(double x) => 2 / (1 + (1 / Math.Tanh(x / 2)));

    public static ContinuousChainBuilder<int> Rules(int start, Action<int, Moves<int>> rule) =>
        new ContinuousChainBuilder<int>()
            .Initial(start)
            .Rules(new RuleSet<int>(["Move"], rule, [("n", n => n)], canPack: true));

    /// <summary>Independent units as the bits of a mask, all up at first.</summary>
    public static ContinuousChainBuilder<int> Units(params (double Failure, double Repair)[] units) =>
        Rules(
            0,
            (mask, moves) =>
            {
                for (int unit = 0; unit < units.Length; unit++)
                {
                    moves.Add(mask ^ (1 << unit), (mask >> unit & 1) == 0 ? units[unit].Failure : units[unit].Repair);
                }
            }
        );

    public static SolverOptions Forced(SolverMethod method) => new() { Method = method };
}

/// <summary>Hands reports over at once, on the thread that makes them.</summary>
internal sealed class Watcher(Action<SolverProgress> watch) : IProgress<SolverProgress>
{
    public void Report(SolverProgress value) => watch(value);
}

/// <summary>A folder that lasts for one test.</summary>
public abstract class WithFolder : IDisposable
{
    protected DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("markovdsl");

    public void Dispose()
    {
        Folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder.FullName, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }
}
