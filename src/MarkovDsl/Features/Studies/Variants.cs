using MarkovDsl.Features.Parameters;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Studies;

/// <summary>Numbered variants of a model, such as the points of a sweep or the draws of an uncertainty analysis.</summary>
/// <param name="Count">How many there are: at least one.</param>
/// <param name="At">Makes one.</param>
/// <param name="Describe">Names one in a message, as the start of a sentence: "Draw 7 (Mtbf = -3)".</param>
internal sealed record Variants<TModel, TChain>(int Count, Func<int, TModel> At, Func<int, string> Describe)
{
    /// <summary>A chain of more states uses every core by itself, and several at once might not fit in the memory.</summary>
    private const int LargeChain = 50_000;

    /// <summary>Whether a figure may be infinite, as it may not where a mean is taken.</summary>
    public bool MayBeInfinite { get; init; }

    public static void RequireRoom(double count, int numbersEach, string what)
    {
        double bytes = 8 * count * numbersEach;
        if (count * numbersEach > Array.MaxLength || !MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded($"Keeping {count:N0} {what}", bytes, "Ask for fewer.");
        }
    }

    /// <summary>Each figure for each variant. The first variant that fails stops the work, and is named.</summary>
    public double[][] Evaluate(string stage, SolveContext context, params Func<TChain, double>[] figures)
    {
        var values = Array.ConvertAll(figures, _ => new double[Count]);
        var known = new KnownStates();
        var quiet = context.With(context.Options with { Progress = null });

        // The first runs alone, so that the states that the others reuse are the same on every run.
        context.Report(stage, 0, 0);
        Fill(0);
        OrderedWork.Run(1, Count, Fill, known.Count > LargeChain ? 1 : context.Threads, stage, context);
        context.Report(stage, Count, 1);
        return values;

        void Fill(int index)
        {
            try
            {
                var chain = ModelFamily<TModel, TChain>.Build(At(index), known, quiet);
                for (int i = 0; i < figures.Length; i++)
                {
                    values[i][index] = Checked(figures[i](chain), MayBeInfinite);
                }
            }
            catch (Exception error) when (IsFault(error))
            {
                throw Failed(Describe(index), error);
            }
        }
    }

    public static double Checked(double figure, bool mayBeInfinite) =>
        double.IsFinite(figure) || (mayBeInfinite && double.IsInfinity(figure))
            ? figure
            : throw new ModelException($"The figure is {TextTable.Number(figure)}.");

    public static bool IsFault(Exception error) => error is not (OperationCanceledException or OutOfMemoryException);

    /// <summary>A variant's fault, with its name before the cause.</summary>
    public static MarkovException Failed(string variant, Exception error) =>
        error is SolverException refusal
            ? new SolverException($"{variant} could not be solved. {error.Message}", refusal.Reached)
            : new ModelException($"{variant} stops the study. {error.Message}", error);
}
