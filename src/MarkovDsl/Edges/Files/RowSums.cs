using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Edges.Files;

/// <summary>What a file says of one state's row, apart from its transitions.</summary>
internal struct WrittenRow
{
    /// <summary>Where the row begins; 0 if the file has none.</summary>
    public long Line;

    /// <summary>The written chance of staying, or a generator's negative diagonal; null if it is blank.</summary>
    public double? Diagonal;

    public PrintedDigits Digits;
}

/// <summary>Checks that each row sums to 1, or to 0 in a generator, and finds what to divide it by.</summary>
internal sealed class RowSums
{
    /// <summary>A row of probabilities printed to 12 digits or more may miss 1 by this much without a warning.</summary>
    public const double SilentMiss = 1e-11;

    /// <summary>No rounding excuses a larger miss than this.</summary>
    public const double LargestMiss = 0.002 * (1 + 1e-9);

    /// <summary>Numbers computed in single precision miss by this much, however many digits are printed.</summary>
    private const double SinglePrecision = 2e-7;

    /// <summary>A generator's diagonal may miss by this share of itself without a warning.</summary>
    private const double SilentShare = 1e-6;

    /// <summary>No rounding excuses a miss of more than this share of a generator's diagonal.</summary>
    private const double LargestShare = 0.05;

    private const string TransposeHint =
        "The columns do, so the matrix is transposed: rows must be sources and columns targets, or set Transpose = true.";

    private readonly ChainDraft draft;
    private readonly IReadOnlyList<WrittenRow> rows;
    private readonly Func<int, string> nameOf;
    private readonly Sum[] leaving;
    private readonly double[] entering;
    private readonly int[] counts;

    public RowSums(ChainDraft draft, IReadOnlyList<WrittenRow> rows, Func<int, string> nameOf)
    {
        (this.draft, this.rows, this.nameOf) = (draft, rows, nameOf);
        (leaving, entering, counts) = (new Sum[rows.Count], new double[rows.Count], new int[rows.Count]);
        foreach (var (source, target, rate) in draft.Transitions)
        {
            counts[source]++;
            leaving[source].Add(source == target ? 0 : rate);
            entering[target] += source == target ? 0 : rate;
        }
    }

    private IEnumerable<int> States => Enumerable.Range(0, rows.Count);

    /// <summary>What each row of probabilities must be divided by.</summary>
    public double[] Divisors()
    {
        if (draft.Request.Rescale)
        {
            return [.. States.Select(SumOfCounts)];
        }

        bool arePercentages =
            !draft.RowsAreWhole
            && States.Any(state => Total(state) > 2)
            && States.All(state => leaving[state].Value == 0 || Math.Abs(Total(state) - 100) <= 100 * LargestMiss);
        if (arePercentages)
        {
            draft.Assumptions.Add(Assumed.Percentages, "The rows sum to 100, so the numbers were read as percentages.");
        }

        // Where some rows give their chance of staying and none leaves much unsaid, a small remainder is rounding.
        bool writesStaying =
            States.Any(state => rows[state].Diagonal > 0 && leaving[state].Value > 0)
            && States.All(state => counts[state] == 0 || Total(state) >= 1 - LargestMiss);
        return [.. States.Select(state => Divisor(state, arePercentages ? 100 : 1, writesStaying))];
    }

    /// <summary>A generator's diagonal is only a check on its row.</summary>
    public void CheckDiagonals()
    {
        foreach (int state in States.Where(state => rows[state].Diagonal is not null && !draft.Request.Rescale))
        {
            double size = -rows[state].Diagonal!.Value;
            double miss = Math.Abs(Total(state));
            if (miss <= SilentShare * size)
            {
                continue;
            }

            double most = Math.Min(LargestMiss * Math.Max(1, size), LargestShare * size);
            if (miss > Math.Min(rows[state].Digits.Slack, most))
            {
                string cure = ColumnsSumTo(0)
                    ? TransposeHint
                    : "Leave the diagonal blank, or set Rescale = true to make it minus the sum of the rates.";
                throw Fault(state, 0, cure);
            }

            draft.Assumptions.Add(Assumed.Rounding, $"{Describe(state)}, which was taken as rounding of its diagonal.");
        }
    }

    private double Total(int state) => leaving[state].Value + (rows[state].Diagonal ?? 0);

    private double SumOfCounts(int state)
    {
        if (Total(state) == 0)
        {
            return EmptyRow(state);
        }

        return double.IsFinite(Total(state)) ? Total(state) : throw Fault(state, 1, "Its numbers are too large.");
    }

    private double EmptyRow(int state)
    {
        if (rows[state].Diagonal is not null)
        {
            draft.Assumptions.Add(Assumed.Absorbing, $"The row of {nameOf(state)} is all zeros, so it is never left.");
        }

        return 1;
    }

    private double Divisor(int state, double whole, bool writesStaying)
    {
        double total = Total(state);
        if (total == 0)
        {
            return rows[state].Diagonal is not null && ColumnsSumTo(1) ? throw Missed(state) : EmptyRow(state);
        }

        if (whole > 1 && total == 1 && leaving[state].Value == 0)
        {
            return 1;
        }

        double miss = Math.Abs((total / whole) - 1);
        bool isRounding = miss <= Math.Min(LargestMiss, Math.Max(rows[state].Digits.Slack / whole, SinglePrecision));
        bool isWhole = rows[state].Diagonal is not null || draft.RowsAreWhole || whole > 1;
        if (!isWhole && total <= 1 - 1e-14 && !(writesStaying && isRounding && miss > SilentMiss && counts[state] > 1))
        {
            if (isRounding && counts[state] > 1 && miss > SilentMiss && !draft.IsOwn)
            {
                draft.Assumptions.Add(
                    Assumed.Remainder,
                    $"{Describe(state)}, and the rest was taken as its chance of staying. If it is rounding, set Rescale = true."
                );
            }

            return 1;
        }

        if (miss <= SilentMiss)
        {
            return miss > ProbabilitySum.Slack(counts[state]) * 0.75 || whole > 1 ? total : 1;
        }

        if (!isRounding)
        {
            throw Missed(state);
        }

        draft.Assumptions.Add(Assumed.Rounding, $"{Describe(state)}, as rounding explains, and was rescaled.");
        return total;
    }

    private ChainFormatException Missed(int state)
    {
        bool isNearHundred = Math.Abs(Total(state) - 100) < 1;
        string cure =
            ColumnsSumTo(1) || ColumnsSumTo(100)
                ? TransposeHint
                : "If these are counts, or rounded too far, set Rescale = true to divide each row by its sum. "
                    + "To let what is left stay in the state, leave the diagonal blank.";
        return Fault(state, isNearHundred && Total(state) != 100 ? 100 : 1, cure);
    }

    /// <summary>Whether the columns would be whole rows. Like a row, one may be all zeros.</summary>
    private bool ColumnsSumTo(double whole)
    {
        double Column(int state) => entering[state] + (rows[state].Diagonal ?? 0);
        bool IsWhole(int state) =>
            Math.Abs(Column(state) - whole) <= LargestMiss * (whole > 0 ? whole : entering[state]);
        return States.All(state => IsWhole(state) || Column(state) == 0) && 2 * States.Count(IsWhole) > rows.Count;
    }

    private string Describe(int state) => $"The row of {nameOf(state)} sums to {TextTable.Number(Total(state))}";

    private ChainFormatException Fault(int state, int whole, string cure) =>
        draft.Fault(
            rows[state].Line,
            $"the row of {nameOf(state)} sums to {TextTable.Number(Total(state))}, not {whole}. {cure}"
        );
}
