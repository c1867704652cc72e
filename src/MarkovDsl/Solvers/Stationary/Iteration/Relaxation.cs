using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>A way to bring a vector nearer to the stationary distribution, up to its scale. One caller at a time.</summary>
internal abstract class Relaxation(Tiles tiles, PaddedVector vector, ExitTable exits)
{
    public Tiles Tiles => tiles;

    public PaddedVector Vector => vector;

    public ExitTable Exits => exits;

    /// <summary>The sweeps so far.</summary>
    public long Sweeps { get; protected set; }

    /// <summary>The work so far, in sweeps over all states.</summary>
    public double Work { get; protected set; }

    /// <summary>
    /// True if a round can move mass to or from anywhere. A part of the chain that looks empty may then be far too
    /// empty, so each state must be right relatively. Otherwise a part that is hard to leave keeps what it began with.
    /// </summary>
    public abstract bool IsGlobal { get; }

    /// <summary>Set once the vector seems to stand still away from the answer, as it does if it swings with the rounds' own period.</summary>
    public bool MaySwing { get; set; }

    /// <summary>False for a tile that is known to be empty.</summary>
    public virtual bool MayHoldMass(int tile) => true;

    /// <summary>Whether the states that are too unlikely for a double could hide a part that is very hard to leave.</summary>
    public virtual bool MayHideMass(CancellationToken cancellationToken) => false;

    /// <summary>Does a few sweeps' worth of work.</summary>
    /// <param name="floor">A flow into a state that may be neglected.</param>
    /// <param name="changes">Is told every change to the vector.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public abstract void Round(double floor, ChangeRecord changes, CancellationToken cancellationToken);

    /// <summary>Begins a cycle of like rounds. The vector may have been changed from outside.</summary>
    /// <param name="isSlow">True if rounds have changed little from one to the next, so that longer ones are better.</param>
    /// <returns>True if the rounds to come are like those before.</returns>
    public abstract bool Restart(bool isSlow);
}
