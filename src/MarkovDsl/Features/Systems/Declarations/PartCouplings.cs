using MarkovDsl.Features.Systems.Couplings;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Foundation;

namespace MarkovDsl.Systems;

/// <summary>The couplings that act on one part, or on one group.</summary>
public static class PartCouplings
{
    /// <summary>While a block is true, the rates out of up states are times a factor.</summary>
    /// <param name="parts">The components whose rates change.</param>
    /// <param name="factor">The factor: finite and not negative.</param>
    /// <param name="when">The condition, such as <c>!p.Cooling</c>.</param>
    public static Coupling Stressed(this IParts parts, double factor, Block when)
    {
        ArgumentNullException.ThrowIfNull(when);
        return new([parts], $"rates out of up states times {factor:g6} while {when.Formula}", scope =>
            factor >= 0 && double.IsFinite(factor)
                ? new Stress(scope.Name, scope.Find(parts), factor, scope.Find(when))
                : throw scope.Refuse($"a factor of {Validation.Exact(factor)}; it must be finite and not negative")
        );
    }

    /// <summary>While a block works, the rates out of up states are times the dormancy.</summary>
    /// <param name="parts">The components that stand by.</param>
    /// <param name="block">What they stand by for.</param>
    /// <param name="dormancy">From 0 for a cold standby to 1 for a hot one.</param>
    public static Coupling StandsByFor(this IParts parts, Block block, double dormancy)
    {
        ArgumentNullException.ThrowIfNull(block);
        return new([parts], $"stands by for {block.Formula}, at a dormancy of {dormancy:g6}", scope => new Stress(
            scope.Name,
            scope.Find(parts),
            Coupling.Share(scope, dormancy, nameof(dormancy)),
            scope.Find(block)
        ));
    }

    /// <inheritdoc cref="Coupling.Running"/>
    /// <typeparam name="TState">The type of the components' states.</typeparam>
    public static Coupling Running<TState>(this PartGroup<TState> parts, int k, double dormancy)
        where TState : notnull => Coupling.Running(k, dormancy, parts);

    /// <inheritdoc cref="Coupling.CommonCause"/>
    /// <typeparam name="TState">The type of the components' states.</typeparam>
    public static Coupling CommonCause<TState>(this PartGroup<TState> parts, double beta)
        where TState : notnull => Coupling.CommonCause(beta, parts);

    /// <summary>A periodic test, at which every copy in one state moves to another at once.</summary>
    /// <typeparam name="TState">The type of the components' states.</typeparam>
    /// <param name="parts">The components that are tested, all at the same times.</param>
    /// <param name="every">The time between tests.</param>
    /// <param name="from">The state that a test finds.</param>
    /// <param name="to">The state that it leads to.</param>
    /// <param name="first">The time of the first test; by default, one interval.</param>
    public static Coupling Tested<TState>(
        this IParts<TState> parts,
        double every,
        TState from,
        TState to,
        double? first = null
    )
        where TState : notnull => Test(parts, from, to, _ => (every, first ?? every));

    /// <inheritdoc cref="Tested{TState}(IParts{TState}, double, TState, TState, double?)"/>
    public static Coupling Tested<TState>(
        this IParts<TState> parts,
        TimeSpan every,
        TState from,
        TState to,
        TimeSpan? first = null
    )
        where TState : notnull => Test(parts, from, to, unit => (unit.Measure(every), unit.Measure(first ?? every)));

    /// <summary>The components inside one or more systems, for a coupling that acts on each of those and not on the whole.</summary>
    /// <param name="systems">Components that are systems.</param>
    public static IParts Inside(this IParts<SystemState> systems)
    {
        ArgumentNullException.ThrowIfNull(systems);
        return new PartGroup<SystemState>(systems.Selection with { IsInside = true });
    }

    private static Coupling Test(
        IParts parts,
        object from,
        object to,
        Func<TimeUnit, (double Every, double First)> times
    )
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        return new([parts], $"tested, from {from} to {to}", _ => null)
        {
            Test = unit =>
            {
                var (every, first) = times(unit);
                return new TestPlan(every, first, from, to);
            },
        };
    }
}
