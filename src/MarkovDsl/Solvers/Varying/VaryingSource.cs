namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// The rates, or probabilities, of a chain as functions of time, one state's row at a time. A solver asks only about
/// states that mass can have reached, and from one thread. The source may number new states as its rows name them.
/// </summary>
internal abstract class VaryingSource
{
    /// <summary>The number of states known so far. Reading a row may raise it.</summary>
    public abstract int StateCount { get; }

    /// <summary>The times, ascending, at which a rate is known to jump or bend.</summary>
    public virtual double[] Breakpoints => [];

    public abstract string NameOf(int state);

    /// <summary>False if a state's row is the same at all times, so that one reading is enough.</summary>
    public virtual bool Varies(int state) => true;

    /// <summary>
    /// Adds a state's transitions and rewards at a time to an empty row. Which there are may depend on the time. A
    /// rate in continuous time may be infinite.
    /// </summary>
    /// <exception cref="ModelException">
    /// The row is not valid then. Solvers look ahead, so they pass the fault on only if mass is there at that time.
    /// </exception>
    public abstract void Read(int state, double time, VaryingRow row);

    /// <summary>
    /// Adds the rewards that a state earns by being occupied. They are read only for totals. In steps they have the
    /// weight of the state, where all that <see cref="Read"/> adds has the weight of the move.
    /// </summary>
    public virtual void ReadRewards(int state, double time, VaryingRow row) { }
}
