using MarkovDsl.Edges.Files.Csv;
using MarkovDsl.Edges.Files.Prism;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>How a chain is laid out in a CSV file.</summary>
public enum CsvLayout
{
    /// <summary>One row for each transition, with its source, target, value and name.</summary>
    List,

    /// <summary>One row for each source and one column for each target. It has no place for the names of transitions.</summary>
    Matrix,
}

/// <summary>
/// Reads and writes chains as CSV files and as PRISM's explicit files. A path that ends in <c>.tra</c> is PRISM's, with
/// its labels and rewards in files beside it. Workbooks are read too, and <see cref="ChainReader"/> takes options. Saving
/// replaces a file only once the new one is complete.
/// </summary>
public static class ChainFile
{
    /// <summary>Reads a continuous-time chain. Unless the file gives a start, it starts in its first state.</summary>
    /// <param name="path">The file.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ChainFormatException">The file is wrong, ambiguous or beyond the limits on size.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ContinuousChain<string> ReadContinuous(string path, CancellationToken cancellationToken = default) =>
        new ChainReader().ReadContinuous(path, cancellationToken);

    /// <summary>Reads a discrete-time chain. Unless the file gives a start, it starts in its first state.</summary>
    /// <inheritdoc cref="ReadContinuous"/>
    public static DiscreteChain<string> ReadDiscrete(string path, CancellationToken cancellationToken = default) =>
        new ChainReader().ReadDiscrete(path, cancellationToken);

    /// <summary>Saves a chain with its start, down states and rewards. Every number reads back exactly.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">The chain.</param>
    /// <param name="path">The file, which ends in <c>.csv</c> or <c>.tra</c>.</param>
    /// <param name="layout">For a CSV file, its layout.</param>
    /// <exception cref="ModelException">Two states print alike, so a file could not tell them apart.</exception>
    public static void Save<TState>(this MarkovChain<TState> chain, string path, CsvLayout layout = CsvLayout.List)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(chain);
        if (!HasExtension(path, ".tra") && !HasExtension(path, ".csv"))
        {
            throw new ArgumentException("The path must end in .csv, or in .tra for PRISM's format.", nameof(path));
        }

        string[] names = [.. chain.Space.Select(StateSpace<TState>.Describe)];
        var seen = new HashSet<string>();
        if (Array.Find(names, name => !seen.Add(name)) is { } twin)
        {
            throw new ModelException(
                $"Two states both print as '{twin}', so a file could not tell them apart. Give each its own ToString."
            );
        }

        if (HasExtension(path, ".tra"))
        {
            PrismWriter.Write(path, chain.Core, names);
        }
        else
        {
            AtomicFile.Write(path, writer => CsvWriter.WriteChain(writer, chain.Core, names, layout));
        }
    }

    /// <summary>Saves as CSV the probability of each state, the availability and each reward at several times.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="path">The file.</param>
    /// <param name="times">The times, or whole numbers of steps: one row for each.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveOverTime<TState>(
        this IChain<TState> chain,
        string path,
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
    {
        var process = (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped;
        double[] all = [.. times];
        var results = process.Distributions(
            [.. all.Select(t => Core.Arguments.TimeOrSteps(t, process.Dynamics.IsDiscrete, nameof(times)))],
            new(options, cancellationToken)
        );
        AtomicFile.Write(path, writer =>
            CsvWriter.WriteResults(
                writer,
                [.. (results.FirstOrDefault()?.Space ?? process.Space).Select(StateSpace<TState>.Describe)],
                all,
                [.. results.Select(each => each.Outcome)]
            )
        );
    }

    /// <inheritdoc cref="SaveOverTime{TState}(IChain{TState}, string, IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public static void SaveOverTime<TState>(
        this IChain<TState> chain,
        string path,
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull => SaveOverTime(chain, path, times.Select(t => (double)t), options, cancellationToken);

    /// <inheritdoc cref="SaveOverTime{TState}(IChain{TState}, string, IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public static void SaveOverTime<TState>(
        this IChain<TState> chain,
        string path,
        IEnumerable<long> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull => SaveOverTime(chain, path, times.Select(t => (double)t), options, cancellationToken);

    /// <inheritdoc cref="SaveOverTime{TState, TDistribution, TTotals}(Mission{TState, TDistribution, TTotals}, string, IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public static void SaveOverTime<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull => SaveOverTime(mission, path, times.Select(t => (double)t), options, cancellationToken);

    /// <inheritdoc cref="SaveOverTime{TState, TDistribution, TTotals}(Mission{TState, TDistribution, TTotals}, string, IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public static void SaveOverTime<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        IEnumerable<long> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull => SaveOverTime(mission, path, times.Select(t => (double)t), options, cancellationToken);

    /// <summary>Saves as CSV the probability of each state, the availability and each reward at several mission times.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the mission's totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <param name="times">The times, or whole numbers of steps: one row for each.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveOverTime<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(mission);
        double[] all = [.. times];
        var context = new SolveContext(options, cancellationToken);
        var results = mission.Core(context).At(all, context);
        AtomicFile.Write(path, writer => CsvWriter.WriteResults(writer, mission.StateNames(default), all, results));
    }

    private static bool HasExtension(string path, string extension) =>
        (path ?? throw new ArgumentNullException(nameof(path))).EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
