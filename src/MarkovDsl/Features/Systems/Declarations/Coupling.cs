using System.Runtime.CompilerServices;
using MarkovDsl.Features.Systems.Couplings;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Foundation;

namespace MarkovDsl.Systems;

/// <summary>
/// A way in which components depend on each other, or a periodic test of some. Those that act on one part or group are
/// methods of it, such as <c>p.Diesel.StandsByFor(p.Mains, 0.1)</c>. Immutable.
/// </summary>
public sealed class Coupling
{
    private readonly Func<ICouplingScope, Dependence?> resolve;

    internal Coupling(IParts[] parts, FormattableString meaning, Func<ICouplingScope, Dependence?> resolve)
    {
        ArgumentNullException.ThrowIfNull(parts);
        Targets =
        [
            .. parts.Select(part => part?.Selection ?? throw new ArgumentException("A part is null.", nameof(parts))),
        ];
        (Meaning, this.resolve) = (meaning, resolve);
    }

    /// <summary>What it does, in words. An argument may be a block's formula, which only the system can name.</summary>
    internal FormattableString Meaning { get; }

    /// <summary>The components whose behaviour it changes.</summary>
    internal Selection[] Targets { get; }

    /// <summary>For a test, its times in the system's unit and its states.</summary>
    internal Func<TimeUnit, TestPlan>? Test { get; init; }

    /// <summary>
    /// Repair crews that are shared. Of w copies that are in a down state with a move to an up state, each makes such
    /// moves at min(1, crews / w) of its rate.
    /// </summary>
    /// <param name="crews">The number of crews.</param>
    /// <param name="parts">The components that they serve.</param>
    [OverloadResolutionPriority(1)]
    public static Coupling Crew(int crews, params IParts[] parts) =>
        Crews(crews, parts, $"repair crews: {crews}, shared", scope => [scope.Find(parts)]);

    /// <inheritdoc cref="Crew(int, IParts[])"/>
    public static Coupling Crew(int crews, IEnumerable<IParts> parts) => Crew(crews, parts.ToArray());

    /// <summary>Repair crews of which the first part takes what it can use, then the second, and so on, pre-emptively.</summary>
    /// <param name="crews">The number of crews.</param>
    /// <param name="parts">The components that they serve, the most urgent first. Those of one group rank equally.</param>
    [OverloadResolutionPriority(1)]
    public static Coupling PriorityCrew(int crews, params IParts[] parts) =>
        Crews(crews, parts, $"repair crews: {crews}, in this order of priority", scope =>
            Array.ConvertAll(parts, part => scope.Find(part))
        );

    /// <inheritdoc cref="PriorityCrew(int, IParts[])"/>
    public static Coupling PriorityCrew(int crews, IEnumerable<IParts> parts) => PriorityCrew(crews, parts.ToArray());

    /// <summary>
    /// A move from an up to a down state at rate r happens to each copy alone at (1 - beta) r, and to all copies in that
    /// state together at beta r. Among unlike components, states match by name and the shared part is beta times the
    /// least of their rates.
    /// </summary>
    /// <param name="beta">The share of failures that have the common cause, from 0 to 1.</param>
    /// <param name="parts">The components that it strikes.</param>
    public static Coupling CommonCause(double beta, params IParts[] parts) =>
        new(parts, $"common cause, beta {beta:g6}", scope => new CommonCause(
            scope.Name,
            scope.Find(parts),
            Share(scope, beta, nameof(beta))
        ));

    /// <summary>
    /// So many of the working copies run, and the others' rates out of up states are times the dormancy. Unlike components
    /// are called on in their order, and alike copies take turns.
    /// </summary>
    /// <param name="k">How many run.</param>
    /// <param name="dormancy">From 0 for cold spares to 1 for hot ones.</param>
    /// <param name="parts">The components.</param>
    public static Coupling Running(int k, double dormancy, params IParts[] parts) =>
        new(parts, $"{k} running, the others at a dormancy of {dormancy:g6}", scope => new Duty(
            scope.Name,
            scope.Find(parts),
            k > 0 ? k : throw scope.Refuse(FormattableString.Invariant($"{k} copies running; at least 1 must run")),
            Share(scope, dormancy, nameof(dormancy))
        ));

    internal static double Share(ICouplingScope scope, double value, string name) =>
        value is >= 0 and <= 1
            ? value
            : throw scope.Refuse($"a {name} of {Validation.Exact(value)}; it must lie between 0 and 1");

    /// <summary>Checks the arguments, and gives what it does to a flat system; null for a test.</summary>
    internal Dependence? Resolve(ICouplingScope scope) => resolve(scope);

    private static Coupling Crews(
        int crews,
        IParts[] parts,
        FormattableString meaning,
        Func<ICouplingScope, int[][]> ranks
    ) =>
        new(parts, meaning, scope =>
            crews >= 0
                ? new RepairCrew(scope.Name, ranks(scope), crews)
                : throw scope.Refuse(FormattableString.Invariant($"{crews} crews; their number cannot be negative"))
        );
}
