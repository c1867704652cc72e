using MarkovDsl.Core;

namespace MarkovDsl.Features.Missions;

/// <summary>A phase or a jump, laid over all the states of its mission.</summary>
/// <param name="Core">The chain, on its own states. A jump's is discrete and constant.</param>
/// <param name="Places">For each of its states, the place among the mission's.</param>
/// <param name="Duration">Its length, or null for a jump.</param>
/// <param name="Labels">The down mark and the rewards of each of the mission's states during it.</param>
internal sealed record Stage(ProcessCore Core, int[] Places, double? Duration, StateLabels Labels)
{
    /// <summary>A stage whose chain has all the states of the mission, in their order.</summary>
    public static Stage Whole(ProcessCore core, double? duration) =>
        new(core, [.. Enumerable.Range(0, core.Size)], duration, core.Labels);

    public bool IsDown(int place) => Labels.Down?[place] == true;

    public Stage WithoutRepair() => this with { Core = Core.Keeping((from, _) => !IsDown(Places[from])) };

    /// <summary>For each place of a mission of so many, the chain's state there, or -1.</summary>
    public int[] StatesAt(int size)
    {
        var stateAt = new int[size];
        Array.Fill(stateAt, -1);
        for (int state = 0; state < Places.Length; state++)
        {
            stateAt[Places[state]] = state;
        }

        return stateAt;
    }

    /// <summary>The values of the chain's own states.</summary>
    public double[] Own(double[] values) => Array.ConvertAll(Places, place => values[place]);

    /// <summary>A copy of the values in which those of the chain's own states are replaced, times a factor.</summary>
    public double[] WithOwn(double[] values, double[] own, double factor = 1)
    {
        double[] merged = [.. values];
        for (int state = 0; state < Places.Length; state++)
        {
            merged[Places[state]] = own[state] * factor;
        }

        return merged;
    }

    /// <summary>The values after a jump.</summary>
    public double[] Jump(double[] values) => WithOwn(values, Core.AsConstant!.Step(Own(values), 1));

    /// <summary>The values of the up states, with 0 for the others.</summary>
    public double[] UpPart(double[] values) => [.. values.Select((value, place) => IsDown(place) ? 0 : value)];

    /// <summary>The sums that results report, and that must therefore keep their digits however small they are.</summary>
    public double[] WeightedSums(double[] values) =>
        [DownSum(values), .. Labels.Rewards.Select(reward => Kernels.Sum.OfProducts(values, reward.Select(Math.Abs)))];

    public double DownSum(double[] values) =>
        Labels.Down is null ? 0 : Kernels.Sum.OfProducts(values, Labels.DownWeights);
}
