using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// What some runs saw. Its columns are the rewards, then up, down and one more function of the state, then each state
/// if they are listed.
/// </summary>
internal sealed class Observations(int rewards, int states, int flows)
{
    /// <summary>The columns after the rewards.</summary>
    public const int Up = 0,
        Down = 1,
        Function = 2,
        FirstState = 3;

    /// <summary>Each column at the horizon.</summary>
    public Sample[] At { get; } = new Sample[rewards + FirstState + states];

    /// <summary>Each column's mean over the span.</summary>
    public Sample[] Mean { get; } = new Sample[rewards + FirstState + states];

    /// <summary>The firings of each named transition.</summary>
    public Sample[] Flows { get; } = new Sample[flows];

    /// <summary>Whether a run was ever down, and how often it went down.</summary>
    public Sample[] Failed { get; } = new Sample[2];

    /// <summary>For each reward, what it threw at the horizon itself, where a table of values may have ended.</summary>
    public ModelException?[] FaultsAt { get; } = new ModelException?[rewards];

    /// <summary>The model's mean rates between listed states, if they are known.</summary>
    public Lazy<RateMatrix?>? MeanRates { get; set; }

    public void Add(Observations other)
    {
        Add(At, other.At);
        Add(Mean, other.Mean);
        Add(Flows, other.Flows);
        Add(Failed, other.Failed);
        for (int reward = 0; reward < FaultsAt.Length; reward++)
        {
            FaultsAt[reward] ??= other.FaultsAt[reward];
        }
    }

    private static void Add(Sample[] own, Sample[] more)
    {
        for (int i = 0; i < own.Length; i++)
        {
            own[i].Add(more[i]);
        }
    }
}

/// <summary>Which of the observations a result gives.</summary>
internal enum Reading
{
    AtHorizon,
    Mean,
    Total,
}
