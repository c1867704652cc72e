using System.Runtime.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// Numbers the states and the moves that one question meets. A move is told by its ends and its cause: a rule, a listed
/// transition, or staying put. Not thread-safe.
/// </summary>
internal sealed class MoveCatalogue<TState>
    where TState : notnull
{
    /// <summary>The cause of a step that stays put because nothing else was written for it.</summary>
    public const int Staying = -1;

    /// <summary>What a state and its moves take, roughly, here and in a solver.</summary>
    private const double BytesPerState = 600;

    private readonly TimedModel<TState> model;
    private readonly int mostStates;
    private readonly Dictionary<(int From, int To, int Cause), int> numbers = [];
    private readonly List<(int From, int To, int Cause)> moves = [];

    /// <summary>Each state's last row. A rule mostly gives the same targets again, which spares looking them up.</summary>
    private Entry[]?[] lastRows = new Entry[]?[16];

    public MoveCatalogue(TimedModel<TState> model, SolveContext context)
    {
        this.model = model;
        mostStates = ReferenceEquals(context.Options, SolverOptions.Default)
            ? model.MaxStates
            : context.Options.MaxStates;
        States = new(model.Rules.Codec);
        foreach (var state in model.Space ?? model.Start.Where(mass => mass.Probability > 0).Select(mass => mass.State))
        {
            States.Number(state);
        }

        Start = new double[States.Count];
        foreach (var (state, probability) in model.Start.Where(mass => mass.Probability > 0))
        {
            Start[States.Number(state)] += probability;
        }
    }

    public GrowingStates<TState> States { get; }

    public double[] Start { get; }

    /// <summary>If set, a move to a state that has not been met is passed over.</summary>
    public bool IsClosed { get; set; }

    public int MoveCount => moves.Count;

    public (int From, int To, int Cause) this[int move] => moves[move];

    /// <summary>A test of states by their numbers that is made only once for each.</summary>
    public static Func<int, bool> Remembering(Func<int, bool> test)
    {
        Dictionary<int, bool> known = [];
        return state => known.TryGetValue(state, out bool holds) ? holds : known[state] = test(state);
    }

    public ModelException NotSurveyed(int from, TState target, int cause) =>
        new(
            $"{Describe(from, target, cause)}, a move that was not met when the chain was listed as a whole. "
                + "Ask the chain itself, cap the field that grows, or name this time in WithBreakpoints."
        );

    /// <summary>The states that the first so many values of a vector belong to.</summary>
    public StateSpace<TState> First(int count) => model.Space ?? States.First(count);

    /// <summary>The cause of a listed transition. Those of rules are their own numbers.</summary>
    public int CauseOfListed(int transition) => model.FlowOfRule.Length + transition;

    public string? NameOf(int cause) => FlowOf(cause) is >= 0 and int flow ? model.FlowNames[flow] : null;

    /// <summary>The numbers of a move and of its target; -1 for both if the move has been taken out.</summary>
    /// <param name="from">The source.</param>
    /// <param name="place">Where in its row the move stands.</param>
    /// <param name="target">The target.</param>
    /// <param name="cause">The cause.</param>
    /// <param name="isLoop">Whether the target is the source.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Move, int To) Find(int from, int place, TState target, int cause, out bool isLoop)
    {
        if (from >= lastRows.Length || lastRows[from] is not { } row || place >= row.Length)
        {
            row = Widen(from, place);
        }

        ref var entry = ref row[place];
        if (!entry.IsSet || entry.Cause != cause || !EqualityComparer<TState>.Default.Equals(entry.Target, target))
        {
            entry = Look(from, target, cause);
        }

        isLoop = entry.IsLoop;
        return (entry.Move, entry.To);
    }

    /// <summary>The moves met so far, in the order of their numbers, with what each earns.</summary>
    public TransitionList Transitions(StateSpace<TState> space)
    {
        int[] from = [.. moves.Select(move => move.From)];
        int[] to = [.. moves.Select(move => move.To)];
        var earned = MoveRewards.ByTransition(space, model.Rewards, from, to);
        foreach (var (transition, reward, amount) in model.ListedRewards)
        {
            var listed = model.Listed[transition];
            if (
                reward < earned.Length
                && numbers.TryGetValue((listed.From, listed.To, CauseOfListed(transition)), out int move)
            )
            {
                (earned[reward] ??= new double[from.Length])[move] += amount;
            }
        }

        return new(space.Count, from, to, [.. moves.Select(move => FlowOf(move.Cause))], model.FlowNames)
        {
            Rewards = earned,
        };
    }

    /// <summary>Down marks, and the rewards that states earn whatever the time.</summary>
    public StateLabels Labels(StateSpace<TState> space) =>
        Labelling.InStates(space, model.IsDown, model.Rewards) with
        {
            TimedRewards = Labelling.Timed(space, model.Rewards, model.IsDiscrete),
        };

    private string Describe(int from, TState target, int cause) =>
        $"The rule '{NameOf(cause)}' leads from {StateSpace<TState>.Describe(States[from])} to {StateSpace<TState>.Describe(target)}";

    private int FlowOf(int cause)
    {
        if (cause == Staying)
        {
            return NamedMatrix.Unnamed;
        }

        int rules = model.FlowOfRule.Length;
        return cause < rules ? model.FlowOfRule[cause] : model.Listed[cause - rules].Flow;
    }

    private Entry[] Widen(int from, int place)
    {
        if (from >= lastRows.Length)
        {
            Array.Resize(ref lastRows, 2 * from);
        }

        Array.Resize(ref lastRows[from], Math.Max(6, 2 * place));
        return lastRows[from]!;
    }

    private Entry Look(int from, TState target, int cause)
    {
        var source = States[from];
        bool isLoop = EqualityComparer<TState>.Default.Equals(source, target);
        if (
            cause != Staying
            && (model.Keeps?.Invoke(source, target) == false || (IsClosed && !States.Contains(target)))
        )
        {
            return new(target, cause, -1, -1, isLoop);
        }

        int to = model.Space is null ? Meet(target) : model.Space.IndexOf(target);
        if (to < 0)
        {
            throw model.Space!.IsExplored
                ? NotSurveyed(from, target, cause)
                : new ModelException($"{Describe(from, target, cause)}, which is not a state of the model.");
        }

        if (numbers.TryAdd((from, to, cause), moves.Count))
        {
            moves.Add((from, to, cause));
        }

        return new(target, cause, numbers[(from, to, cause)], to, isLoop);
    }

    private int Meet(TState state)
    {
        int known = States.Count;
        int index = States.Number(state);
        bool isTooMany =
            index == known && (known >= mostStates || (known % 4096 == 0 && !MemoryBudget.Fits(known * BytesPerState)));
        return isTooMany
            ? throw new SolverException(
                FormattableString.Invariant(
                    $"Exploring the rules was stopped at {known:N0} states. {States.DescribeGrowth()} "
                )
                    + "Ask about a shorter time, give a rule the rate 0 at a bound, raise SolverOptions.MaxStates, or use Simulator."
            )
            : index;
    }

    private readonly record struct Entry(TState Target, int Cause, int Move, int To, bool IsLoop)
    {
        /// <summary>False for a place that no row has had yet.</summary>
        public bool IsSet { get; } = true;
    }
}
