using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovDsl.Foundation;

namespace MarkovDsl.Solvers.Varying;

/// <summary>What came of fitting a row.</summary>
internal enum RowOutcome
{
    /// <summary>Every term has its curve.</summary>
    Fitted,

    /// <summary>The row is not valid on this panel, which matters only if mass is there.</summary>
    Faulty,

    /// <summary>The panel must be begun again, and will then be shorter.</summary>
    TooLong,

    /// <summary>Earlier panels may have missed a pulse, so all must be begun again from the origin.</summary>
    PulseMissed,
}

/// <summary>
/// Cuts time into panels on which the rates are smooth, and replaces each rate there by a polynomial. The solver and the
/// simulator then work on those alone, and the user's functions are called a few times a panel, whatever the steps.
/// </summary>
internal sealed class RowFitter
{
    /// <summary>An infinite rate becomes one that would fire this many times in the panel.</summary>
    public const double Instant = 1e60;

    private readonly RowReader reader;
    private readonly CurveFit fit;
    private readonly NoiseFilter noise;
    private readonly EdgeFinder edgeFinder;
    private readonly List<FittedTerm> row = [];
    private readonly List<int> instant = [];
    private double[] samples = [];

    /// <param name="reader">Reads the rows.</param>
    /// <param name="origin">When the chain starts.</param>
    /// <param name="tolerance">The relative error allowed in a rate.</param>
    /// <param name="imperceptible">An error in a rate's integral that no answer would show.</param>
    public RowFitter(RowReader reader, double origin, double tolerance, double imperceptible = 1e-36)
    {
        this.reader = reader;
        fit = new(tolerance, imperceptible);
        noise = new(reader, tolerance);
        edgeFinder = new(reader, noise, new(tolerance, imperceptible));
        Survey = new(reader, origin);
        Ends = new(reader.Source.Breakpoints);
    }

    public RateSurvey Survey { get; }

    public PanelEnds Ends { get; }

    public CurveTable Curves { get; } = new();

    public double Start => fit.Start;

    public double End => fit.End;

    /// <summary>The terms of the row that was last fitted.</summary>
    public ReadOnlySpan<FittedTerm> Row => CollectionsMarshal.AsSpan(row);

    /// <summary>True if that row has an infinite rate, so that no mass stays in its state.</summary>
    public bool IsInstant => instant.Count > 0;

    /// <summary>Why that row was faulty.</summary>
    public ModelException? Fault { get; private set; }

    /// <summary>The largest relative error so far of a rate that fitted within the tolerance.</summary>
    public double Bias { get; private set; }

    /// <summary>If above 0, rates are merely averaged over this many readings, for a rough forecast.</summary>
    public int RoughReadings { get; set; }

