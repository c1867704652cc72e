using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;

namespace MarkovDsl.Core;

/// <summary>A constant-rate chain with its states as numbers: all that solvers and results need of it. Immutable.</summary>
internal sealed class ChainCore(
    TransitionTable table,
    double[]? stay,
    double[] start,
    StateLabels labels,
    ModelInfo info
) : ProcessCore(start, labels, info)
{
    private double[]? failureRates;
    private TableWalker? walker;
    private double[]?[]? moveRewardRates;

    public TransitionTable Table { get; } = table;

    /// <summary>In discrete time, each state's chance of staying put. Null in continuous time.</summary>
    public double[]? Stay { get; } = stay;

    public RateMatrix Rates => Table.Changes.Matrix;

    public override bool IsDiscrete => Stay is not null;

    public override string Kind => IsDiscrete ? "discrete time" : "continuous time";

    public override ChainCore AsConstant => this;

    public override string[] FlowNames => Table.FlowNames;

    public override RateMatrix Graph => Rates;

    public override IEnumerable<DrawnTransition> DrawnTransitions =>
        Enumerable
            .Range(0, Size)
            .SelectMany(state =>
                Table
                    .Row(state)
                    .Select(entry => new DrawnTransition(state, entry.To, entry.Name, TextTable.Brief(entry.Rate)))
            );

    public override IEnumerable<(int From, int To, string? Name)> Edges =>
        Enumerable.Range(0, Size).SelectMany(Table.Row, (state, entry) => (state, entry.To, entry.Name));

    /// <summary>For each up state, its total rate into down states; 0 for a down state.</summary>
    public double[] FailureRates => failureRates ??= FindFailureRates();

    /// <summary>The sums that a result reports as single figures, and that must therefore be relatively accurate.</summary>
    public IReadOnlyList<PaletteVector<double>> Functionals(SolveContext context)
    {
        if (Size <= SolveContext.SmallChain && context.Options.Method == SolverMethod.Automatic)
        {
            // The default methods for small chains keep every entry relatively accurate.
            return Array.Empty<PaletteVector<double>>();
        }

        List<PaletteVector<double>> figures = Labels.Down is null
            ? []
            : [Labels.DownWeights, Labels.UpWeights, FailureRates];
        for (int index = 0; index < Labels.Rewards.Length; index++)
        {
            var reward = Labels.Rewards[index];
            figures.Add(reward.Values.Min() < 0 ? reward.Select(Math.Abs) : reward);
            if (FindMoveRewardRates(index, absolute: true) is { } onMoves)
            {
                figures.Add(onMoves);
            }
        }

        return figures;
    }

    /// <summary>What each state earns of a reward by its moves, per unit of time or per step; null if no move earns it.</summary>
    public double[]? MoveRewardRates(int index) =>
        EarnsOnMoves(index)
            ? (moveRewardRates ??= new double[]?[Labels.Rewards.Length])[index] ??= FindMoveRewardRates(index, false)
            : null;

    /// <summary>What each state earns of a reward, there and by its moves, with losses counted as gains.</summary>
    public PaletteVector<double> RewardMagnitudes(int index)
    {
        var inStates = Labels.Rewards[index].Select(Math.Abs);
        return FindMoveRewardRates(index, absolute: true) is { } onMoves
            ? onMoves.Select((rate, state) => rate + inStates[state]).ToArray()
            : inStates;
    }

    public override bool EarnsOnMoves(int reward) =>
        Table.Changes.Reward(reward) is not null
        || Table.Loops?.Reward(reward) is not null
        || (IsDiscrete && Labels.StayReward(reward) is not null);

    /// <summary>In steps, the chance of staying put that no written self-loop accounts for. In continuous time, 0.</summary>
    public double UnwrittenStay(int state) =>
        Stay is null ? 0 : Math.Max(0, Stay[state] - (Table.Loops?.Matrix.ExitRates[state] ?? 0));

    /// <summary>A state's transitions as a file lists them: in discrete time, with all of its chance of staying put.</summary>
    public IEnumerable<(int To, double Rate, string? Name, int Flow)> WholeRow(int state) =>
        UnwrittenStay(state) is > 0 and double rest
            ? Table.Row(state).Append((state, rest, null, NamedMatrix.Unnamed))
            : Table.Row(state);

    public TransientProblem Problem(params Horizon[] horizons) => new(Rates, Stay, Start, horizons);

    public override ChainCore WithStart(double[] newStart) => new(Table, Stay, newStart, Labels, Info);

    public override Func<Walker<int>> Walkers(double origin, double horizon, CancellationToken cancellationToken)
    {
        var shared = walker ??= new(this);
        return () => shared;
    }

    public override ChainCore Keeping(Func<int, int, bool> keep)
    {
        var table = Table with { Changes = Table.Changes.Where(keep) };
        double[]? newStay = Stay is null ? null : [.. Stay];
        for (int state = 0; newStay is not null && state < Size; state++)
        {
            for (int k = Rates.RowStart[state]; k < Rates.RowStart[state + 1]; k++)
            {
                newStay[state] += keep(state, Rates.Columns[k]) ? 0 : Rates.Rates[k];
            }

            newStay[state] = table.Changes.Matrix.Targets(state).IsEmpty ? 1 : newStay[state];
        }

        return new(table, newStay, Start, Labels, Info);
    }

    /// <summary>The chain with no way out of the marked states.</summary>
    public ChainCore StoppingIn(bool[] stops) =>
        new(
            Table with
            {
                Changes = Table.Changes.WithoutRows(stops),
            },
            Stay?.Select((chance, state) => stops[state] ? 1 : chance).ToArray(),
            Start,
            Labels,
            Info
        );

    public override Outcome[] At(Horizon[] ascending, SolveContext context) =>
        Array.ConvertAll(
            TransientSolver.Solve(Problem(ascending) with { Functionals = Functionals(context) }, context),
            Outcome
        );

    public override Outcome Over(Horizon horizon, double discountRate, CycleCounting counting, SolveContext context) =>
        Accumulation.Over(this, horizon, discountRate, counting, context);

    public override Outcome Weighted(CycleWeights weights, SolveContext context) =>
        WeightedCycles.Total(this, weights, context);

    public override Outcome Forever(double discountRate, CycleCounting counting, SolveContext context) =>
        Accumulation.Forever(this, discountRate, counting, context);

    public override PassageCore Until(bool[] target, bool[]? avoided, SolveContext context) =>
        new ChainPassage(this, target, avoided, context);

    public Outcome Outcome(Solution solution) =>
        new(solution.Values, new ChainMeasures(this, solution.Values, solution.Values), solution.Accuracy);

    /// <summary>In discrete time, the values one step later, times <paramref name="factor"/>.</summary>
    public double[] Step(double[] values, double factor)
    {
        var next = new Sum[Size];
        for (int state = 0; state < Size; state++)
        {
            next[state].Add(values[state] * Stay![state]);
            for (int k = Rates.RowStart[state]; k < Rates.RowStart[state + 1]; k++)
            {
                next[Rates.Columns[k]].Add(values[state] * Rates.Rates[k]);
            }
        }

        return Array.ConvertAll(next, sum => sum.Value * factor);
    }

    private double[]? FindMoveRewardRates(int index, bool absolute)
    {
        if (!EarnsOnMoves(index))
        {
            return null;
        }

        var rates = new double[Size];
        Table.Changes.AddRewardRates(index, absolute, rates);
        Table.Loops?.AddRewardRates(index, absolute, rates);
        if (Labels.StayReward(index) is { } earned)
        {
            for (int state = 0; state < Size; state++)
            {
                rates[state] += UnwrittenStay(state) * (absolute ? Math.Abs(earned[state]) : earned[state]);
            }
        }

        return rates;
    }

    private double[] FindFailureRates()
    {
        var down = Labels.RequireDown();
        var (moves, rates) = (Rates, new double[Size]);
        for (int state = 0; state < rates.Length; state++)
        {
            var targets = moves.ColumnsNear(state);
            for (int k = moves.RowStart[state]; !down[state] && k < moves.RowStart[state + 1]; k++)
            {
                rates[state] += down[targets[state, k]] ? moves.Rates[k] : 0;
            }
        }

        return rates;
    }
}
