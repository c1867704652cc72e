using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// The part of a chain that is at work over one stretch of time: the rows of the states that hold mass and of a few
/// beyond them, as polynomials. States that those rows lead to and that have not been read are sinks. They gather what
/// reaches them, and are read once that matters.
/// </summary>
/// <param name="source">The rates.</param>
/// <param name="fitter">Fits the rows.</param>
/// <param name="held">Says how much depends on a state.</param>
internal sealed class Panel(VaryingSource source, RowFitter fitter, Func<int, MassHeld> held)
{
    private readonly List<int> members = [];
    private readonly List<PanelTerm> terms = [];
    private Member[] roles = [];

    /// <summary>The members before this one have been read, as far as looking ahead goes.</summary>
    private int nextSink;
    private int varyingTerms;
    private int varyingTermsBefore;

    /// <summary>The row that last cut a panel short. It is fitted first, so that little work is lost if it does again.</summary>
    private int troublemaker = -1;

    public StageSystem System { get; } = new();

    public double Start => fitter.Start;

    public double Length => fitter.End - fitter.Start;

    public CurveTable Curves => fitter.Curves;

    /// <summary>The readings that the survey may spend on all rows in one span.</summary>
    public double SurveyBudget { get; set; }

    /// <summary>The survey's grid is at least so many times as coarse as its finest.</summary>
    public double LeastThinning { get; init; } = 1;

    public int RowCount { get; private set; }

    /// <summary>The terms that are not 0.</summary>
    public ReadOnlySpan<PanelTerm> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>The states whose rows are faulty here.</summary>
    public List<(int State, ModelException Fault)> Faults { get; } = [];

    /// <summary>The states that have an infinite rate here.</summary>
    public List<int> Instant { get; } = [];

    public bool IsSink(int state) => !roles[state].IsRead;

    /// <summary>True if a state had no way out when it was last read.</summary>
    public bool Rests(int state) => state < roles.Length && roles[state].Rests;

    /// <summary>Begins a panel. False if a pulse may have been missed, so that all must begin again.</summary>
    /// <param name="start">Its start.</param>
    /// <param name="limit">The latest that it may end.</param>
    /// <param name="span">The length of the question.</param>
    /// <param name="holders">The states that must be read.</param>
    /// <param name="ahead">How many more to read, nearest first.</param>
    public bool Begin(double start, double limit, double span, List<int> holders, int ahead)
    {
        varyingTermsBefore = varyingTerms;
        List<int> suspects = [.. fitter.Survey.Watched.Append(troublemaker).Where(holders.Contains)];
        while (true)
        {
            Clear();
            fitter.Begin(start, limit, span);
            var outcome = ReadAll(suspects);
            outcome = outcome == RowOutcome.Fitted ? Grow(holders, ahead) : outcome;
            if (outcome != RowOutcome.TooLong)
            {
                return outcome == RowOutcome.Fitted;
            }

            suspects.Remove(troublemaker);
            suspects.Insert(0, troublemaker);
        }
    }

    /// <summary>Reads some states and a number of sinks beyond them. Unless all fit, only the others have been added.</summary>
    public RowOutcome Grow(List<int> states, int ahead)
    {
        var outcome = ReadAll(states);
        for (int last = RowCount + ahead; outcome == RowOutcome.Fitted && RowCount < last && nextSink < members.Count;)
        {
            outcome = Read(members[nextSink++]);
        }

        System.Assemble(members, Terms, source.StateCount);
        return outcome;
    }

    private void Clear()
    {
        foreach (int state in members)
        {
            roles[state] = new() { Rests = roles[state].Rests };
        }

        members.Clear();
        terms.Clear();
        Faults.Clear();
        Instant.Clear();
        (nextSink, RowCount, varyingTerms) = (0, 0, 0);
    }

    private RowOutcome ReadAll(List<int> states)
    {
        foreach (int state in states)
        {
            var outcome = Read(state);
            if (outcome != RowOutcome.Fitted)
            {
                return outcome;
            }
        }

        return RowOutcome.Fitted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowOutcome Read(int state)
    {
        Join(state);
        if (roles[state].IsRead)
        {
            return RowOutcome.Fitted;
        }

        double readings = Math.Max(1, Math.Max(varyingTerms, varyingTermsBefore)) * RateSurvey.Points;
        fitter.Survey.Thinning = Math.Max(LeastThinning, readings / SurveyBudget);
        var outcome = fitter.Fit(state, held(state));
        if (outcome is RowOutcome.TooLong or RowOutcome.PulseMissed)
        {
            troublemaker = state;
            return outcome;
        }

        bool rests = outcome == RowOutcome.Fitted;
        foreach (var fitted in fitter.Row)
        {
            if (fitted.Factor != 0)
            {
                terms.Add(new(state, fitted));
                if (fitted.Term.Leaves(state))
                {
                    Join(fitted.Term.Target);
                    rests = false;
                }
            }
        }

        if (outcome == RowOutcome.Faulty)
        {
            Faults.Add((state, fitter.Fault!));
        }
        else if (fitter.IsInstant)
        {
            Instant.Add(state);
        }

        (roles[state].IsRead, roles[state].Rests) = (true, rests);
        varyingTerms += source.Varies(state) ? Math.Max(1, fitter.Row.Length) : 0;
        RowCount++;
        return RowOutcome.Fitted;
    }

    private void Join(int state)
    {
        if (state >= roles.Length)
        {
            Array.Resize(ref roles, Math.Max(source.StateCount, 2 * state));
        }

        if (!roles[state].HasJoined)
        {
            roles[state].HasJoined = true;
            members.Add(state);
        }
    }

    private struct Member
    {
        public bool HasJoined;
        public bool IsRead;
        public bool Rests;
    }
}
