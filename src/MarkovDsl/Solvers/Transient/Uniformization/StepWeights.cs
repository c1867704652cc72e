namespace MarkovDsl.Solvers;

/// <summary>The weights w(k) that make the answer at one horizon the sum of w(k) x P^k.</summary>
internal sealed class StepWeights(Func<long, double> at, Func<long, double> from)
{
    public static StepWeights For(TransientProblem problem, Horizon horizon, double rate)
    {
        double discount = problem.DiscountRate;
        if (problem.IsDiscrete)
        {
            return problem.Accumulate
                ? new(k => k < horizon.Steps ? Math.Pow(1 + discount, -k) : 0, k => horizon.Steps - k)
                : new(k => k == horizon.Steps ? 1 : 0, k => horizon.Steps - k + 1);
        }

        var poisson = new Poisson((rate + (problem.Accumulate ? discount : 0)) * horizon.Time);
        return problem.Accumulate
            ? new(k => Math.Pow(1 + (discount / rate), -k) * poisson.AtLeast(k + 1) / (rate + discount), poisson.AtLeast)
            : new(poisson.At, poisson.AtLeast);
    }

    public double At(long step) => at(step);

    public double From(long step) => from(step);
}
