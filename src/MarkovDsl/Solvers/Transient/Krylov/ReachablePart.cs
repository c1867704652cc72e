using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>A question among the states that its start can reach. A chain stopped at its down states has far fewer.</summary>
/// <param name="Problem">The question, with the states numbered anew.</param>
/// <param name="States">Each state's old number; null if all are kept.</param>
/// <param name="WholeSize">The old number of states.</param>
internal sealed record ReachablePart(TransientProblem Problem, int[]? States, int WholeSize)
{
    public static ReachablePart Of(TransientProblem problem)
    {
        var moves = problem.Rates;
        bool[] reached = Reachability.From(moves, problem.Start);
        int[] states = [.. Enumerable.Range(0, moves.Size).Where(state => reached[state])];
        if (states.Length > 0.9 * moves.Size)
        {
            return new(problem, null, moves.Size);
        }

        var renamed = new int[moves.Size];
        var rowStart = new int[states.Length + 1];
        List<Range> rows = [];
        for (int i = 0; i < states.Length; i++)
        {
            renamed[states[i]] = i;
            rowStart[i + 1] = rowStart[i] + moves.Targets(states[i]).Length;
            rows.Add(moves.RowStart[states[i]]..moves.RowStart[states[i] + 1]);
        }

        int[] columns = new PaletteVector<int>(moves.Columns).Join(rows).Values;
        foreach (ref int column in columns.AsSpan())
        {
            column = renamed[column];
        }

        var part = problem with
        {
            Rates = new RateMatrix(rowStart, columns, moves.Rates.Join(rows)),
            Stay = problem.Stay is null ? null : Array.ConvertAll(states, state => problem.Stay[state]),
            Start = Array.ConvertAll(states, state => problem.Start[state]),
            Functionals = [.. problem.Functionals.Select(figure => figure.Pick(states))],
        };
        return new(part, states, moves.Size);
    }

    /// <summary>Replaces the part's solutions by those of the whole chain.</summary>
    public Solution[] Widen(Solution[] solutions)
    {
        for (int index = 0; States is not null && index < solutions.Length; index++)
        {
            var values = new double[WholeSize];
            for (int i = 0; i < States.Length; i++)
            {
                values[States[i]] = solutions[index].Values[i];
            }

            solutions[index] = solutions[index] with { Values = values };
        }

        return solutions;
    }
}
