using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl.Reports.Subjects;

/// <summary>A subject whose answers each come with their states.</summary>
internal abstract class StateSubject<TState>(Func<TState, object>? by, SolveContext context) : Subject(context)
    where TState : notnull
{
    private readonly Dictionary<StateSpace<TState>, Grouping[]> groupings = [];

    protected Answer Grouped((StateSpace<TState> Space, Outcome Outcome) answer)
    {
        if (!groupings.TryGetValue(answer.Space, out var known))
        {
            groupings[answer.Space] = known = Grouping.Of(answer.Space, answer.Space.Codec, by);
        }

        return new(answer.Outcome, known);
    }
}
