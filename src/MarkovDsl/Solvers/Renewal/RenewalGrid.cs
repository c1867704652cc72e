using System.Numerics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MathNet.Numerics.IntegralTransforms;

namespace MarkovDsl.Solvers.Renewal;

/// <summary>
/// The Markov renewal equations on a grid of equal cells. Entries that come at random times are taken to be spread
/// evenly in their cell, which keeps every mean holding time, however short. With A the exact entries, q the cell
/// masses of the random clocks and w the chance of moving on by each number of cells, the random entries M satisfy
/// M = A q + M w, a convolution that becomes one small linear system at each point of a damped Fourier transform.
/// </summary>
internal sealed class RenewalGrid
{
    /// <summary>What wraps round the transform is damped to this share.</summary>
    private const double Aliasing = 1e-9;

    /// <summary>Near time 0 a density may be steep or infinite, so this many cells are integrated with care.</summary>
    private const int CarefulCells = 24;

    private readonly HoldingLaw law;
    private readonly int cells,
        length;
    private readonly double width,
        logRadius;
    private readonly Complex[][] masses,
        moves,
        staying,
        late,
        exact;

    public RenewalGrid(
        HoldingLaw law,
        List<(int State, double Time, double Mass)> entries,
        double horizon,
        int cells,
        SolveContext context
    )
    {
        (this.law, this.cells, width) = (law, cells, horizon / cells);
        length = (int)BitOperations.RoundUpToPowerOf2(2 * (uint)cells);
        logRadius = Math.Log(Aliasing) / length;
        var (q, w, atoms) = (Rows(law.From.Length), Rows(law.From.Length), Rows(law.Size));

        // For each cell, the mean of the survival S, and the mean of S times the place in the cell, from 0 to 1.
        var (survival, lateness) = (Rows(law.Size), Rows(law.Size));
        foreach (var race in law.Races)
        {
            Tabulate(race, q, w, survival[race.State], lateness[race.State], context);
        }

        for (int state = 0; state < law.Size; state++)
        {
            if (!law.RacesOf.Contains(state))
            {
                Array.Fill(survival[state], 1);
                Array.Fill(lateness[state], 0.5);
            }
        }

        entries.ForEach(entry => Spread(atoms[entry.State], entry.Time, entry.Mass));
        (masses, moves, staying, late, exact) = (
            Transform(q),
            Transform(w),
            Transform(survival),
            Transform(lateness),
            Transform(atoms)
        );

        double[][] Rows(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[cells + 2])];

