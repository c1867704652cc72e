using System.Globalization;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Sensitivity;

namespace MarkovDsl;

/// <summary>How a figure responds to one parameter. Immutable.</summary>
public sealed class Effect
{
    private readonly ModelParameter parameter;
    private readonly double figure;
    private readonly Slopes slopes;

    internal Effect(ModelParameter parameter, double figure, Slopes slopes) =>
        (this.parameter, this.figure, this.slopes) = (parameter, figure, slopes);

    /// <summary>The parameter's name, or its path inside a record: <c>Pump.Mtbf</c>.</summary>
    public string Name => parameter.Name;

    /// <summary>The parameter's value; a <see cref="TimeSpan"/> in the model's unit.</summary>
    public double Value => parameter.Value;

    /// <summary>
    /// The change in the figure per unit of the parameter. For a whole number it is the mean of
    /// <see cref="DerivativeBelow"/> and <see cref="DerivativeAbove"/>, which can be far apart. At the edge of the
    /// parameter's range it is taken from inside.
    /// </summary>
    /// <exception cref="SolverException">The figure has a kink or a jump here, or no other value is valid.</exception>
    public double Derivative => slopes.Both?.Value ?? throw NoDerivative();

    /// <summary>The derivative from the side of lower values; null if there is none.</summary>
    public double? DerivativeBelow => Side(slopes.Below);

    /// <summary>The derivative from the side of higher values; null if there is none.</summary>
    public double? DerivativeAbove => Side(slopes.Above);

    /// <summary>For a whole number, the change in the figure with one more; null if the model refuses that.</summary>
    public double? OneMore => IsWhole ? DerivativeAbove : null;

    /// <summary>For a whole number, the change in the figure with one fewer; null if the model refuses that.</summary>
    public double? OneFewer => IsWhole ? 0 - DerivativeBelow : null;

    /// <summary>True if the two sides of a real parameter have different derivatives, as at the corner of a minimum.</summary>
    public bool IsKink => !IsWhole && slopes.IsKink;

    /// <summary>The percentage change in the figure for one percent of the parameter; 0 if the parameter is 0.</summary>
    /// <exception cref="SolverException">There is no derivative.</exception>
    public double Elasticity => ElasticityOf(Derivative);

    /// <summary>
    /// An estimate of the absolute error of <see cref="Derivative"/>, the solver's own included. At a kink it holds for
    /// both sides.
    /// </summary>
    public double Error =>
        IsKink
            ? Math.Max(slopes.Below!.Value.Error, slopes.Above!.Value.Error)
            : slopes.Both?.Error ?? double.PositiveInfinity;

    /// <summary>The size of the elasticity: at a kink that of the steeper side, and -1 if there is none.</summary>
    internal double Rank
    {
        get
        {
            double?[] sides = slopes.Both is { } both ? [both.Value] : [DerivativeBelow, DerivativeAbove];
            return sides.Max(slope => slope is null ? -1 : Math.Abs(ElasticityOf(slope.Value)));
        }
    }

    internal string DerivativeText => Text(slopes.Both?.Value);

    internal string ElasticityText => Text(KnownElasticity);

    /// <summary>The two sides in words, where one number would mislead.</summary>
    internal string Sides
    {
        get
        {
            if (IsWhole)
            {
                return $"one fewer {Text(OneFewer)}, one more {Text(OneMore)}";
            }

            bool hasOnlySides = slopes.Both is null && (slopes.Below ?? slopes.Above) is not null;
            return hasOnlySides ? $"from below {Text(DerivativeBelow)}, from above {Text(DerivativeAbove)}" : "";
        }
    }

    internal object?[] Cells =>
        [
            Name,
            Value,
            KnownElasticity,
            slopes.Both?.Value,
            double.IsFinite(Error) ? Error : null,
            DerivativeBelow,
            DerivativeAbove,
        ];

    private bool IsWhole => parameter.Kind == ParameterKind.Whole;

    internal double? KnownElasticity => slopes.Both is null ? null : Elasticity;

    /// <summary>The name, the derivative and the elasticity, and both sides where they differ.</summary>
    public override string ToString() =>
        $"{Name}: derivative {DerivativeText}, elasticity {ElasticityText}{(Sides == "" ? "" : $" ({Sides})")}";

    internal double ElasticityOf(double derivative) => derivative == 0 || Value == 0 ? 0 : derivative / figure * Value;

    private static string Text(double? number) => number?.ToString("g6", CultureInfo.InvariantCulture) ?? "undefined";

    /// <summary>Where the figure is smooth, a side has the derivative itself, which is known to more digits.</summary>
    private double? Side(Slope? side) => side is null || IsWhole ? side?.Value : (slopes.Both ?? side).Value.Value;

    private SolverException NoDerivative() =>
        new(
            IsKink
                ? $"The figure has a kink at {parameter.Describe(Value)}, with the derivative {Sides}. "
                    + "Read DerivativeBelow and DerivativeAbove."
                : $"The derivative for '{Name}' was not found: the figure is not smooth in it, or the model accepts no value nearby. "
                    + "If the figure is close to 1, ask for its complement, such as Unavailability."
        );
}
