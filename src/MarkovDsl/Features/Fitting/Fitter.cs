using MarkovDsl.Features.Parameters;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers;
using MarkovDsl.Studies;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Features.Fitting;

/// <summary>One fit: chooses each parameter's scale and the starts, searches, and puts a failure into words.</summary>
internal sealed class Fitter<TModel, TChain, TState>
    where TChain : IChain<TState>
    where TState : notnull
{
    /// <summary>Where a parameter starts that is 0 in the model and cannot be negative.</summary>
    private const double StartForZero = 0.01;

    /// <summary>A full search for pulses reads a rate 50,000 times in each interval. A climb starts with about 50.</summary>
    private const double CoarsestSurvey = 1024;

    private readonly ModelFamily<TModel, TChain> family;
    private readonly Coordinate[] coordinates;
    private readonly Likelihood<TModel, TChain, TState> likelihood;
    private readonly SolveContext context;
    private SolveContext quiet;
    private int evaluations;

    public Fitter(
        ModelFamily<TModel, TChain> family,
        ModelParameter[] parameters,
        Histories histories,
        SolveContext context
    )
    {
        (this.family, this.context) = (family, context);
        quiet = context.With(context.Options with { Progress = null });
        coordinates = Array.ConvertAll(parameters, parameter => new Coordinate(
            parameter,
            parameter.Value >= 0,
            parameter.Value == 0 ? StartForZero : parameter.Value
        ));
        likelihood = new(family, parameters, histories, StartValues, quiet);
        if (likelihood.Data.IntervalCount == 0)
        {
            throw new ModelException("No subject is seen at two times, so there is nothing to fit.");
        }
    }

    private double[] StartValues => Array.ConvertAll(coordinates, coordinate => coordinate.StartValue);

    public FittedModel<TModel, TChain> Run()
    {
        if (likelihood.Data.HasVaryingRates)
        {
            quiet = WithSurvey(CoarsestSurvey);
            RefineSurvey(StartValues);
        }

        FreeZeros();
        while (true)
        {
            var surface = SurfaceOf(likelihood.Exact);
            var peak = Search(surface);
            double[] values = surface.ValuesAt(peak.Point);
            if (RefineSurvey(values))
            {
                continue;
            }

            if (peak.Fault == FitFault.None)
            {
                var shares = new ShareCurves<TState>(likelihood.Data, (setting, inner) =>
                    likelihood.ChainFor(values, setting, inner)
                );
                return new(family, coordinates, peak, shares, evaluations);
            }

            // A coefficient that was started above 0 may belong below it.
            int[] signed = Array.FindAll(peak.Culprits, i => coordinates[i].IsLogarithm && MayBeNegative(values, i));
            if (peak.Fault != FitFault.RunsDown || signed.Length == 0)
            {
                throw Refusal(peak, values);
            }

            Array.ForEach(signed, i => coordinates[i] = coordinates[i] with { IsLogarithm = false });
        }
    }

    /// <summary>
    /// Holds the likelihood against a finer search for pulses in varying rates, which has over a million readings in all
    /// unless it is the full one. True if they differ, and the finer search has been adopted.
    /// </summary>
    private bool RefineSurvey(double[] values)
    {
        double present = quiet.Options.SurveyThinning;
        if (present == 1)
        {
            return false;
        }

        var finer = WithSurvey(
            present == CoarsestSurvey ? Math.Clamp(likelihood.Data.Intervals.Groups.Count / 32, 1, 32) : 1
        );
        double coarse = TryEvaluate(likelihood.Exact, values);
        double fine = likelihood.Exact(values, finer).Value;
        if (coarse == fine || Math.Abs(coarse - fine) <= 1e-6 + (1e-9 * likelihood.Data.IntervalCount))
        {
            return false;
        }

        quiet = finer;
        return true;
    }

    private SolveContext WithSurvey(double thinning) => quiet.With(quiet.Options with { SurveyThinning = thinning });

    /// <summary>A parameter that is 0 in the model and may be negative is a coefficient: it starts at 0 on its own scale.</summary>
    private void FreeZeros()
    {
        double[] values = Array.ConvertAll(coordinates, coordinate => coordinate.Parameter.Value);
        values = double.IsFinite(TryEvaluate(likelihood.Crude, values)) ? values : StartValues;
        for (int i = 0; i < coordinates.Length; i++)
        {
            if (coordinates[i].Parameter.Value == 0 && MayBeNegative(values, i))
            {
                coordinates[i] = coordinates[i] with { IsLogarithm = false, StartValue = 0 };
            }
        }
    }

    private bool MayBeNegative(double[] values, int index)
    {
        double[] probe = [.. values];
        probe[index] = -1e-9 * Math.Abs(coordinates[index].StartValue);
        return double.IsFinite(TryEvaluate(likelihood.Crude, probe));
    }

    /// <summary>Searches from the better of the model's own values and crude estimates, and from the other if that fails.</summary>
    private Peak Search(Surface surface)
    {
        var crude = SurfaceOf(likelihood.Crude);
        var own = likelihood.Exact(StartValues, quiet);

        // A probability that starts at 1 makes staying impossible, which half of it does not.
        var halved = crude.Start.MapIndexed((i, x) => coordinates[i].IsLogarithm ? x - Math.Log(2) : x, Zeros.Include);
        var inside = own.ImpossibleRow is not null && double.IsFinite(crude.At(halved)) ? halved : crude.Start;
        var estimates = new Ascent(crude, inside).Climb().Point;
        var other = likelihood.Exact(surface.ValuesAt(estimates), quiet);
        if (own.ImpossibleRow is not null && other.ImpossibleRow is int row)
        {
            throw likelihood.Data.Impossible(row);
        }

        var (first, second) = other.Value > own.Value ? (estimates, surface.Start) : (surface.Start, estimates);
        var peak = new PeakSearch(surface).From(first);
        if (peak.Fault == FitFault.None || double.IsInfinity(Math.Min(own.Value, other.Value)))
        {
            return peak;
        }

        var rival = new PeakSearch(surface).From(second);
        return rival.Height > peak.Height + 1e-4 ? rival : peak;
    }

    private Surface SurfaceOf(Func<double[], SolveContext, Score> score) =>
        new([.. coordinates], values => TryEvaluate(score, values));

    private double TryEvaluate(Func<double[], SolveContext, Score> score, double[] values)
    {
        context.Report("Fitting", evaluations++);
        try
        {
            return score(values, quiet).Value;
        }
        catch (MarkovException)
        {
            return double.NegativeInfinity;
        }
    }

    private SolverException Refusal(Peak peak, double[] values)
    {
        string names = string.Join(" and ", peak.Culprits.Select(i => $"'{coordinates[i].Parameter.Name}'"));
        bool isToZero = peak.Culprits.All(i => coordinates[i].IsLogarithm);
        string cause = peak.Fault switch
        {
            FitFault.RunsDown or FitFault.RunsUp =>
                $"The estimate of {names} is on its boundary: the data are likeliest as it "
                    + (
                        peak.Fault == FitFault.RunsUp
                            ? "grows without end"
                            : $"falls {(isToZero ? "to 0" : "without end")}"
                    )
                    + ". Give it a value in the model, and leave it out of the fit.",
            FitFault.Flat =>
                $"The data cannot determine {names}: other values are just as likely. Leave it out of the fit.",
            FitFault.Ridge => $"The data cannot determine {names} apart: a change in one is made up for by the rest. "
                + "Fit fewer of them or, for a covariate, subtract its mean.",
            FitFault.Kink => $"The likelihood has a corner or a step in {names}, so no interval can be given. "
                + "Fit the model for several values of it, and compare their LogLikelihood.",
            FitFault.Edge =>
                $"The estimate of {names} is on its boundary, at the edge of the values that the model accepts.",
            _ => "The fit did not converge. Try other start values, or fewer parameters.",
        };
        string reached = string.Join(", ", coordinates.Select((each, i) => each.Parameter.Describe(values[i])));
        return new(
            $"{cause} The search stopped at {reached}, with a log-likelihood of {TextTable.Number(peak.Height)}."
        );
    }
}
