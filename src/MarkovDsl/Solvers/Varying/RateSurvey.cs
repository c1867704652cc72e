using MarkovDsl.Foundation;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Looks for changes in the rates that are too brief for a solver's own steps to notice, such as one shift a week.
/// The rates are read on a fine grid, and wherever that finds rough places, on finer ones until no more turn up. It is
/// asked about one stretch after another, and remembers the briefest pulse of the recent past.
/// </summary>
/// <param name="matrix">The rates.</param>
/// <param name="origin">When the chain starts.</param>
internal sealed class RateSurvey(VaryingMatrix matrix, double origin)
{
    /// <summary>The cells whose ends give one eighth difference.</summary>
    public const int Block = 8;

    /// <summary>Blocks in the time since the origin. It is prime, so that the grid does not keep step with a calendar.</summary>
    private const int LeastBlocks = 4099;

    private const double MostReadings = 1 << 25;

    /// <summary>A pulse is remembered until this many times its own time has passed.</summary>
    private const double Memory = 64;

    /// <summary>A rate that is rough in more than this share of the finest blocks is noise, which is not marked.</summary>
    private const double Everywhere = 0.25;

    /// <summary>
    /// With this much slack, a new find would not show in the answer. Known pulses are still traced, since steps across
    /// jumps are so rough that they can make mass grow.
    /// </summary>
    private const double Indifferent = 1e7;

    private readonly double[] lastJumps = [.. Enumerable.Repeat(double.NegativeInfinity, matrix.Count)];
    private double briefest = double.PositiveInfinity,
        latest,
        noticeable;

    /// <summary>The eighth difference of equally spaced values, which is tiny if they lie on a smooth curve.</summary>
    public static double Roughness(ReadOnlySpan<double> v) =>
        Math.Abs(v[0] + v[8] - (8 * (v[1] + v[7])) + (28 * (v[2] + v[6])) - (56 * (v[3] + v[5])) + (70 * v[4]));

    /// <summary>The rates with the breakpoints of one stretch: those given, the jumps, and the ends of rough blocks.</summary>
    /// <param name="from">The start of the stretch.</param>
    /// <param name="to">Its end.</param>
    /// <param name="tick">Called now and then, to report and to stop.</param>
    /// <param name="slack">How many times the usual error is harmless in it.</param>
    public VaryingMatrix Between(double from, double to, Action tick, double slack = 1)
    {
        noticeable = Math.Clamp(1e-9 * slack, 1e-5, 1e-2);
        briefest = from - origin > Memory * (latest - origin) ? double.PositiveInfinity : briefest;
        if (slack >= Indifferent && double.IsInfinity(briefest))
        {
            return matrix;
        }

        double finest = (to - origin) * Block * Math.Max(1, matrix.Varying.Length) / MostReadings;
        double width = Math.Min((to - origin) / LeastBlocks, Math.Max(finest, 0.47 * Block * briefest));
        List<double> found = [];
        for (double start = from, end; start < to; start = end)
        {
            end = Math.Min(matrix.BreakAfter(start), to);
            if (matrix.Varying.Length > 0 && Math.Min(width, end - start) > 1e-11 * end)
            {
                Mark(RoughBlocks(start, end, width, finest, tick), found, tick);
            }

            found.Add(matrix.BreakAfter(start));
        }

        return matrix with
        {
            Breakpoints = [.. found.Distinct().Order()],
        };
    }

    /// <summary>
    /// Whether a finer grid has found a rough place that the last one missed. The start is known to be rough, since a
    /// power law is so at every scale.
    /// </summary>
    private static bool HasNews(List<Rough> fine, List<Rough> coarse)
    {
        int next = 0;
        return fine.Where((block, i) => block.Index > i)
            .Any(block =>
            {
                while (next < coarse.Count && coarse[next].End < block.Start)
                {
                    next++;
                }

                return next == coarse.Count || coarse[next].Start > block.End;
            });
    }

