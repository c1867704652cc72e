using MarkovDsl.Kernels;

namespace MarkovDsl.Core;

/// <summary>A value for each state, with the measures that go with it.</summary>
internal readonly record struct Outcome(double[] Values, Measures Measures, Accuracy Accuracy)
{
    /// <summary>Totals as shares of a span.</summary>
    public Outcome Per(double span) =>
        new(Array.ConvertAll(Values, time => Math.Min(1, time / span)), new MeanMeasures(Measures, span), Accuracy);

    private sealed class MeanMeasures(Measures totals, double span) : Measures
    {
        public override string[] RewardNames => totals.RewardNames;

        public override string[] FlowNames => totals.FlowNames;

        public override bool HasDownStates => totals.HasDownStates;

        public override double Up => totals.Up / span;

        public override double Down => totals.Down / span;

        public override double Failures => totals.Failures / span;

        public override double Reward(int index) => totals.Reward(index) / span;

        public override double MoveReward(int index) => totals.MoveReward(index) / span;

        public override double Weigh(double[] values, PaletteVector<double> weights, string what) =>
            totals.Weigh(values, weights, what);

        public override double Flow(int index) => totals.Flow(index) / span;
    }
}
