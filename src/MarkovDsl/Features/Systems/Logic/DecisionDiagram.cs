using MarkovDsl.Foundation;

namespace MarkovDsl.Features.Systems.Logic;

/// <summary>One test of a decision diagram: whether so many copies of a component work.</summary>
/// <param name="Component">The component.</param>
/// <param name="Needed">The copies that must work.</param>
/// <param name="Yes">The node to go on with if they do.</param>
/// <param name="No">The node to go on with if they do not.</param>
internal readonly record struct Decision(int Component, int Needed, int Yes, int No);

/// <summary>
/// Reduced ordered binary decision diagrams (Bryant, 1986) over the atoms of formulas. A node is a number. The paths to
/// a leaf exclude each other, so a probability is a plain sum over them, however often a component appears.
/// </summary>
/// <param name="rankOf">The place of each component in the order of the tests.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class DecisionDiagram(Func<int, int> rankOf, CancellationToken cancellationToken)
{
    public const int False = 0;
    public const int True = 1;

    private const int BytesPerResult = 200;
    private const int ResultsBetweenChecks = 1 << 16;

    private readonly List<Decision> nodes = [default, default];
    private readonly List<long> levels = [long.MaxValue, long.MaxValue];
    private readonly Dictionary<Decision, int> numbers = [];
    private readonly Dictionary<(int, int, int), int> choices = [];
    private readonly Dictionary<Formula, int> compiled = [];

    public Decision this[int node] => nodes[node];

    public static bool IsLeaf(int node) => node <= True;

    /// <summary>The node that holds exactly when the formula does.</summary>
    public int Compile(Formula formula)
    {
        if (compiled.TryGetValue(formula, out int known))
        {
            return known;
        }

        if (DeepRecursion.IsStackLow)
        {
            return DeepRecursion.OnNewStack(Compile, formula);
        }

        return compiled[formula] = formula switch
        {
            Atom atom => Node(new(atom.Component, atom.Needed, True, False)),
            Negation negation => Choose((Compile(negation.Operand), False, True)),
            _ => Count(((Vote)formula).Merged()),
        };
    }

    /// <summary>Whether a node holds, given the working copies of each component.</summary>
    public bool Holds(int node, ReadOnlySpan<int> working) => Follow(node, working, int.MaxValue) == True;

    /// <summary>The node that is reached once the components up to a rank have been tested.</summary>
    public int Follow(int node, ReadOnlySpan<int> working, int lastRank)
    {
        while (!IsLeaf(node) && levels[node] >> 32 <= lastRank)
        {
            var decision = nodes[node];
            node = working[decision.Component] >= decision.Needed ? decision.Yes : decision.No;
        }

        return node;
    }

    /// <summary>Operands are taken from the last in the order, so that each is put on top of what is already built.</summary>
    private int Count(Vote vote)
    {
        int[] operands = [.. vote.Operands.Select(Compile).OrderByDescending(node => levels[node])];

        // atLeast[j] holds when j of the operands so far do. Only those j from which the vote can still be won are kept.
        var atLeast = new int[vote.Needed + 1];
        atLeast[0] = True;
        for (int i = 0; i < operands.Length; i++)
        {
            int fewest = Math.Max(1, vote.Needed - (operands.Length - 1 - i));
            for (int j = Math.Min(vote.Needed, i + 1); j >= fewest; j--)
            {
                atLeast[j] = Choose((operands[i], atLeast[j - 1], atLeast[j]));
            }
        }

        return atLeast[vote.Needed];
    }

    /// <summary>If, then, else: the one operation from which all others follow.</summary>
    private int Choose((int If, int Then, int Else) choice)
    {
        var (test, then, otherwise) = choice;
        if (IsLeaf(test) || then == otherwise)
        {
            return test == True ? then : otherwise;
        }

        if (then == True && otherwise == False)
        {
            return test;
        }

        if (choices.TryGetValue(choice, out int known))
        {
            return known;
        }

        if (DeepRecursion.IsStackLow)
        {
            return DeepRecursion.OnNewStack(Choose, choice);
        }

        int top = levels[then] < levels[test] ? then : test;
        top = levels[otherwise] < levels[top] ? otherwise : top;
        long level = levels[top];
        int yes = Choose((Branch(test, level, true), Branch(then, level, true), Branch(otherwise, level, true)));
        int no = Choose((Branch(test, level, false), Branch(then, level, false), Branch(otherwise, level, false)));
        int result = Node(nodes[top] with { Yes = yes, No = no });
        choices[choice] = result;
        if (choices.Count % ResultsBetweenChecks == 0)
        {
            CheckSize();
        }

        return result;
    }

    private int Branch(int node, long level, bool yes)
    {
        if (levels[node] != level)
        {
            return node;
        }

        return yes ? nodes[node].Yes : nodes[node].No;
    }

    private int Node(Decision decision)
    {
        if (decision.Yes == decision.No)
        {
            return decision.Yes;
        }

        if (numbers.TryAdd(decision, nodes.Count))
        {
            nodes.Add(decision);
            levels.Add(((long)rankOf(decision.Component) << 32) | (uint)decision.Needed);
        }

        return numbers[decision];
    }

    private void CheckSize()
    {
        cancellationToken.ThrowIfCancellationRequested();
        double bytes = 2.0 * BytesPerResult * choices.Count;
        if (!MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded(
                $"The decision diagram of the structure, which has reached {nodes.Count:N0} nodes,",
                bytes,
                "Write the structure so that components that stand in for each other are named near each other."
            );
        }
    }
}
