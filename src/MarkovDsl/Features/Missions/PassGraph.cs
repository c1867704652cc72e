using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Features.Missions;

/// <summary>
/// Where the repeats of a pass can lead, as a graph with a node for each state in each stage. It holds every way that
/// can be taken. With constant rates in continuous time it holds no other; a phase of a few steps, or a rate that is
/// 0 for a while, may not allow all of them.
/// </summary>
internal sealed class PassGraph
{
    private readonly Pass pass;
    private readonly int size;
    private readonly RateMatrix edges;

    public PassGraph(Pass pass, int size)
    {
        (this.pass, this.size) = (pass, size);
        var builder = new RateMatrixBuilder();
        for (int layer = 0; layer < pass.Stages.Length; layer++)
        {
            var stage = pass.Stages[layer];
            int here = layer * size;
            int next = (layer + 1) % pass.Stages.Length * size;
            int[] stateAt = stage.StatesAt(size);
            for (int place = 0; place < size; place++)
            {
                int state = stage.Duration == 0 ? -1 : stateAt[place];
                bool isJump = stage.Duration is null;
                foreach (int target in state < 0 ? [] : stage.Core.Graph.Targets(state))
                {
                    builder.Add((isJump ? next : here) + stage.Places[target], 1);
                }

                bool canStay = state < 0 || !isJump || stage.Core.AsConstant!.Stay![state] > 0;
                builder.Add(next + place, canStay ? 1 : 0);
                builder.EndRow();
            }
        }

        edges = builder.Build();
    }

    public bool IsExact => pass.IsConstant && !pass.Stages[0].Core.IsDiscrete;

    /// <summary>The states that a later repeat can start in.</summary>
    public bool[] Reachable(double[] start) => Reachability.From(edges, start)[..size];

    /// <summary>The states that repeats start in for ever, if they are known to form one class; else null.</summary>
    public bool[]? OnlyClosedClass(double[] start)
    {
        var (components, reachable) = (edges.Components, Reachable(start));
        int[] closed =
        [
            .. Enumerable
                .Range(0, size)
                .Where(place => reachable[place])
                .Select(components.Of)
                .Where(components.IsClosed)
                .Distinct(),
        ];
        return IsExact && closed.Length == 1
            ? [.. Enumerable.Range(0, size).Select(place => components.Of(place) == closed[0])]
            : null;
    }

    /// <summary>The states from which a repeat, and all after it, is sure not to fail.</summary>
    public bool[] Safe()
    {
        var sources = edges.Sources();
        var backwards = new RowLayout(edges.Size, edges.Columns, sources, _ => true).Fill(edges.Rates.ToArray());
        var down = new double[edges.Size];
        for (int node = 0; node < down.Length; node++)
        {
            var (layer, place) = Math.DivRem(node, size);
            bool isDown = pass.Stages[layer].Duration is not null && pass.Stages[layer].IsDown(place);
            down[node] = isDown || (layer == 0 && pass.Legs[^1].Phase.IsDown(place) && EndsWithJump) ? 1 : 0;
        }

        return Array.ConvertAll(Reachability.From(backwards, down)[..size], canFail => !canFail);
    }

    private bool EndsWithJump => pass.Legs[^1].Jumps.Length > 0;
}
