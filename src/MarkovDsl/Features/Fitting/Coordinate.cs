using MarkovDsl.Features.Parameters;

namespace MarkovDsl.Features.Fitting;

/// <summary>The scale on which a parameter is fitted: its logarithm or, if it may be negative, its own.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="IsLogarithm">True for the logarithm.</param>
/// <param name="StartValue">The parameter's value at the start.</param>
internal sealed record Coordinate(ModelParameter Parameter, bool IsLogarithm, double StartValue)
{
    /// <summary>How far a logarithm may move from its start: a factor of 2e17.</summary>
    private const double Reach = 40;

    public double Start => IsLogarithm ? Math.Log(StartValue) : StartValue;

    public double ValueAt(double position) => IsLogarithm ? Math.Exp(position) : position;

    public double Clamp(double position) => IsLogarithm ? Math.Clamp(position, Start - Reach, Start + Reach) : position;
}
