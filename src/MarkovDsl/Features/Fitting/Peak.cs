using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Features.Fitting;

/// <summary>Why the highest point that was found is no estimate.</summary>
internal enum FitFault
{
    None,

    /// <summary>The likelihood is as high or higher all the way down in a parameter.</summary>
    RunsDown,

    /// <summary>It is as high or higher all the way up.</summary>
    RunsUp,

    /// <summary>It is flat in a parameter.</summary>
    Flat,

    /// <summary>It is flat in a combination of parameters.</summary>
    Ridge,

    /// <summary>The point is at the edge of what the model accepts.</summary>
    Edge,

    /// <summary>It has a corner or a step there, so its curvature gives no interval.</summary>
    Kink,

    Unconverged,
}

/// <summary>The highest point that a search found.</summary>
/// <param name="Point">Its coordinates.</param>
/// <param name="Height">The log-likelihood there.</param>
/// <param name="Fault">What is wrong with it, if anything.</param>
/// <param name="Culprits">The coordinates at fault.</param>
internal sealed record Peak(Vector<double> Point, double Height, FitFault Fault, int[] Culprits)
{
    /// <summary>The inverse of the observed information, if there is no fault.</summary>
    public Matrix<double>? Covariance { get; init; }
}
