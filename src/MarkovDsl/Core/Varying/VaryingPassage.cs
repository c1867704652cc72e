using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Graphs;

namespace MarkovDsl.Core.Varying;

/// <summary>A first passage of a listed chain with varying rates.</summary>
internal sealed class VaryingPassage : OpenPassage
{
    private readonly VaryingCore stopped;

    public VaryingPassage(VaryingCore chain, bool[] target, bool[]? avoided, SolveContext context)
        : base(target, avoided, context) => stopped = chain.Keeping((from, _) => !Stops[from]);

    public override ProcessCore Stopped => stopped;

    public override double[] Ends => [.. Fate.Mass.Zip(Target, (mass, weight) => mass * weight)];

    protected override bool MayBeLost =>
        Enumerable.Range(0, Target.Length).Any(state => !Live[state] && Target[state] == 0);

    /// <summary>The states outside the target from which it can still be reached.</summary>
    private bool[] Live =>
        field ??= [
            .. Reachability
                .From(stopped.Transitions.Reversed().Graph(), Target)
                .Select((canArrive, state) => canArrive && Target[state] == 0),
        ];

    public override Outcome Totals() => VaryingTotals.Forever(stopped, 0, CycleCounting.Start, Context, Stops);

    protected override OpenQuestion Question()
    {
        var (live, target) = (Live, Target);
        return new(stopped.Rates, stopped.Start, stopped.Origin, stopped.IsDiscrete, state => live[state], Context)
        {
            Target = state => target[state] > 0,
        };
    }
}
