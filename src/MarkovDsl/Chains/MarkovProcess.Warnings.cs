using MarkovDsl.Modelling;

namespace MarkovDsl;

public abstract partial class MarkovProcess<TState>
{
    /// <summary>
    /// What is probably a slip with these parameters: no down state can be reached (MKV023), a transition has no effect
    /// (MKV024), a field never changes (MKV025), or the start is down (MKV028). Then what a file's reader had to assume.
    /// They are found when first read. A change that you ask for, such as a new start or no repair, adds none.
    /// </summary>
    public IReadOnlyList<ModelWarning> Warnings =>
        field ??= [.. new ChainReview<TState>(Space, Core).Warnings(), .. Core.Info.Assumptions ?? []];
}
