using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Embedding;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;
using MarkovDsl.Solvers.Transient.Spectral;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Core;

/// <summary>
/// Finds the continuous chain whose P(1) is a discrete chain's matrix. A logarithm only proposes rates: they are
/// accepted once the transient solver has turned them back into every one of the probabilities, each relatively.
/// </summary>
internal sealed class ChainEmbedding
{
    private const int MostStates = SolveContext.SmallChain;

    private readonly ChainCore steps;
    private readonly Func<int, string> nameOf;
    private readonly SolveContext context;

    /// <summary>P - I.</summary>
    private readonly Matrix<double> change;
    private readonly Matrix<double> matrix;
    private readonly bool[][] leadsTo;
    private readonly Matrix<double>? logarithm;

    private ChainEmbedding(ChainCore steps, Func<int, string> nameOf, SolveContext context)
    {
        (this.steps, this.nameOf, this.context) = (steps, nameOf, context);
        int[] states = [.. Enumerable.Range(0, steps.Size)];
        change = Eigensystem.Generator(steps.Rates, states);
        matrix = change.Clone();
        matrix.SetDiagonal(steps.Stay);
        leadsTo = Array.ConvertAll(states, from =>
            Reachability.From(steps.Rates, Array.ConvertAll(states, state => state == from ? 1.0 : 0))
        );
        logarithm = steps.Stay!.Contains(0) ? null : MatrixLogarithm.Principal(matrix, change, context);
    }

    /// <summary>How much the logarithm magnifies rounding. It is large if a step all but forgets the start.</summary>
    private double Condition => matrix.Inverse().InfinityNorm();

    /// <exception cref="ModelException">No such chain is found, and the nearest was not asked for.</exception>
    public static ChainCore Of(ChainCore steps, bool nearest, Func<int, string> nameOf, SolveContext context) =>
        steps.Size <= MostStates
            ? new ChainEmbedding(steps, nameOf, context).Find(nearest)
            : throw new SolverException(
                FormattableString.Invariant(
                    $"Rates are found from the probabilities of up to {MostStates} states, and the chain has {steps.Size:N0}. "
                ) + "Declare the model with rates, which Rates.FromProbability can give."
            );

    private ChainCore Find(bool nearest)
    {
        if (Proposals().FirstOrDefault(Reproduces) is { } exact)
        {
            return Discretization.InOtherTime(steps, exact, stay: null, steps.Info);
        }

        string fault = $"No chain in continuous time was found with these probabilities: {Cause()}.";
        if (!nearest)
        {
            throw new ModelException($"{fault} ToContinuous(nearest: true) gives the closest valid chain.");
        }

        var rates = Nearest();
        var found = AfterOneStep(rates);
        var (from, to, _) = (found - matrix).EnumerateIndexed().MaxBy(entry => Math.Abs(entry.Item3));
        var warning = new ModelWarning(
            "MKV120",
            $"{fault} The closest valid one is used. It differs most from {nameOf(from)} to {nameOf(to)}, where one step has "
                + $"the probability {TextTable.Number(found[from, to])} in place of {TextTable.Number(matrix[from, to])}."
        );
        var info = steps.Info with { Assumptions = [.. steps.Info.Assumptions ?? [], warning] };
        return Discretization.InOtherTime(steps, rates, stay: null, info);
    }

    /// <summary>Rates that may give the matrix. Rounding leaves specks of either sign where a rate is 0.</summary>
    private IEnumerable<RateMatrix> Proposals()
    {
        if (logarithm is null)
        {
            yield break;
        }

        double speck = 64 * Rounding.Unit * logarithm.InfinityNorm();
        double doubt = Math.Min(1e-3, speck * steps.Size * Condition);
        foreach (var branch in Branches(logarithm))
        {
            double negative = -LeastRate(branch).Rate;
            if (negative <= Math.Max(doubt, context.Tolerance))
            {
                yield return Above(branch, (_, _) => Math.Max(speck, 10 * negative));
                yield return Above(branch, (from, to) => 1e-6 * matrix[from, to]);
                yield return Above(branch, (from, to) => 1e-12 * matrix[from, to]);
            }
        }

        if (-LeastRate(logarithm).Rate <= doubt)
        {
            yield return Nearest();
        }

        static IEnumerable<Matrix<double>> Branches(Matrix<double> principal)
        {
            yield return principal;
            foreach (var other in MatrixLogarithm.OtherBranches(principal))
            {
                yield return other;
            }
        }
    }

    private RateMatrix Nearest() =>
        Above(
            new NearestGenerator(matrix, leadsTo, context).Find(logarithm is null ? [change] : [logarithm, change]),
            (_, _) => 0
        );

    /// <summary>The rates above a floor. None leads where the discrete chain can never go.</summary>
    private RateMatrix Above(Matrix<double> rates, Func<int, int, double> floor) =>
        RateMatrixBuilder.OffDiagonal(
            rates.MapIndexed((from, to, rate) => leadsTo[from][to] && rate > floor(from, to) ? rate : 0).ToRowArrays()
        );

    /// <summary>The most negative rate, or a rate of 0 if there is none.</summary>
    private (int From, int To, double Rate) LeastRate(Matrix<double> rates) =>
        rates
            .MapIndexed((from, to, rate) => from != to && leadsTo[from][to] ? rate : 0)
            .EnumerateIndexed()
            .MinBy(entry => entry.Item3);

    private Matrix<double> AfterOneStep(RateMatrix rates) =>
        Matrix<double>.Build.DenseOfRowArrays(
            TransientSolver
                .SolveFromEachState(new(rates, null, steps.Start, [Horizon.OfTime(1)]), context)
                .Select(row => row.Values)
        );

    private bool Reproduces(RateMatrix rates) =>
        AfterOneStep(rates)
            .EnumerateIndexed()
            .All(entry =>
            {
                // The chance of staying put is what the rest of its row has left, so it has that row's rounding.
                var (from, to, found) = entry;
                double slack = from == to ? ProbabilitySum.Slack(steps.Size) : Rounding.Negligible;
                return Math.Abs(found - matrix[from, to]) <= (context.Tolerance * matrix[from, to]) + slack;
            });

    private string Cause()
    {
        int fleeting = Array.IndexOf(steps.Stay!, 0);
        if (fleeting < 0 && !(Condition < 1e13))
        {
            return "the matrix has an eigenvalue too near 0 to tell the rates by, as when a step is far longer than a stay";
        }

        var rates = fleeting < 0 ? logarithm : MatrixLogarithm.Principal(matrix, change, context);
        if (rates is not null && LeastRate(rates) is (var from, var to, < 0 and var rate))
        {
            return $"the rate from {nameOf(from)} to {nameOf(to)} would be negative, {TextTable.Brief(rate)}";
        }

        return fleeting >= 0 ? $"{nameOf(fleeting)} is left for certain in one step, which would take an infinite rate"
            : rates is null
                ? "the matrix has an eigenvalue that is 0 or negative, as when states swap more often than not"
            : "the rates that the matrix suggests do not give it back to the tolerance";
    }
}
