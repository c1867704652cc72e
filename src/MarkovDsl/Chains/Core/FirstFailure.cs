using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>The passage to the first down state, in the terms of reliability.</summary>
internal sealed class FirstFailure
{
    /// <summary>Below this reliability, the flow into down states may have lost digits to underflow.</summary>
    private const double LeastSurvival = 1e-150;

    private readonly ChainCore chain;
    private readonly PassageCore passage;

    public FirstFailure(ChainCore chain, SolveContext context)
    {
        this.chain = chain;
        var down = chain.Labels.RequireDown();
        var target = new bool[chain.Size];
        for (int state = 0; state < target.Length; state++)
        {
            target[state] = down[state];
        }

        passage = new(chain, target, null, context);
    }

    public double Mean => passage.Mean;

    public double Reliability(Horizon horizon) => passage.Chances(chain.Labels.UpWeights, horizon)[0];

    public double Unreliability(Horizon horizon) => passage.Chances(chain.Labels.DownWeights, horizon)[0];

    /// <summary>The flow into down states over the chance of not having failed.</summary>
    public double Rate(Horizon horizon)
    {
        var (up, failing) = (chain.Labels.UpWeights, passage.Stopped.FailureRates);
        var problem = passage.Stopped.Problem(horizon) with { Figures = [up, failing] };
        var values = TransientSolver.Solve(problem, passage.Context)[0].Values;
        double survival = Sum.OfProducts(values, up);
        if (survival < LeastSurvival && horizon.Time > 0 && chain.Size <= SolveContext.SmallChain)
        {
            double[] alive = [.. passage.Fate.Reachable.Select((reached, state) => reached ? up[state] : 0)];
            values = Survivors.At(problem, alive, passage.Context) ?? values;
            survival = Sum.OfProducts(values, up);
        }

        return survival >= Rounding.Negligible
            ? Sum.OfProducts(values, failing) / survival
            : throw new SolverException(
                $"There is no failure rate at {TextTable.Number(horizon.Time)}: by then failure is certain, or the chance "
                + "of having survived is under 1e-290. Ask about an earlier time.");
    }
}
