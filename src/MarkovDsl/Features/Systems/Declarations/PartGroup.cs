using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Systems;

/// <summary>Several components under one name. It is no block until it says how many of them must work.</summary>
/// <typeparam name="TState">The type of their states.</typeparam>
public class PartGroup<TState> : IParts<TState>
    where TState : notnull
{
    private readonly Selection selection;

    internal PartGroup(Selection selection)
    {
        this.selection = selection;
        Count = selection.Components.Sum(component => component.Count);
    }

    /// <summary>The number of copies.</summary>
    public int Count { get; }

    /// <summary>Works while all the copies do.</summary>
    public Block All => AtLeast(Count);

    /// <summary>Works while any copy does.</summary>
    public Block Any => Count == 0 ? Block.Any() : AtLeast(1);

    Selection IParts.Selection => selection;

    /// <summary>Works while at least so many copies do.</summary>
    /// <param name="k">How many must work.</param>
    /// <exception cref="ModelException"><paramref name="k"/> is negative, or more than there are copies.</exception>
    public Block AtLeast(int k)
    {
        if (k < 0 || k > Count)
        {
            throw new ModelException(
                FormattableString.Invariant(
                    $"'{selection.Name}' has {Count} copies, so AtLeast({k}) must ask for 0 to {Count}."
                )
            );
        }

        if (k > 0 && selection.Components is [var alike])
        {
            return new(selection.Owner, new Atom(alike.Number, k));
        }

        return new(
            selection.Owner,
            new Vote(k, k == 0 ? [] : [.. selection.Components.Select(each => new Atom(each.Number, 1))])
        );
    }

    /// <summary>The group's name.</summary>
    public override string ToString() => selection.Name;
}
