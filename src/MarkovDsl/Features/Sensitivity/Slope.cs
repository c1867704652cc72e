namespace MarkovDsl.Features.Sensitivity;

/// <summary>A derivative, with an estimate of its absolute error.</summary>
internal readonly record struct Slope(double Value, double Error)
{
    /// <summary>The slope as it is reported: 0 where its error leaves even the sign open.</summary>
    public Slope Rounded => Math.Abs(Value) <= Error ? new(0, Error + Math.Abs(Value)) : this;

    /// <summary>Whether two slopes are further apart than their errors can explain.</summary>
    public bool DiffersFrom(Slope other) => Math.Abs(Value - other.Value) > 4 * (Error + other.Error);
}

/// <summary>A figure as it was computed, with an estimate of its absolute error.</summary>
internal readonly record struct Reading(double Value, double Noise)
{
    /// <summary>The difference quotient from another reading to this one.</summary>
    public Slope From(Reading other, double distance) =>
        new((Value - other.Value) / distance, (Noise + other.Noise) / Math.Abs(distance));
}

/// <summary>How a figure changes on each side of a parameter's value, and on both at once. Null where that is unknown.</summary>
internal readonly record struct Slopes(Slope? Below, Slope? Above, Slope? Both)
{
    public bool IsKink => Below is { } below && Above is { } above && below.DiffersFrom(above);
}