    /// <summary>Begins a panel.</summary>
    /// <param name="start">Its start.</param>
    /// <param name="limit">The latest that it may end.</param>
    /// <param name="span">The length of the question.</param>
    public void Begin(double start, double limit, double span)
    {
        (noise.Span, Survey.Span) = (span, span);
        fit.Place(start, RoughReadings > 0 ? limit : Ends.After(start, limit));
        Curves.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowOutcome Fit(int state, MassHeld held)
    {
        row.Clear();
        instant.Clear();
        bool varies = reader.Source.Varies(state);
        if (varies && RoughReadings > 0)
        {
            return FitRoughly(state);
        }

        reader.Read(state, varies ? fit.Times : fit.Times.AsSpan(0, 1));
        if (reader.Fault is not null)
        {
            return varies ? Faulted(state) : Refused(reader.Fault);
        }

        var terms = reader.TermsOf(state);
        int length = varies ? CurveFit.Samples : 1;
        if (samples.Length < terms.Length * length)
        {
            samples = new double[2 * terms.Length * length];
        }

        for (int term = 0; term < terms.Length; term++)
        {
            reader.ValuesOf(term).CopyTo(samples.AsSpan(term * length));
        }

        bool isBridged = false;
        for (int term = 0; term < terms.Length; term++)
        {
            var values = samples.AsSpan(term * length, length);
            if (CurveFit.IsConstant(values))
            {
                row.Add(new(terms[term], values[0], CurveTable.Flat));
            }
            else if (FitTerm(state, term, values, held, ref isBridged) is { } cut)
            {
                return Shorten(state, cut);
            }
        }

        if (varies && !isBridged && Survey.Check(state, fit, Row, Curves) is { } surprise)
        {
            return Explain(state, surprise);
        }

        return MakeInstant(state);
    }

    /// <summary>Adds a term that is not constant to the row, or says where the panel must be cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cut? FitTerm(int state, int term, ReadOnlySpan<double> values, MassHeld held, ref bool isBridged)
    {
        var name = reader.TermsOf(state)[term];
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        if (double.IsInfinity(largest))
        {
            return WhereFinitenessChanges(state, term, values);
        }

        if (Curves.Find(values, largest) is { } known)
        {
            row.Add(new(name, largest, known));
            return null;
        }

        Curve? curve = fit.Fit(values) ? Smooth() : null;
        if (curve is null && noise.IsNoisy(state, term, fit, values, held))
        {
            curve = noise.Average(state, term, fit, held, Curves.Count);
        }

        if (curve is not null)
        {
            row.Add(new(name, largest, Curves.Add(curve, values, largest)));
            return null;
        }

        if (!EdgeFinder.IsShortest(fit, values, Survey.Span))
        {
            return edgeFinder.Locate(state, term, fit.Start, fit.End, held);
        }

        if (edgeFinder.Zoom(state, term, fit.Start, fit.End) is { } edge)
        {
            return new(edge, IsForScale: false);
        }

        var (mean, doubt, diverges) = SingularEnd.Of(reader, state, term, fit, values);
        row.Add(new(name, mean, Curves.Add(Curve.Flat with { Doubt = doubt })));
        if (diverges && name.Target != Term.Nowhere)
        {
            instant.Add(term);
        }

        isBridged = true;
        return null;
    }

    private Curve Smooth()
    {
        double error = fit.Unexplained / fit.Largest;
        Bias = Math.Max(Bias, Math.Min(error, 2 * fit.Tolerance));
        double[] series = [.. fit.Series];
        for (int k = 0; k < series.Length; k++)
        {
            series[k] /= fit.Largest;
        }

        // The misfit is measured at the ends, where it is about eight times its mean.
        double doubt = Math.Max(0, error - (2 * fit.Tolerance)) / 8;
        return new(series, 4 * fit.Allowed / fit.Largest) { Doubt = doubt };
    }

    private Cut WhereFinitenessChanges(int state, int term, ReadOnlySpan<double> values)
    {
        bool startsFinite = double.IsFinite(values[0]);
        int change = 1;
        while (double.IsFinite(values[change]) == startsFinite)
        {
            change++;
        }

        bool IsAsAtStart(double time) => double.IsFinite(reader.Probe(state, term, time)) == startsFinite;
        return new(EdgeFinder.FirstChange(fit.Times[change - 1], fit.Times[change], IsAsAtStart), IsForScale: false);
    }

    /// <summary>A row is faulty on all of a panel or on none of it, so a panel that has both is cut.</summary>
    private RowOutcome Faulted(int state)
    {
        bool startsFaulty = (reader.FaultyTimes & 1) == 1;
        int change = BitOperations.TrailingZeroCount(startsFaulty ? ~reader.FaultyTimes : reader.FaultyTimes);
        if (change >= CurveFit.Samples)
        {
            return Refused(reader.Fault!);
        }

        double time = EdgeFinder.FirstChange(fit.Times[change - 1], fit.Times[change], IsAsAtStart);
        return Shorten(state, new(time, IsForScale: false));

        bool IsAsAtStart(double at)
        {
            reader.Read(state, [at]);
            return reader.Fault is not null == startsFaulty;
        }
    }

    private RowOutcome Explain(int state, Surprise surprise)
    {
        if (Survey.Refine(state, surprise, fit.Start))
        {
            Ends.Clear();
            return RowOutcome.PulseMissed;
        }

        // If the way to the surprise is smooth, a cut there keeps it in sight of the panels on both sides.
        double? edge = edgeFinder.Zoom(state, surprise.Term, surprise.Before, surprise.Time);
        return Shorten(state, new(edge ?? surprise.Time, IsForScale: false));
    }

    private RowOutcome Shorten(int state, Cut cut)
    {
        Survey.Remind(state, cut.IsForScale ? 0 : cut.Time);
        Ends.Shorten(fit.Start, fit.End, cut);
        return RowOutcome.TooLong;
    }

    private RowOutcome Refused(ModelException fault)
    {
        row.Clear();
        instant.Clear();
        Fault = fault;
        return RowOutcome.Faulty;
    }

    private RowOutcome FitRoughly(int state)
    {
        Span<double> times = stackalloc double[8];
        for (int first = 0; first < RoughReadings; first += 8)
        {
            for (int i = 0; i < times.Length; i++)
            {
                double jitter = Scatter.Share((first + i + 1L) * (first + i + 1));
                times[i] = fit.Start + (fit.Length * (first + i + jitter) / RoughReadings);
            }

            reader.Read(state, times);
            if (reader.Fault is not null)
            {
                return Refused(reader.Fault);
            }

            var terms = reader.TermsOf(state);
            for (int term = 0; term < terms.Length; term++)
            {
                if (term == row.Count)
                {
                    row.Add(new(terms[term], 0, CurveTable.Flat));
                }

                double part = Kernels.Sum.Of(reader.ValuesOf(term)) / RoughReadings;
                row[term] = row[term] with { Factor = row[term].Factor + part };
            }
        }

        return MakeInstant(state);
    }

    /// <summary>Gives infinite rates their stand-in. Poles that compete share the mass in proportion to their strength.</summary>
    private RowOutcome MakeInstant(int state)
    {
        int infinite = -1;
        for (int term = 0; term < row.Count; term++)
        {
            if (!double.IsInfinity(row[term].Factor))
            {
                continue;
            }

            if (!row[term].Term.Leaves(state) || (infinite >= 0 && row[infinite].Term.Target != row[term].Term.Target))
            {
                return Refused(Ambiguous(state));
            }

            infinite = term;
        }

        if (infinite >= 0)
        {
            instant.Clear();
            instant.AddRange(Enumerable.Range(0, row.Count).Where(term => double.IsInfinity(row[term].Factor)));
            instant.ForEach(term => row[term] = row[term] with { Factor = 1 });
        }

        double strongest = instant.Count == 0 ? 0 : instant.Max(term => row[term].Factor);
        foreach (int term in instant)
        {
            double rate = Math.Min(Instant / fit.Length, Validation.LargestRate);
            row[term] = new(row[term].Term, rate * (row[term].Factor / strongest), CurveTable.Flat);
        }

        return RowOutcome.Fitted;
    }

    private ModelException Ambiguous(int state) =>
        new(
            $"At time {TextTable.Number(fit.Start)}, infinite rates out of state {reader.Source.NameOf(state)} compete, "
                + "or one leads nowhere else or earns a reward, so what happens then is not defined. "
                + "Make them large and finite, in the proportions that are meant."
        );
}
