using System.Globalization;

namespace MarkovDsl;

/// <summary>How an answer was computed, and how wrong it can be.</summary>
public sealed record Accuracy
{
    internal Accuracy(SolverMethod method, double error, bool isProven, long iterations)
    {
        Method = method;
        Error = error;
        IsProven = isProven;
        Iterations = iterations;
    }

    /// <summary>The method that gave the answer.</summary>
    public SolverMethod Method { get; }

    /// <summary>
    /// The error in the 1-norm, relative to the sum of the values: for a distribution, the summed error of all its
    /// probabilities.
    /// </summary>
    public double Error { get; }

    /// <summary>True if <see cref="Error"/> is a proven bound, false if it is an estimate.</summary>
    public bool IsProven { get; }

    /// <summary>The steps, squarings, sweeps or eliminations that the method took.</summary>
    public long Iterations { get; }

    /// <summary>The method and the error in words.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Method}, error {(IsProven ? "at most" : "about")} {Error:0.0e+0}, {Iterations:N0} iterations"
        );

    /// <summary>The accuracy of a result that is computed from this one and then from <paramref name="next"/>.</summary>
    internal Accuracy Then(Accuracy next) =>
        new(
            next.Error > Error ? next.Method : Method,
            Error + next.Error,
            IsProven && next.IsProven,
            Iterations + next.Iterations
        );
}
