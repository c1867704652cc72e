using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>A way to bring a vector nearer to the stationary distribution, up to its scale. One thread at a time.</summary>
internal abstract class Relaxation(int size)
{
    public PaddedVector Vector { get; } = new(size);

    /// <summary>The sweeps so far.</summary>
    public long Sweeps { get; protected set; }

    /// <summary>The work so far, in sweeps over all states.</summary>
    public double Work { get; protected set; }

    /// <summary>Does a few sweeps' worth of work.</summary>
    /// <param name="leastFigure">What is far smaller than this may be neglected.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public abstract void Round(double leastFigure, CancellationToken cancellationToken);

    /// <summary>Says that the vector has been changed from outside, so that this is a good time to change the method too.</summary>
    public abstract void Restart();
}
