namespace MarkovDsl;

/// <summary>How a figure responds to one parameter. Immutable.</summary>
public sealed class Effect
{
    private readonly double? derivative;
    private readonly double figure;

    internal Effect(string name, double value, double figure, double? derivative, double error) =>
        (Name, Value, this.figure, this.derivative, Error) = (name, value, figure, derivative, error);

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The parameter's value; a <see cref="TimeSpan"/> in the model's unit.</summary>
    public double Value { get; }

    /// <summary>
    /// The change in the figure per unit of the parameter. For an integer below 64, it is the mean change from the
    /// integer below to the one above. At the edge of the parameter's range it is taken from inside.
    /// </summary>
    /// <exception cref="SolverException">The figure is not smooth in this parameter, or no other value of it is valid.</exception>
    public double Derivative =>
        derivative
        ?? throw new SolverException(
            $"The derivative for '{Name}' was not found: the figure is not smooth in it, or the model accepts no value nearby. "
                + "If the figure is close to 1, ask for its complement, such as Unavailability."
        );

    /// <summary>The percentage change in the figure for one percent of the parameter; 0 if the parameter is 0.</summary>
    /// <exception cref="SolverException">There is no derivative.</exception>
    public double Elasticity => Derivative == 0 || Value == 0 ? 0 : Derivative / figure * Value;

    /// <summary>An estimate of the absolute error of <see cref="Derivative"/>.</summary>
    public double Error { get; }

    internal double Rank => derivative is null ? -1 : Math.Abs(Elasticity);

    /// <summary>The name, the derivative and the elasticity.</summary>
    public override string ToString() =>
        $"{Name}: derivative {Text(() => Derivative)}, elasticity {Text(() => Elasticity)}";

    internal string Text(Func<double> figure) =>
        derivative is null ? "undefined" : figure().ToString("g6", System.Globalization.CultureInfo.InvariantCulture);
}