        Complex[][] Transform(double[][] rows) => Array.ConvertAll(rows, row => Transformed(row, context));
    }

    /// <summary>The memory of a grid: each table as numbers and as half a transform, and one whole transform.</summary>
    public static double Bytes(HoldingLaw law, long cells)
    {
        double tables = (2.0 * law.From.Length) + (3.0 * law.Size);
        double length = BitOperations.RoundUpToPowerOf2(2 * (ulong)cells);
        return (tables * sizeof(double) * (cells + length)) + (4 * sizeof(double) * length);
    }

    /// <summary>
    /// What the random entries add to the probability of each state and to the rate of each transition at the horizon
    /// or, given a discount rate, the whole time in each state and the firings at random times up to it.
    /// </summary>
    public double[] Solve(Resolvent<Complex> resolvent, double? discountRate, SolveContext context)
    {
        var (size, count) = (law.Size, law.From.Length);
        var (entries, leaks, random) = (new Complex[count], new Complex[size], new Complex[size]);
        var sums = new double[size + count];
        for (int k = 0; k <= length / 2; k++)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            var logZ = new Complex(logRadius, -2 * Math.PI * k / length);
            Complex z = Complex.Exp(logZ),
                gap = -NearZero.Expm1(logZ);
            for (int state = 0; state < size; state++)
            {
                // Without a way out, 1 minus the row's sum is 1. The table of survival would give that only if endless.
                (leaks[state], random[state]) = (law.RacesOf.Contains(state) ? gap * staying[state][k] : 1, 0);
            }

            for (int i = 0; i < count; i++)
            {
                entries[i] = moves[i][k];
                random[law.To[i]] += exact[law.From[i]][k] * masses[i][k];
            }

            resolvent.Factor(entries, leaks);
            resolvent.Solve(random);

            // Each answer is a weighted sum over the cells, which is a weighted sum over the transform too.
            var weight =
                (k == 0 || 2 * k == length ? 1.0 : 2)
                / length
                * (discountRate is { } rate ? Discounted(rate * width, logZ) : Complex.Exp(-logZ * (cells - 1)));
            for (int state = 0; state < size; state++)
            {
                // Of a stay that begins at random in a cell, the late part of each cell of its length falls in the next.
                var (stay, lateStay) = (staying[state][k], late[state][k]);
                var present = discountRate is { } r
                    ? width
                        * (
                            (exact[state][k] * (stay - (r * width * (lateStay - (stay / 2)))))
                            + (random[state] * (stay - (gap * lateStay)))
                        )
                    : random[state] * stay;
                sums[state] += (weight * present).Real;
            }

            var flowWeight = discountRate is null ? weight * (3 - z) / (2 * width) : weight;
            for (int i = 0; i < count; i++)
            {
                sums[size + i] += (
                    flowWeight * ((exact[law.From[i]][k] * masses[i][k]) + (random[law.From[i]] * moves[i][k]))
                ).Real;
            }
        }

        return sums;
    }

    /// <summary>The sum over the cells j of z^-j times the mean discount in cell j.</summary>
    private Complex Discounted(double decay, Complex logZ)
    {
        var step = -decay - logZ;
        return (decay == 0 ? 1 : -NearZero.Expm1(-decay) / decay)
            * (step.Magnitude == 0 ? cells : NearZero.Expm1(step * cells) / NearZero.Expm1(step));
    }

    /// <summary>Shares a mass between the two grid points around its time, which keeps its mean.</summary>
    private void Spread(double[] row, double time, double mass)
    {
        double place = time / width,
            nearest = Math.Round(place);
        place = Math.Abs(place - nearest) < 1e-7 * Math.Min(1, place) ? nearest : place;
        row[(int)place] += mass * (1 - (place % 1));
        row[(int)place + 1] += mass * (place % 1);
    }

    private void Tabulate(
        Race race,
        double[][] q,
        double[][] w,
        double[] survival,
        double[] lateness,
        SolveContext context
    )
    {
        var (last, deadline) = race.Deadline;
        var timed = new double[cells + 2];
        if (deadline <= width * cells * (1 + ExactEntries.Slack))
        {
            Spread(timed, deadline, race.DeadlineChance);
            w[last] = timed;
        }

        var marks = race
            .Marks.Append(deadline)
            .Select(mark => (long)Math.Min(mark / width, 1e15))
            .SelectMany(cell => new[] { cell - 1, cell, cell + 1 })
            .ToHashSet();
        double waiting = deadline <= width * cells * (1 + ExactEntries.Slack) ? race.DeadlineChance : 0,
            reserved = waiting;
        for (int cell = 0; cell < cells; cell++)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            double left = cell * width,
                unbeaten = race.Unbeaten(Math.Min(left + width, deadline));
            double part = Math.Clamp((deadline - left) / width, 0, 1),
                running = Math.Max(0, unbeaten - reserved);
            waiting -= timed[cell];
            survival[cell] += running + Math.Max(0, waiting);
            lateness[cell] += (running + (reserved * part * part)) / 2;
            bool isCareful = cell < CarefulCells || marks.Contains(cell);
            for (int clock = 0; clock < race.Clocks.Length && left < deadline && (unbeaten > 0 || isCareful); clock++)
            {
                var (mass, offset, square) = isCareful
                    ? CellMoments.OfSteep(race, clock, left, width)
                    : CellMoments.OfSmooth(race, clock, left, width);
                int transition = race.Clocks[clock].Transition;
                q[transition][cell] = mass;
                w[transition][cell] += mass - offset;
                w[transition][cell + 1] += offset;
                survival[cell] += offset;
                lateness[cell] += square / 2;
            }
        }
    }

    private Complex[] Transformed(double[] row, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var values = new Complex[length];
        for (int cell = 0; cell < cells; cell++)
        {
            values[cell] = row[cell] * Math.Exp(logRadius * cell);
        }

        if (row.AsSpan().ContainsAnyExcept(0))
        {
            Fourier.Forward(values, FourierOptions.NoScaling);
        }

        return values[..((length / 2) + 1)];
    }
}
