using System.Runtime.ExceptionServices;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Unbounded;

/// <summary>
/// One question, answered on ever larger parts of an unbounded model. This is the finite state projection of Munsky and
/// Khammash: the mass that leaves the known part is kept on its edge, so every probability inside is a lower bound, and
/// all of them together fall short by exactly that mass. Each stage has twice the states of the one before, and is
/// made when a figure first needs it. Thread-safe.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="context">The question's options.</param>
/// <param name="solve">Answers the question on one part.</param>
internal sealed class Refinement<TState>(
    UnboundedModel<TState> model,
    SolveContext context,
    Func<Cut<TState>, SolveContext, Stage<TState>> solve
)
    where TState : notnull
{
    private const int FirstSize = 32;

    /// <summary>What the stages so far and a solver need, roughly, for each state and for each transition.</summary>
    private const double BytesPerState = 400,
        BytesPerTransition = 100;

    private readonly Truncation<TState> truncation = new(model);
    private readonly List<Stage<TState>> stages = [];
    private readonly List<(double Field, double Rate)> reach = [];
    private readonly Lock gate = new();
    private ExceptionDispatchInfo? fault;

    public SolveContext Context => context;

    /// <summary>A result leaves out so small a share, which gives room for the user's own functions of the state.</summary>
    public double NegligibleShare => 1e-6 * context.Tolerance;

    private int MaxStates =>
        ReferenceEquals(context.Options, SolverOptions.Default) ? model.MaxStates : context.Options.MaxStates;

    public Stage<TState> this[int index] => StageFor(index, "The answer");

    /// <summary>
    /// Whether a sum over the states is right relatively, if the mass outside weighs no more than the most known.
    /// A sum of 0 may only mean that its states have not been found, so next to nothing may be outside then.
    /// </summary>
    /// <param name="stage">The stage.</param>
    /// <param name="sum">The sum of the magnitudes of its terms.</param>
    /// <param name="outside">The share outside.</param>
    /// <param name="worth">What the sum would be if all the mass were where the weight is largest.</param>
    public bool Covers(Stage<TState> stage, double sum, double outside, double worth) =>
        sum > 0
            ? outside * worth <= 1e-3 * context.Tolerance * sum
            : outside < Rounding.Negligible || (stage.Size >= 1 << 15 && outside < 1e-40);

    /// <summary>The number of the first stage, from a given one on, that has no edge or passes a test.</summary>
    /// <param name="first">The stage to begin with.</param>
    /// <param name="what">The figure that is sought, for a refusal.</param>
    /// <param name="isEnough">The test.</param>
    /// <exception cref="SolverException">The model explodes, or no part that can be held is enough.</exception>
    public int FirstWhere(int first, string what, Func<Stage<TState>, bool> isEnough)
    {
        for (int index = first; ; index++)
        {
            var stage = StageFor(index, what);
            if (stage.Cut.Edge.Length == 0 || isEnough(stage))
            {
                return index;
            }
        }
    }

    public StateSpace<TState> First(int count)
    {
        lock (gate)
        {
            return truncation.States.First(count);
        }
    }

    public SolverException Refusal(string reason, string advice)
    {
        lock (gate)
        {
            return new($"{reason} {truncation.States.DescribeGrowth()} {advice}");
        }
    }

    /// <summary>The largest total rate from one state to the edge.</summary>
    private static double OutwardRate(Cut<TState> cut)
    {
        var isEdge = new double[cut.Space.Count];
        Array.ForEach(cut.Edge, state => isEdge[state] = 1);
        return cut.Core.Rates.Apply(isEdge).Max();
    }

    private Stage<TState> StageFor(int index, string what)
    {
        lock (gate)
        {
            while (stages.Count <= index)
            {
                AddStage(what);
            }

            return stages[index];
        }
    }

    private void AddStage(string what)
    {
        var last = stages.LastOrDefault();
        if (last is not null)
        {
            RequireHope(last, what);
        }

        // A stage that failed has left the exploration halfway, so it fails again and is not tried again.
        fault?.Throw();
        try
        {
            Extend(last, what);
        }
        catch (Exception error)
        {
            fault = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    private void Extend(Stage<TState>? last, string what)
    {
        context.Report("Finding states", truncation.States.Count);
        int size = (int)Math.Min(MaxStates, Math.Max(FirstSize, 2L * (last?.Size ?? 0)));
        truncation.GrowTo(size, last?.Escaped, context.CancellationToken);
        var cut = truncation.Cut();
        double field = truncation
            .States.GrowingFields()
            .Select(range => Math.Max(Math.Abs((double)range.Least), Math.Abs((double)range.Most)))
            .FirstOrDefault();
        try
        {
            var inner = context.With(context.Options with { Tolerance = 0.99 * context.Tolerance });
            stages.Add(solve(cut, inner));
            reach.Add((field, OutwardRate(cut)));
        }
        catch (SolverException failure)
        {
            throw Refusal(
                FormattableString.Invariant(
                    $"{what} needs more than {last?.Size ?? 0:N0} states of this unbounded model."
                ),
                failure.Message
            );
        }
    }

    private void RequireHope(Stage<TState> last, string what)
    {
        bool isStalled = stages.Count > 2 && last.Outside > 0.1 * stages[^3].Outside;
        string outside = FormattableString.Invariant(
            $"a share of {last.Outside:0.0e+0} lies outside the first {last.Size:N0} states"
        );
        if (isStalled && last.HasHorizon && !model.IsDiscrete && Explodes(last.Size))
        {
            throw Refusal(
                $"The model explodes: its rates grow so fast that it makes endless moves in a finite time, and {outside}.",
                "Give a rule the rate 0 at a bound."
            );
        }

        double bytes = 2 * ((last.Size * BytesPerState) + (last.Cut.Core.Rates.EntryCount * BytesPerTransition));
        bool isAtLimit = last.Size >= Math.Min(MaxStates, 1 << 22) || !MemoryBudget.Fits(bytes);
        if (isAtLimit || (isStalled && last.Size >= last.Patience))
        {
            throw Refusal(
                $"{what} cannot be bounded: {outside}, and could change it.",
                last.HasHorizon
                    ? "Ask about a shorter time, give a rule the rate 0 at a bound, or use Simulator."
                    : "The mean may be infinite. Ask for Within(t), or end the passage far out with 'avoiding'."
            );
        }
    }

    /// <summary>
    /// A field that rises at the rate x^p passes every bound in a finite time if p is over 1, since the mean times of its
    /// steps then have a finite sum. The nearer p is to 1, the more states must bear that out.
    /// </summary>
    private bool Explodes(int size)
    {
        var (earlier, now) = (reach[^3], reach[^1]);
        if (!(earlier.Field > 0 && now.Field > 1.2 * earlier.Field && earlier.Rate > 0))
        {
            return false;
        }

        double power = Math.Log(now.Rate / earlier.Rate) / Math.Log(now.Field / earlier.Field);
        return (power > 4 && size >= 256) || (power > 1.1 && size >= 2048);
    }
}
