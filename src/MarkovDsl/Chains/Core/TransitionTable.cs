using MarkovDsl.Kernels;

namespace MarkovDsl;

/// <summary>Every transition of a chain, with its name.</summary>
/// <param name="Moves">The transitions that change the state.</param>
/// <param name="Loops">The written self-loops, if any, which solvers never see but flows count.</param>
/// <param name="FlowNames">The names that entries refer to.</param>
internal readonly record struct TransitionTable(NamedMatrix Moves, NamedMatrix? Loops, string[] FlowNames)
{
    /// <summary>The firings of each named transition, given the probability of or time in each state.</summary>
    public double[] Firings(double[] values)
    {
        var firings = new Sum[FlowNames.Length];
        Moves.AddFirings(values, firings);
        Loops?.AddFirings(values, firings);
        return Array.ConvertAll(firings, sum => sum.Value);
    }
}
