using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Missions;

/// <summary>The probability that a mission carries from phase to phase. Its array is never changed.</summary>
/// <param name="Values">The mass in each state.</param>
/// <param name="Failed">The mass that was taken out on being down, where the question stops at failure.</param>
/// <param name="Accuracy">The error of all the solving that led here.</param>
internal readonly record struct MissionMass(double[] Values, double Failed, Accuracy Accuracy)
{
    public static readonly Accuracy Exact = new(SolverMethod.Squaring, Rounding.Unit, isProven: true, 0);

    public double Total => Sum.Of(Values);

    /// <summary>If not null, the figures of the mass that phases end with are added to this, to watch them settle.</summary>
    public List<double>? Watched { get; init; }

    public static MissionMass Of(double[] values) => new(values, 0, Exact);
}
