using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Core;

/// <summary>
/// The sum of w(k) p(k) over the steps of a constant chain, for weights with no pattern that a solver could use. The
/// steps are taken one by one. Nothing is subtracted, so every entry keeps its relative accuracy.
/// </summary>
internal static class WeightedCycles
{
    private const string Stage = "Weighing the cycles";
    private const string Advice = "Over so many steps, use another CycleCounting.";

    public static Outcome Total(ChainCore core, CycleWeights weights, SolveContext context)
    {
        double perStep = 4.0 * (core.Size + core.Rates.EntryCount);
        if (perStep * weights.Last > WorkMeter.MostOperations)
        {
            throw WorkMeter.TooLong(Stage, perStep * weights.Last, Advice);
        }

        // A step rounds each product, the compensated sum, and the chance of staying put.
        double error = 4 * (weights.Last + 1.0) * Rounding.Unit;
        var accuracy = new Accuracy(SolverMethod.Uniformization, error, isProven: true, weights.Last);
        context.Require(accuracy);

        var meter = new WorkMeter(Stage, Advice, context);
        var (visits, departures) = (new Sum[core.Size], new Sum[core.Size]);
        double[] mass = core.Start;
        for (long step = 0; step <= weights.Last; step++)
        {
            var (stateWeight, moveWeight) = (weights.State(step), weights.Move(step));
            for (int state = 0; state < mass.Length; state++)
            {
                visits[state].Add(stateWeight * mass[state]);
                departures[state].Add(moveWeight * mass[state]);
            }

            mass = step < weights.Last ? core.Step(mass, 1) : mass;
            meter.Count(perStep, step, (step + 1.0) / (weights.Last + 1.0));
        }

        double[] values = Array.ConvertAll(visits, sum => sum.Value);
        return new(values, new ChainMeasures(core, values, Array.ConvertAll(departures, sum => sum.Value)), accuracy);
    }
}
