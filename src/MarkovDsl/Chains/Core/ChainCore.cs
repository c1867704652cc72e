using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>A constant-rate chain with its states as numbers: all that solvers and results need of it. Immutable.</summary>
internal sealed class ChainCore(TransitionTable table, double[]? stay, double[] start, StateLabels labels, ModelInfo info)
{
    private double[]? failureRates;

    public TransitionTable Table { get; } = table;

    /// <summary>In discrete time, each state's chance of staying put. Null in continuous time.</summary>
    public double[]? Stay { get; } = stay;

    public double[] Start { get; } = start;

    public StateLabels Labels { get; } = labels;

    public ModelInfo Info { get; } = info;

    public RateMatrix Moves => Table.Moves.Matrix;

    public int Size => Start.Length;

    public bool IsDiscrete => Stay is not null;

    /// <summary>For each up state, its total rate into down states; 0 for a down state.</summary>
    public double[] FailureRates => failureRates ??= FindFailureRates();

    /// <summary>The sums that a result reports as single figures, and that must therefore be relatively accurate.</summary>
    public IReadOnlyList<Coded<double>> Figures(SolveContext context)
    {
        if (Size <= SolveContext.SmallChain && context.Options.Method == SolverMethod.Automatic)
        {
            // The default methods for small chains keep every entry relatively accurate.
            return Array.Empty<Coded<double>>();
        }

        var rewards = Labels.Rewards.Select(reward => reward.Values.Min() < 0 ? reward.Select(Math.Abs) : reward);
        return Labels.Down is null ? [.. rewards] : [Labels.DownWeights, Labels.UpWeights, FailureRates, .. rewards];
    }

    public TransientProblem Problem(params Horizon[] horizons) => new(Moves, Stay, Start, horizons);

    public ChainCore WithStart(double[] newStart) => new(Table, Stay, newStart, Labels, Info);

    /// <summary>The chain with only the moves whose source and target pass a test. In steps, the rest stay put.</summary>
    public ChainCore Keeping(Func<int, int, bool> keep)
    {
        var table = Table with { Moves = Table.Moves.Where(keep) };
        double[]? newStay = Stay is null ? null : [.. Stay];
        for (int state = 0; newStay is not null && state < Size; state++)
        {
            for (int k = Moves.RowStart[state]; k < Moves.RowStart[state + 1]; k++)
            {
                newStay[state] += keep(state, Moves.Columns[k]) ? 0 : Moves.Rates[k];
            }

            newStay[state] = table.Moves.Matrix.Targets(state).IsEmpty ? 1 : newStay[state];
        }

        return new(table, newStay, Start, Labels, Info);
    }

    /// <summary>The chain with no way out of down states.</summary>
    public ChainCore WithoutRepair()
    {
        var down = Labels.RequireDown();
        return Keeping((from, _) => !down[from]);
    }

    /// <summary>In discrete time, the values one step later, times <paramref name="factor"/>.</summary>
    public double[] Step(double[] values, double factor)
    {
        var next = new Sum[Size];
        for (int state = 0; state < Size; state++)
        {
            next[state].Add(values[state] * Stay![state]);
            for (int k = Moves.RowStart[state]; k < Moves.RowStart[state + 1]; k++)
            {
                next[Moves.Columns[k]].Add(values[state] * Moves.Rates[k]);
            }
        }

        return Array.ConvertAll(next, sum => sum.Value * factor);
    }

    private double[] FindFailureRates()
    {
        var down = Labels.RequireDown();
        var (moves, rates) = (Moves, new double[Size]);
        for (int state = 0; state < rates.Length; state++)
        {
            for (int k = moves.RowStart[state]; !down[state] && k < moves.RowStart[state + 1]; k++)
            {
                rates[state] += down[moves.Columns[k]] ? moves.Rates[k] : 0;
            }
        }

        return rates;
    }
}
