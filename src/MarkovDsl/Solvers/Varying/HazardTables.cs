using System.Collections.Concurrent;
using MarkovDsl.Foundation;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// The cumulative hazards of a chain's states between two times, from the same fits and survey as the solver's. A state's
/// table is made when a path first enters it, and depends on nothing but its row, so threads may come in any order.
/// </summary>
/// <param name="source">The rates, which are read by one thread at a time.</param>
/// <param name="origin">When paths start.</param>
/// <param name="horizon">When they end.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class HazardTables(
    VaryingSource source,
    double origin,
    double horizon,
    CancellationToken cancellationToken
)
{
    /// <summary>The relative error allowed in a rate: far below what any number of runs could show.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>The same for an error in a rate's integral.</summary>
    private const double Imperceptible = 1e-10;

    /// <summary>So many rows are surveyed on the full grid, to see whether the chain's rates have brief changes.</summary>
    private const int Pilots = 16;

    /// <summary>The full grids that all rows share: if the pilots show such changes, and if they do not.</summary>
    private const double GridsIfIrregular = 2048;

    private const double GridsIfSmooth = 128;

    private const string Advice = "The rates change too often to be simulated so far. Try a shorter horizon.";

    private readonly ConcurrentDictionary<int, HazardTable> tables = [];
    private readonly Lock reading = new();
    private double? thinning;
    private RowReader? reader;
    private Effort? effort;
    private double bytes;
    private double bytesChecked;

    public VaryingSource Source => source;

    public HazardTable Of(int state)
    {
        if (tables.TryGetValue(state, out var known))
        {
            return known;
        }

        lock (reading)
        {
            return tables.GetOrAdd(state, _ => Make(state, origin));
        }
    }

    /// <summary>A table that starts at a time at which the state's own has a fault.</summary>
    /// <exception cref="ModelException">The row is indeed faulty then.</exception>
    public HazardTable From(int state, double time)
    {
        lock (reading)
        {
            var table = Make(state, time);
            return table.Leave(time, 0) is (_, { Fault: { } fault } piece) && piece.Start == time ? throw fault : table;
        }
    }

    private HazardTable Make(int state, double start)
    {
        thinning ??= ChooseThinning();
        return new([.. Fit(state, start, state < Pilots ? 1 : thinning.Value, out _)]);
    }

    private double ChooseThinning()
    {
        int[] varying = [.. Enumerable.Range(0, source.StateCount).Where(source.Varies)];
        for (int pilot = 0; pilot < Pilots && varying.Length > GridsIfSmooth; pilot++)
        {
            Fit(varying[pilot * (varying.Length / Pilots)], origin, coarseness: 1, out bool isIrregular);
            if (isIrregular)
            {
                return Math.Clamp(varying.Length / GridsIfIrregular, 1, 32);
            }
        }

        return Math.Clamp(varying.Length / GridsIfSmooth, 1, 64);
    }

    private List<HazardPiece> Fit(int state, double start, double coarseness, out bool isIrregular)
    {
        effort = new(Advice, new(null, cancellationToken));
        reader ??= new(source, readsRewards: false, operations => effort.Count(operations));
        var fitter = new RowFitter(reader, start, Tolerance, Imperceptible);
        fitter.Survey.Thinning = coarseness;
        List<HazardPiece> pieces = [];
        for (double time = start; time < horizon;)
        {
            fitter.Begin(time, horizon, horizon - start);
            var outcome = fitter.Fit(state, new(1, IsDeclining: false, IsSpent: false));
            if (outcome == RowOutcome.PulseMissed)
            {
                bytes -= pieces.Sum(piece => piece.Bytes);
                pieces.Clear();
                time = start;
            }
            else if (outcome != RowOutcome.TooLong)
            {
                pieces.Add(new(fitter, outcome));
                fitter.Ends.Lengthen(fitter.End - time);
                time = fitter.End;
                (effort.Steps, effort.Fraction) = (pieces.Count, (time - start) / (horizon - start));
                Reserve(start == origin ? pieces[^1].Bytes : 0, time);
            }
        }

        isIrregular = fitter.Survey.Watched.Any();
        return pieces;
    }

    private void Reserve(double more, double time)
    {
        bytes += more;
        if (bytes < bytesChecked + 1e6)
        {
            return;
        }

        bytesChecked = bytes;
        if (!MemoryBudget.Fits(1.5 * bytes))
        {
            throw MemoryBudget.Exceeded(
                $"A table of the rates up to time {TextTable.Number(time)}",
                1.5 * bytes,
                Advice
            );
        }
    }
}
