using MarkovDsl.Core;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Studies;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;
using MarkovDsl.Studies;

namespace MarkovDsl.Features.Fitting;

/// <summary>The likelihood of histories under a model, as a function of the parameters that are fitted.</summary>
internal sealed class Likelihood<TModel, TChain, TState>
    where TChain : IChain<TState>
    where TState : notnull
{
    /// <summary>Fewer chains than this do not pay for starting threads.</summary>
    private const int LeastParallel = 256;

    private readonly ModelFamily<TModel, TChain> family;
    private readonly ParameterSelection selection;
    private readonly KnownStates known = new();

    /// <param name="family">The model.</param>
    /// <param name="fitted">The parameters to fit.</param>
    /// <param name="histories">The data.</param>
    /// <param name="start">Values of the parameters at which the model is valid.</param>
    /// <param name="context">Limits for building.</param>
    public Likelihood(
        ModelFamily<TModel, TChain> family,
        ModelParameter[] fitted,
        Histories histories,
        double[] start,
        SolveContext context
    )
    {
        var covariates = new Covariates(histories.Visits, family.Listing, fitted);
        this.family = family;
        selection = new([.. fitted, .. covariates.Parameters.Select(family.Changeable)]);
        if (covariates.Settings.Count == 0)
        {
            throw new ModelException(
                $"No row has a value for {string.Join(" and ", covariates.Parameters.Select(each => each.Name))}."
            );
        }

        var chain = Build(start, covariates.Settings[0], context);
        if (!GroupLikelihood.Serves(chain.Core))
        {
            throw new ModelException(
                "A model with holding times cannot be fitted to visits, since a state alone does not say what comes next. "
                    + "Write each holding time as a row of stages with rates."
            );
        }

        // The states that rules reach may depend on the covariates.
        var names = new StateNames<TState>();
        names.Add(chain.States);
        for (int i = 1; i < covariates.Settings.Count && chain.Space.IsExplored; i++)
        {
            if (histories.Visits.States.Texts.TrueForAll(names.Knows))
            {
                break;
            }

            names.Add(Build(start, covariates.Settings[i], context).States);
        }

        Data = new(histories, covariates, chain, names);
    }

    public Observations<TState> Data { get; }

    /// <exception cref="MarkovException">The model is not valid with these values.</exception>
    public Score Exact(double[] values, SolveContext context) => Sum(values, context, group => group.Exact(context));

    /// <inheritdoc cref="GroupLikelihood.Crude"/>
    public Score Crude(double[] values, SolveContext context) => Sum(values, context, group =>
        {
            Score score = default;
            score.Add(group.Crude(), 0);
            return score;
        });

    /// <summary>The chain for one setting of the covariates, and its number for each observed state, or -1.</summary>
    public (ProcessCore Core, int[] Indices) ChainFor(double[] values, int setting, SolveContext context)
    {
        var chain = Build(values, Data.Covariates.Settings[setting], context);
        if (chain is not MarkovChain<TState> constant)
        {
            var dynamics = chain.Dynamics.Including(Data.States, Data.States);
            return (dynamics.Core, Array.ConvertAll(Data.States, dynamics.Space.IndexOf));
        }

        int[] indices = Array.ConvertAll(Data.States, chain.Space.IndexOf);
        if (indices.Contains(-1) && chain.Space.IsExplored)
        {
            var wider = constant.Parts.Including(Data.States, "histories", context);
            return (wider.Core, Array.ConvertAll(Data.States, wider.Space.IndexOf));
        }

        return (chain.Core, indices);
    }

    private MarkovProcess<TState> Build(double[] values, double[] setting, SolveContext context)
    {
        double[] all = [.. values, .. setting];
        try
        {
            return ModelFamily<TModel, TChain>.Build(family.With(selection, all), known, context).Untyped;
        }
        catch (Exception error) when (Variants<TModel, TChain>.IsFault(error))
        {
            throw Variants<TModel, TChain>.Failed($"The model with {selection.Describe(all)}", error);
        }
    }

    /// <summary>The groups are added in their order, so that the number of threads changes no digit.</summary>
    private Score Sum(double[] values, SolveContext context, Func<GroupLikelihood, Score> scoreOf)
    {
        var groups = Data.Intervals.Groups;
        var scores = new Score[groups.Count];

        // Where the model reads the time, a setting has a group for each start. They share its chain.
        int settings = Data.Covariates.Settings.Count;
        var shared = groups.Count > settings ? new (ProcessCore Core, int[] Indices)[settings] : null;
        for (int setting = 0; setting < shared?.Length; setting++)
        {
            shared[setting] = ChainFor(values, setting, context);
        }

        OrderedWork.Run(0, groups.Count, Fill, groups.Count < LeastParallel ? 1 : context.Threads, "Fitting", context);
        Score total = default;
        foreach (var score in scores)
        {
            total.Add(score);
        }

        return total;

        void Fill(int group)
        {
            int setting = groups[group].Setting;
            var (core, indices) = shared?[setting] ?? ChainFor(values, setting, context);
            scores[group] = scoreOf(new(core, indices, Data.Intervals, group));
        }
    }
}
