using MarkovDsl.Kernels;

namespace MarkovDsl.Core;

/// <summary>What a model says about each state, evaluated once when it is built.</summary>
/// <param name="Down">Which states are down; null if the model has no notion of that.</param>
/// <param name="RewardNames">The names of the rewards.</param>
/// <param name="Rewards">Each reward's value in each state.</param>
internal sealed record StateLabels(PaletteVector<bool>? Down, string[] RewardNames, PaletteVector<double>[] Rewards)
{
    /// <summary>
    /// In steps, for each reward, what each state earns by the part of its row that is not written and so stays put;
    /// or null for nothing. Empty if no reward is earned so.
    /// </summary>
    public double[]?[] StayRewards { get; init; } = [];

    /// <summary>For each reward, the part that changes with time, or null. Empty if there is none.</summary>
    public TimedReward?[] TimedRewards { get; init; } = [];

    public double[]? StayReward(int index) => index < StayRewards.Length ? StayRewards[index] : null;

    public TimedReward? TimedReward(int index) => index < TimedRewards.Length ? TimedRewards[index] : null;

    public PaletteVector<bool> RequireDown() => Down ?? throw NoDownStates();

    /// <summary>1 for each down state, else 0.</summary>
    public PaletteVector<double> DownWeights => RequireDown().Select(down => down ? 1.0 : 0);

    /// <summary>1 for each up state, else 0.</summary>
    public PaletteVector<double> UpWeights => RequireDown().Select(down => down ? 0 : 1.0);

    public static ModelException NoDownStates() =>
        new("The model has no down states, so it has no availability, reliability or failures. Mark some with Down.");
}
