using System.Numerics;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Results;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient.Spectral;

namespace MarkovDsl;

/// <summary>One term of a transition probability: Coefficient exp(Eigenvalue t), or Coefficient Eigenvalue^k in steps.</summary>
/// <param name="Coefficient">The term's value at time 0.</param>
/// <param name="Eigenvalue">The eigenvalue that it belongs to.</param>
public readonly record struct SpectralTerm(Complex Coefficient, Complex Eigenvalue)
{
    /// <summary>Both numbers, each written as a real number where it is one.</summary>
    public override string ToString() =>
        $"SpectralTerm {{ Coefficient = {TextTable.Number(Coefficient)}, Eigenvalue = {TextTable.Number(Eigenvalue)} }}";
}

/// <summary>The eigenvalues of a chain's generator or transition matrix. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class Spectrum<TState>
    where TState : notnull
{
    private const int MostRows = 20;

    private readonly StateSpace<TState> space;
    private readonly Lazy<SpectralForm?> form;
    private readonly double shift;

    internal Spectrum(StateSpace<TState> space, ChainCore core, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        (this.space, shift) = (space, core.IsDiscrete ? 1 : 0);
        var found = Solvers
            .Transient.Spectral.Eigenvalues.Of(core.Rates, context)
            .OrderBy(each => each.Value != 0)
            .ThenBy(each => Decay(each.Value))
            .ToList();
        Eigenvalues = new PrintedList<Complex>([.. found.Select(each => each.Value + shift)], values =>
            string.Join(", ", values.Select(TextTable.Number))
        );
        double error = found.Max(each => each.Error == 0 ? 0 : each.Error / each.Value.Magnitude);
        Accuracy = new(SolverMethod.Spectral, Math.Max(error, Rounding.Unit), isProven: false, found.Count);
        context.Require(Accuracy, leeway: 1e5);
        var (slowest, slowestError) = found.Find(each => each.Value != 0);
        if (slowest != 0)
        {
            RelaxationTime = Decay(slowest) > slowestError ? 1 / Decay(slowest) : double.PositiveInfinity;
        }

        form = new(() => FormIfAccurate(core, context.Tolerance));

        // In steps it is 1 - |1 + value|, written so that nothing cancels.
        double Decay(Complex value) =>
            core.IsDiscrete
                ? -((2 * value.Real) + (value.Magnitude * value.Magnitude)) / (1 + (1 + value).Magnitude)
                : -value.Real;
    }

    /// <summary>The eigenvalues, from the one that lasts longest to the one that fades first. The list prints them.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>
    /// The time scale of the slowest term that fades: 1 / -Re(eigenvalue), or 1 / (1 - |eigenvalue|) in steps. It is
    /// infinite for a periodic chain, and 0 if nothing moves.
    /// </summary>
    public double RelaxationTime { get; }

    /// <summary>The largest relative error of an eigenvalue; in steps, relative to its distance from 1.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>Whether P(t) is a sum of exponentials to 1e-8. Equal stages in a row, for one, have no such form.</summary>
    public bool HasExponentialForm => form.Value is not null;

    /// <summary>The terms whose sum is the probability of one state at a time, from another. The list prints the sum.</summary>
    /// <param name="from">The state at time 0.</param>
    /// <param name="to">The state at the later time.</param>
    /// <exception cref="SolverException">There is no such sum; see <see cref="HasExponentialForm"/>.</exception>
    public IReadOnlyList<SpectralTerm> Terms(TState from, TState to)
    {
        var (values, right, left) = form.Value?.System
            ?? throw new SolverException(
                "P(t) has no usable form as a sum of exponentials: the eigenvectors are not independent enough. Use TransitionMatrix(t)."
            );
        var (row, column) = (space.FindReached(from, nameof(from)), space.Find(to, nameof(to)));
        if (column < 0)
        {
            return new PrintedList<SpectralTerm>([], WriteSum);
        }

        var terms = values.Select((value, k) => new SpectralTerm(right[row, k] * left[k, column], value + shift));
        return new PrintedList<SpectralTerm>(
            [.. terms.OrderByDescending(term => shift == 0 ? term.Eigenvalue.Real : term.Eigenvalue.Magnitude)],
            WriteSum
        );
    }

    /// <summary>An aligned table of the slowest eigenvalues and the relaxation time.</summary>
    public override string ToString()
    {
        var table = new TextTable(nameof(Eigenvalues));
        foreach (var value in Eigenvalues.Take(MostRows))
        {
            table.Add(TextTable.Number(value));
        }

        if (Eigenvalues.Count > MostRows)
        {
            table.Add(FormattableString.Invariant($"... and {Eigenvalues.Count - MostRows:N0} more"));
        }

        return table.Section(nameof(RelaxationTime), TextTable.Number(RelaxationTime)).ToString();
    }

    /// <summary>Such as "0.8 + 0.2 exp(-5 t)", or "0.8 + 0.2 (0.5)^k" in steps.</summary>
    private string WriteSum(SpectralTerm[] terms)
    {
        var written =
            from term in terms
            where term.Coefficient != 0
            select Factor(term.Coefficient)
                + (
                    term.Eigenvalue == shift ? ""
                    : shift == 0 ? $" exp({Factor(term.Eigenvalue)} t)"
                    : $" ({TextTable.Number(term.Eigenvalue)})^k"
                );
        return string.Join(" + ", written.DefaultIfEmpty("0")).Replace("+ -", "- ", StringComparison.Ordinal);

        static string Factor(Complex value) =>
            TextTable.Number(value) is var text && text.EndsWith('i') ? $"({text})" : text;
    }

    /// <summary>The sum of exponentials, if it is accurate at the relaxation time or, for a periodic chain, after a step.</summary>
    private SpectralForm? FormIfAccurate(ChainCore core, double tolerance)
    {
        var whole = new SpectralForm(core.Rates);
        double time = double.IsFinite(RelaxationTime) ? Math.Min(RelaxationTime, 1e300) : 1;
        return whole.ErrorAt(time, core.IsDiscrete) <= 100 * tolerance ? whole : null;
    }
}
