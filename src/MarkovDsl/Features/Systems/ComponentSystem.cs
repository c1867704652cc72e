using MarkovDsl.Features.Systems;

namespace MarkovDsl.Systems;

/// <summary>A built system whose components and rewards are read by name. Immutable, and safe to use from many threads.</summary>
public sealed class ComponentSystem
    : MarkovSystem<ComponentSystem, SystemDistribution, SystemLongRun, SystemTotals, SystemImportance>
{
    internal ComponentSystem(SystemCore core)
        : base(core) { }

    /// <inheritdoc/>
    protected override ComponentSystem Typed(ComponentSystem value) => value;

    /// <inheritdoc/>
    protected override SystemDistribution Typed(SystemDistribution value) => value;

    /// <inheritdoc/>
    protected override SystemLongRun Typed(SystemLongRun value) => value;

    /// <inheritdoc/>
    protected override SystemTotals Typed(SystemTotals value) => value;

    /// <inheritdoc/>
    protected override SystemImportance Typed(SystemImportance value) => value;
}
