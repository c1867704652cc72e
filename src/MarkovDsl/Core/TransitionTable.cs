using MarkovDsl.Kernels;

namespace MarkovDsl.Core;

/// <summary>Every transition of a chain, with its name.</summary>
/// <param name="Changes">The transitions that change the state.</param>
/// <param name="Loops">The written self-loops, if any, which solvers never see but flows count.</param>
/// <param name="FlowNames">The names that entries refer to.</param>
internal readonly record struct TransitionTable(NamedMatrix Changes, NamedMatrix? Loops, string[] FlowNames)
{
    /// <summary>The transitions out of a state, written self-loops last.</summary>
    public IEnumerable<(int To, double Rate, string? Name, int Flow)> Row(int state)
    {
        foreach (var (matrix, flows) in Loops is { } loops ? [Changes, loops] : new[] { Changes })
        {
            for (int k = matrix.RowStart[state]; k < matrix.RowStart[state + 1]; k++)
            {
                yield return (
                    matrix.Columns[k],
                    matrix.Rates[k],
                    flows[k] == NamedMatrix.Unnamed ? null : FlowNames[flows[k]],
                    flows[k]
                );
            }
        }
    }

    /// <summary>For each state, the total rate of the transitions of one name.</summary>
    public double[] RatesOf(int flow)
    {
        var rates = new double[Changes.Matrix.Size];
        for (int state = 0; state < rates.Length; state++)
        {
            rates[state] = Row(state).Where(entry => entry.Flow == flow).Sum(entry => entry.Rate);
        }

        return rates;
    }

    /// <summary>The firings of each named transition, given the probability of or time in each state.</summary>
    public double[] Firings(double[] values)
    {
        var firings = new Sum[FlowNames.Length];
        Changes.AddFirings(values, firings);
        Loops?.AddFirings(values, firings);
        return Array.ConvertAll(firings, sum => sum.Value);
    }
}
