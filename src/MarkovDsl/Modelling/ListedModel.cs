using MarkovDsl.Core;

namespace MarkovDsl.Modelling;

/// <summary>A model whose states are all known, with its start and labels checked and its constant transitions listed.</summary>
/// <param name="Space">The states.</param>
/// <param name="Start">The probability of starting in each.</param>
/// <param name="Labels">Down marks and rewards.</param>
/// <param name="Info">The name, unit and parameters.</param>
/// <param name="Transitions">The ends and names of the constant transitions, those of rules included.</param>
/// <param name="Rates">Their rates or probabilities, not yet checked.</param>
internal sealed record ListedModel<TState>(
    StateSpace<TState> Space,
    double[] Start,
    StateLabels Labels,
    ModelInfo Info,
    TransitionList Transitions,
    double[] Rates
)
    where TState : notnull
{
    private readonly Func<int, string> nameOf = Space.NameOf;

    public ChainParts<TState> Fill(bool isDiscrete) => Fill(Rates, isDiscrete, Labels, Info);

    public ChainParts<TState> Fill(ReadOnlySpan<double> rates, bool isDiscrete, StateLabels labels, ModelInfo info)
    {
        var table = Transitions.Fill(rates, nameOf, isDiscrete);
        return new(Space, new(table, isDiscrete ? DiscreteRows.Stay(table, nameOf) : null, Start, labels, info));
    }
}