    private List<Rough> RoughBlocks(double start, double end, double width, double finest, Action tick)
    {
        List<Rough> before = [];
        for (int count = (int)Math.Ceiling((end - start) / width); ; count = (4 * count) + 1)
        {
            var blocks = Scan(start, end, count, tick);

            bool isEverywhere = blocks.Count > Everywhere * count;
            if (!isEverywhere && !HasNews(blocks, before))
            {
                return blocks;
            }

            if ((end - start) / count < Math.Max(4 * finest, 1e-11 * end) || (blocks.Count > 1e5 && isEverywhere))
            {
                return isEverywhere ? []
                    : before.Count == 0 ? blocks
                    : throw new SolverException(
                        $"Between times {TextTable.Number(start)} and {TextTable.Number(end)}, the rates change too briefly and too often "
                            + "for every change to be found. Give their times to WithBreakpoints, or use a mission of constant phases."
                    );
            }

            before = blocks;
        }
    }

    private List<Rough> Scan(double start, double end, int count, Action tick)
    {
        // The ends themselves are not read, since a rate may be infinite or undefined there.
        (start, end) = (Math.BitIncrement(start + (1e-9 * (end - start) / count)), Math.BitDecrement(end));
        List<Rough> rough = [];
        Span<double> values = stackalloc double[Block + 1];
        for (int index = 0; index < count; index++)
        {
            if (index % 256 == 0)
            {
                tick();
            }

            var block = new Rough(index, TimeAt(index), TimeAt(index + 1));
            foreach (int transition in matrix.Varying)
            {
                if (IsRough(transition, block, values))
                {
                    rough.Add(block);
                    break;
                }
            }
        }

        return rough;

        double TimeAt(int index) => Math.Min(start + ((end - start) * index / count), end);
    }

    private bool IsRough(int transition, Rough block, Span<double> values)
    {
        double largest = 0;
        for (int j = 0; j <= Block; j++)
        {
            values[j] = matrix.Probe(transition, block.TimeAt(j));
            largest = values[j] > largest ? values[j] : largest;
            if (!(values[j] >= 0))
            {
                matrix.Read(block.TimeAt(j), new double[matrix.Count]);
            }
        }

        return Roughness(values) > (noticeable * largest) + (1e-22 / (block.End - block.Start));
    }

    private void Mark(List<Rough> blocks, List<double> found, Action tick)
    {
        Span<double> values = stackalloc double[Block + 1];
        foreach (var block in blocks)
        {
            tick();
            int known = found.Count;
            foreach (int transition in matrix.Varying)
            {
                for (int j = IsRough(transition, block, values) ? 0 : Block; j < Block; j++)
                {
                    if (Jump(transition, block.TimeAt(j), block.TimeAt(j + 1), values[j], values[j + 1]) is { } time)
                    {
                        found.Add(time);
                        (briefest, latest) = (Math.Min(briefest, time - lastJumps[transition]), time);
                        lastJumps[transition] = time;
                    }
                }
            }

            if (found.Count == known && block.Index > 0)
            {
                Fence(block, found, depth: 2);
            }
        }
    }

    /// <summary>Marks the ends of a block and of its rough cells, so that no step can leap over a narrow peak in it.</summary>
    private void Fence(Rough block, List<double> found, int depth)
    {
        found.AddRange(block.Start, block.End);
        var values = new double[Block + 1];
        for (int j = 0; j < Block && depth > 0; j++)
        {
            var cell = new Rough(j, block.TimeAt(j), block.TimeAt(j + 1));
            if (matrix.Varying.Any(transition => IsRough(transition, cell, values)))
            {
                Fence(cell, found, depth - 1);
            }
        }
    }

    /// <summary>The first time with the new rate, if the change over a cell stays whole as the cell is halved.</summary>
    private double? Jump(int transition, double early, double late, double first, double last)
    {
        for (double least = Math.Abs(last - first) / 2; Math.Abs(last - first) > least; )
        {
            double middle = early + ((late - early) / 2);
            if (middle == early || middle == late)
            {
                return late;
            }

            double value = matrix.Probe(transition, middle);
            (early, first, late, last) =
                Math.Abs(value - first) > Math.Abs(last - value)
                    ? (early, first, middle, value)
                    : (middle, value, late, last);
        }

        return null;
    }

    private readonly record struct Rough(int Index, double Start, double End)
    {
        public double TimeAt(int j) => j == Block ? End : Start + ((End - Start) * j / Block);
    }
}
