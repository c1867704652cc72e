namespace MarkovDsl.Features.Systems.Logic;

/// <summary>A condition on how many copies of each numbered component work. Immutable; parts may be shared.</summary>
internal abstract class Formula
{
    public static Formula True { get; } = new Vote(0, []);

    public static Formula False { get; } = new Vote(1, []);

    public static Formula All(params Formula[] operands) => new Vote(operands.Length, operands);

    /// <summary>The formula with each atom replaced.</summary>
    public Formula Substitute(Func<Atom, Formula> replace)
    {
        Dictionary<Formula, Formula> done = [];
        return Visit(this);

        Formula Visit(Formula formula)
        {
            if (done.TryGetValue(formula, out var known))
            {
                return known;
            }

            if (DeepRecursion.IsStackLow)
            {
                return DeepRecursion.OnNewStack(Visit, formula);
            }

            return done[formula] = formula switch
            {
                Atom atom => replace(atom),
                Negation negation => new Negation(Visit(negation.Operand)),
                _ => ((Vote)formula).Merged().Select(Visit),
            };
        }
    }

    /// <summary>The formula and all that it is made of, each once, from left to right.</summary>
    public IEnumerable<Formula> Descendants()
    {
        HashSet<Formula> seen = [];
        Stack<Formula> pending = new([this]);
        while (pending.TryPop(out var formula))
        {
            if (!seen.Add(formula))
            {
                continue;
            }

            yield return formula;
            Formula[] operands = formula switch
            {
                Negation negation => [negation.Operand],
                Vote vote => vote.Operands,
                _ => [],
            };
            for (int i = operands.Length - 1; i >= 0; i--)
            {
                pending.Push(operands[i]);
            }
        }
    }

    /// <summary>The components that it reads, in order of first appearance.</summary>
    public IEnumerable<int> Components() => Descendants().OfType<Atom>().Select(atom => atom.Component).Distinct();

    /// <summary>
    /// The place of each component in an order that keeps its decision diagram small: block by block, with a component
    /// that appears several times in the narrowest of its blocks. So pairs stay together even after a vote on all of
    /// their first members.
    /// </summary>
    public Dictionary<int, int> Ranks()
    {
        (int Component, int Width)[] mentions =
        [
            .. from vote in Descendants().OfType<Vote>()
            from atom in vote.Operands.Select(operand => (operand as Negation)?.Operand ?? operand).OfType<Atom>()
            select (atom.Component, vote.Operands.Length),
        ];
        var narrowest = mentions
            .AggregateBy(mention => mention.Component, int.MaxValue, (least, mention) => Math.Min(least, mention.Width))
            .ToDictionary();
        return mentions
            .Where(mention => mention.Width == narrowest[mention.Component])
            .Select(mention => mention.Component)
            .Union(Components())
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
    }

    /// <summary>Whether it holds always, or never, whatever the components do.</summary>
    public bool IsConstant()
    {
        var ranks = Ranks();
        return DecisionDiagram.IsLeaf(new DecisionDiagram(component => ranks[component], default).Compile(this));
    }

    /// <summary>The blocks in series: it holds when all of these do.</summary>
    public Formula[] InSeries() => this is Vote { IsSeries: true } vote ? vote.Merged().Operands : [this];
}

/// <summary>At least <paramref name="needed"/> copies of a component work.</summary>
internal sealed class Atom(int component, int needed) : Formula
{
    public int Component => component;

    public int Needed => needed;
}

/// <summary>The operand does not hold.</summary>
internal sealed class Negation(Formula operand) : Formula
{
    public Formula Operand => operand;
}

/// <summary>At least <paramref name="needed"/> operands hold: all of them in series, or one in parallel.</summary>
internal sealed class Vote(int needed, Formula[] operands) : Formula
{
    public int Needed => needed;

    public Formula[] Operands => operands;

    public bool IsSeries => needed == operands.Length;

    public bool IsParallel => needed == 1;

    public Vote Select(Converter<Formula, Formula> map) => new(needed, Array.ConvertAll(operands, map));

    /// <summary>The same vote with a series within a series, or a parallel within a parallel, written as one.</summary>
    public Vote Merged()
    {
        if (!IsSeries && !IsParallel)
        {
            return this;
        }

        List<Formula> merged = [];
        HashSet<Formula> seen = [];
        Stack<Formula> pending = new([this]);
        while (pending.TryPop(out var formula))
        {
            if (!seen.Add(formula))
            {
                continue;
            }

            if (formula is Vote inner && (IsSeries ? inner.IsSeries : inner.IsParallel))
            {
                for (int i = inner.Operands.Length - 1; i >= 0; i--)
                {
                    pending.Push(inner.Operands[i]);
                }
            }
            else
            {
                merged.Add(formula);
            }
        }

        return new(IsSeries ? merged.Count : 1, [.. merged]);
    }
}
