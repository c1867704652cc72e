using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Systems;

/// <summary>
/// A part of a block diagram, which is true while it works. Join blocks by <c>&amp;</c> in series and by <c>|</c> in
/// parallel. A component may appear many times, as in a bridge. Immutable.
/// </summary>
public class Block
{
    internal Block(object? owner, Formula formula) => (Owner, Formula) = (owner, formula);

    /// <summary>The builder of the system whose components it reads; null if it reads none.</summary>
    internal object? Owner { get; }

    internal Formula Formula { get; }

    /// <summary>Works while both do.</summary>
    /// <param name="left">One block.</param>
    /// <param name="right">The other.</param>
    public static Block operator &(Block left, Block right) => All(left, right);

    /// <summary>Works while either does.</summary>
    /// <param name="left">One block.</param>
    /// <param name="right">The other.</param>
    public static Block operator |(Block left, Block right) => Any(left, right);

    /// <summary>True while a block does not work.</summary>
    /// <param name="block">The block.</param>
    public static Block operator !(Block block)
    {
        ArgumentNullException.ThrowIfNull(block);
        return new(block.Owner, new Negation(block.Formula));
    }

    /// <summary>Works while all the blocks do: a series.</summary>
    /// <param name="blocks">The blocks.</param>
    public static Block All(params IEnumerable<Block> blocks)
    {
        var all = Listed(blocks);
        return Join(all.Length, all);
    }

    /// <summary>Works while any of the blocks does: a parallel.</summary>
    /// <param name="blocks">The blocks.</param>
    public static Block Any(params IEnumerable<Block> blocks) => Join(1, Listed(blocks));

    /// <summary>Works while at least so many of the blocks do.</summary>
    /// <param name="k">How many must work.</param>
    /// <param name="blocks">The blocks.</param>
    /// <exception cref="ModelException"><paramref name="k"/> is negative, or more than there are blocks.</exception>
    public static Block AtLeast(int k, params IEnumerable<Block> blocks)
    {
        var all = Listed(blocks);
        return k >= 0 && k <= all.Length
            ? Join(k, all)
            : throw new ModelException(
                FormattableString.Invariant(
                    $"Block.AtLeast({k}, ...) is given {all.Length} blocks, so it must ask for 0 to {all.Length}."
                )
            );
    }

    private static Block[] Listed(IEnumerable<Block> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        return [.. blocks.Select(block => block ?? throw new ArgumentException("A block is null.", nameof(blocks)))];
    }

    private static Block Join(int needed, Block[] blocks)
    {
        object[] owners = [.. blocks.Select(block => block.Owner).OfType<object>().Distinct()];
        return owners.Length <= 1
            ? new(owners.FirstOrDefault(), new Vote(needed, Array.ConvertAll(blocks, block => block.Formula)))
            : throw new ModelException("A block joins the parts of two systems. Make one a component of the other.");
    }
}
