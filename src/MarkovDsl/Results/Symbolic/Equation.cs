using MarkovDsl.Results.Symbolic;

namespace MarkovDsl;

/// <summary>One equation of a chain, in the names of its states and transitions. Immutable.</summary>
public sealed class Equation
{
    private readonly Markup left;
    private readonly Markup right;

    internal Equation(Markup left, Markup right) => (this.left, this.right) = (left, right);

    /// <summary>The equation as a row of LaTeX's <c>aligned</c>.</summary>
    internal string AlignedLatex => $"{left.Latex} &= {right.Latex}";

    /// <summary>The equation in plain text.</summary>
    public override string ToString() => $"{left.Text} = {right.Text}";

    /// <summary>The equation for LaTeX's math mode, with the amsmath package.</summary>
    public string ToLatex() => $"{left.Latex} = {right.Latex}";
}
