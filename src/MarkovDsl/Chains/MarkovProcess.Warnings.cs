namespace MarkovDsl;

public abstract partial class MarkovProcess<TState>
{
    /// <summary>What had to be assumed to make this chain.</summary>
    public IReadOnlyList<ModelWarning> Warnings => Core.Info.Assumptions ?? [];
}
