using MarkovDsl.Core;
using MarkovDsl.Solvers.Algebra;
using MarkovDsl.Solvers.LongRun;

namespace MarkovDsl.Results.Symbolic;

/// <summary>
/// Works out a small chain's formulas as they are asked for. As with numbers, each comes from the stationary
/// distribution of an irreducible chain: a closed class, or the transient states with one more that restarts them.
/// </summary>
internal sealed class FormulaSolver
{
    private const int MostStates = 256;

    private readonly ChainCore core;
    private readonly CancellationToken cancellationToken;
    private readonly Lazy<ClosedClass[]> classes;

    public FormulaSolver(ChainCore core, Func<int, string> nameOf, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (core.Size > MostStates)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"Formulas are worked out for up to {MostStates} states, and the chain has {core.Size:N0}. "
                ) + "Use a smaller instance of the model, or ask for the numbers."
            );
        }

        (this.core, this.cancellationToken) = (core, cancellationToken);
        Notation = new(core, nameOf);
        classes = new(FindClasses);
    }

    public Notation Notation { get; }

    public bool HasDownStates => core.Labels.Down is not null;

    /// <summary>The long-run share of time in up states, or in down states.</summary>
    public ClosedForm ShareOf(bool down)
    {
        var isDown = core.Labels.RequireDown();
        return Share(state => isDown[state] == down);
    }

    /// <summary>The long-run share of time in the states that pass a test.</summary>
    public ClosedForm Share(Func<int, bool> counts)
    {
        var ring = new PolynomialRing(cancellationToken);
        var share = Fraction.Zero;
        foreach (var (states, weights, chance) in classes.Value)
        {
            var counted = Polynomial.Sum(weights.Where((_, place) => counts(states[place])));
            var within = new Fraction(counted, Polynomial.Sum(weights)).Cancelled(ring);
            share = share.Plus(chance.Times(within, ring), ring);
        }

        return new(share, Notation, ring);
    }

    public ClosedForm MeanTimeToFailure()
    {
        var ring = new PolynomialRing(cancellationToken);
        bool[] down = core.Labels.RequireDown().ToArray();
        var fate = new Absorption(core.StoppingIn(down).Rates, core.Start);
        if (Enumerable.Range(0, core.Size).Any(state => fate.Recurs(state) && !down[state]))
        {
            return new(null, Notation, ring);
        }

        var (times, denominator) = Transit(fate, ring);
        return new(new Fraction(Polynomial.Sum(times.Values), denominator).Cancelled(ring), Notation, ring);
    }

    private ClosedClass[] FindClasses()
    {
        var ring = new PolynomialRing(cancellationToken);
        var fate = new Absorption(core.Rates, core.Start);
        int[][] reached =
        [
            .. Enumerable
                .Range(0, core.Size)
                .Where(fate.Recurs)
                .GroupBy(core.Rates.Components.Of, (_, members) => members.ToArray()),
        ];
        if (reached is [var only])
        {
            return [new(only, Weights(only), Fraction.One)];
        }

        var (times, denominator) = Transit(fate, ring);
        return Array.ConvertAll(reached, states => new ClosedClass(states, Weights(states), ChanceOfEntering(states)));

        Polynomial[] Weights(int[] states) => StationaryPolynomials.Of(RatesAmong(states), ring);

        Fraction ChanceOfEntering(int[] states)
        {
            var atOnce = Polynomial.Sum(states.Select(state => Notation.Start[state]));
            var later = times.Select(time => (time.Value, RateInto(time.Key, states.Contains)));
            return new Fraction(ring.SumOfProducts(later.Append((atOnce, denominator))), denominator).Cancelled(ring);
        }
    }

    /// <summary>The time spent in each transient state, over a common denominator.</summary>
    private (Dictionary<int, Polynomial> Times, Polynomial Denominator) Transit(Absorption fate, PolynomialRing ring)
    {
        int[] states = [.. Enumerable.Range(0, core.Size).Where(state => fate.Transient[state])];
        int restart = states.Length;
        Dictionary<int, Polynomial>[] rates = [.. RatesAmong(states), []];
        foreach (var (place, state) in states.Index())
        {
            if (RateInto(state, target => !fate.Transient[target]) is { IsZero: false } leaving)
            {
                rates[place][restart] = leaving;
            }

            if (!Notation.Start[state].IsZero)
            {
                rates[restart][place] = Notation.Start[state];
            }
        }

        var weights = StationaryPolynomials.Of(rates, ring);
        return (states.Zip(weights).ToDictionary(), weights[restart]);
    }

    private Polynomial RateInto(int state, Func<int, bool> isTarget) =>
        Polynomial.Sum(Notation.Rates[state].Where(entry => isTarget(entry.Key)).Select(entry => entry.Value));

    /// <summary>The rates between different ones of some states, which are numbered by their places in the list.</summary>
    private Dictionary<int, Polynomial>[] RatesAmong(int[] states) =>
        Array.ConvertAll(states, state =>
            Notation
                .Rates[state]
                .Where(entry => entry.Key != state && states.Contains(entry.Key))
                .ToDictionary(entry => Array.IndexOf(states, entry.Key), entry => entry.Value)
        );

    /// <summary>A closed class with its stationary weights, and the chance that the chain ends in it.</summary>
    private sealed record ClosedClass(int[] States, Polynomial[] Weights, Fraction Chance);
}
