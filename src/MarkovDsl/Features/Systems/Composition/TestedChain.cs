using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Foundation;
using MarkovDsl.Systems;

namespace MarkovDsl.Features.Systems.Composition;

/// <summary>Gives a component's chain its periodic tests.</summary>
internal static class TestedChain
{
    /// <param name="component">A component that is a chain.</param>
    /// <param name="couplings">The couplings that act on it, tests or not.</param>
    /// <param name="unit">The system's unit of time.</param>
    public static ComponentChain Of(Component component, (string Name, Coupling Coupling)[] couplings, TimeUnit unit)
    {
        (string Name, TestPlan Plan)[] tests =
        [
            .. couplings
                .Where(each => each.Coupling.Test is not null)
                .Select(each => (each.Name, Checked(each.Name, each.Coupling, unit))),
        ];
        var (chain, numbers) = component.Including!([
            .. tests.SelectMany(test => new[] { test.Plan.From, test.Plan.To }),
        ]);
        var made = new PeriodicTest[tests.Length];
        foreach (var (index, (name, plan)) in tests.Index())
        {
            var (from, to) = (numbers[2 * index], numbers[(2 * index) + 1]);
            if (from < 0 || to < 0)
            {
                throw new ModelException(
                    $"The test '{name}' names '{(from < 0 ? plan.From : plan.To)}', which is no state of '{component.Name}'."
                );
            }

            int[] targets = [.. Enumerable.Range(0, chain.Size)];
            targets[from] = to;
            made[index] = new(new(name, plan.Every, plan.First), targets);
        }

        return chain with
        {
            Tests = made,
        };
    }

    private static TestPlan Checked(string name, Coupling coupling, TimeUnit unit)
    {
        TestPlan plan;
        try
        {
            plan = coupling.Test!(unit);
        }
        catch (InvalidOperationException error)
        {
            throw new ModelException(
                $"The test '{name}' has a TimeSpan, but the system has no unit of time. Set its Unit.",
                error
            );
        }

        if (!(plan.Every > 0 && double.IsFinite(plan.Every)))
        {
            throw new ModelException(
                $"The test '{name}' has the interval {Validation.Exact(plan.Every)}; it must be positive and finite."
            );
        }

        if (!(plan.First >= 0 && double.IsFinite(plan.First)))
        {
            throw new ModelException(
                $"The test '{name}' is first made at {Validation.Exact(plan.First)}; that must be finite and not negative."
            );
        }

        return plan.From.Equals(plan.To)
            ? throw new ModelException($"The test '{name}' leads from {plan.From} to {plan.To}, so it does nothing.")
            : plan;
    }
}
