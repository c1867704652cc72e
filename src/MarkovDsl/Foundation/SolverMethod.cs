using MarkovDsl.Solvers.Stationary.Iteration;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl;

/// <summary>A numerical method. Forcing one affects only the questions that it can answer.</summary>
public enum SolverMethod
{
    /// <summary>Chosen from the chain's size and stiffness and from the horizon.</summary>
    Automatic,

    /// <summary>Over time: a Poisson-weighted sum of sparse steps. In discrete time, the steps themselves.</summary>
    Uniformization,

    /// <summary>Over time: the transition matrix of a short step, squared up to the horizon.</summary>
    Squaring,

    /// <summary>Over continuous time: the adaptive explicit Runge-Kutta-Fehlberg 4(5) method.</summary>
    RungeKuttaFehlberg,

    /// <summary>Over time: a sum of exponentials from the eigenvalues, where that form exists.</summary>
    Spectral,

    /// <summary>Long run and passages: states are eliminated one by one, without subtraction.</summary>
    Elimination,

    /// <summary>Long run and passages: accelerated Gauss-Seidel sweeps, for chains too large to eliminate.</summary>
    Iteration,

    /// <summary>Over continuous time: implicit steps of order 8, for stiff chains too large to square.</summary>
    Implicit,

    /// <summary>
    /// Rates that vary with time: implicit Radau steps, whose error is found by Richardson's extrapolation from a whole
    /// step and its halves. It cannot be forced.
    /// </summary>
    Extrapolation,

    /// <summary>Semi-Markov processes over time: the renewal equations. It cannot be forced.</summary>
    Renewal,

    /// <summary>Over time: projection on a few implicit steps, for stiff chains too large to square or eliminate.</summary>
    Krylov,
}
