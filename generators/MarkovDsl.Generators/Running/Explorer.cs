using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Interpreting.Library;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Running;

/// <summary>
/// Searches a model's states breadth first, as <c>Build()</c> would, until its steps are spent. A rule that cannot be
/// followed is left out: what the others reach is still reachable, but the search is then not complete.
/// </summary>
internal sealed class Explorer
{
    /// <summary>The steps that a model's own parameters get.</summary>
    public const long Budget = 1_000_000;

    private const int StepsPerMove = 20;

    /// <summary>The interpreter's library may round otherwise than the real one, so a fault must be larger than this.</summary>
    private const double Rounding = 1e-12;

    private readonly RunnableModel model;
    private readonly Exploration found;
    private readonly Meter meter;
    private readonly MoveSink sink;
    private readonly Dictionary<(Value State, long Step), int> visitOf = [];
    private readonly List<(Value Target, double Rate)> outcomes = [];
    private readonly HashSet<MoveSource> unfollowed = [];
    private readonly StateTests tests;
    private readonly double? horizon;
    private bool isMissingMoves;

    private Explorer(RunnableModel model, Value instance, double? horizon)
    {
        (this.model, this.horizon) = (model, horizon);
        found = new(instance) { Reachable = int.MaxValue };
        meter = model.Interpreter.Meter;
        tests = new(model, found);
        sink = (target, rate) =>
        {
            if (rate != 0)
            {
                outcomes.Add((target, rate));
            }
        };
    }

    /// <summary>Whether a state is visited anew at each step, since what leaves it depends on the step.</summary>
    private bool CountsSteps => horizon is not null && model.Scope.IsDiscrete;

    /// <param name="horizon">How far to follow a model that reads the time. If null, the time is unknown.</param>
    public static Exploration Run(RunnableModel model, Value instance, long steps, double? horizon = null)
    {
        var explorer = new Explorer(model, instance, horizon);
        var (found, meter) = (explorer.found, explorer.meter);
        meter.StepsLeft = steps;
        try
        {
            explorer.Search();
            found.IsComplete = !explorer.isMissingMoves && horizon is null;
        }
        catch (Halt)
        {
            found.IsComplete = false;
        }

        found.Reachable = Math.Min(found.Reachable, found.Visits.Count);
        found.Steps = steps - meter.StepsLeft;
        return found;
    }

    private void Search()
    {
        Begin();
        int next = Exhaust(0);
        found.Reachable = next;

        // Build() runs the rules in every member of an enum, since another start or another phase may lead there.
        foreach (var member in model.Members.Where(_ => horizon is null))
        {
            Reach(new(member, 0, -1, null));
        }

        Exhaust(next);
    }

    private void Begin()
    {
        var start = model.Start(found.Model);
        double total = start.Sum(mass => mass.Probability);
        if (!(Math.Abs(total - 1) < 1e-9) || start.Exists(mass => mass.Probability < -Rounding))
        {
            string shares = string.Join(", ", start.Take(8).Select(mass => Numbers.Text(mass.Probability)));
            found.Fault = new(
                model.Scope.Locate(model.Initial!),
                $"The start's probabilities are {shares}{(start.Count > 8 ? " and more" : "")}, which sum to "
                    + $"{Numbers.Text(total)}; each must lie between 0 and 1, and together they must be 1.",
                Distance: 0
            );
        }

        foreach (var (state, _) in start.Where(mass => mass.Probability > 0))
        {
            Reach(new(IsState(state) ? state : throw Halt.Unknown(), 0, -1, null));
        }

        found.StartsDown =
            found.Visits.Count > 0 && Enumerable.Range(0, found.Visits.Count).All(visit => tests.IsDown(visit) == true);
    }

    private int Exhaust(int next)
    {
        for (; next < found.Visits.Count; next++)
        {
            tests.Run(next);
            if (!CountsSteps || found.Visits[next].Step < horizon)
            {
                Expand(next);
            }
        }

        return next;
    }

    private void Expand(int visit)
    {
        var (state, step, _, _) = found.Visits[visit];
        int first = found.Moves.Count;
        bool isWhole = true;
        foreach (var source in model.SourcesFrom(state))
        {
            if (!TryRun(source, visit))
            {
                isWhole = false;
                Suppose(source, visit);
                continue;
            }

            foreach (var (target, rate) in outcomes)
            {
                if (IsSound(source, visit, target, rate))
                {
                    Add(source, visit, target, rate);
                }
            }
        }

        if (model.Scope.IsDiscrete && Leftover(visit, first, isWhole) > Rounding)
        {
            tests.Run(visit, visit);
            if (CountsSteps && isWhole)
            {
                Reach(new(state, step + 1, visit, null));
            }
        }
    }

    private bool TryRun(MoveSource source, int visit)
    {
        var (state, step, _, _) = found.Visits[visit];
        outcomes.Clear();
        meter.Spend(1);
        if (unfollowed.Contains(source))
        {
            return false;
        }

        try
        {
            source.Expand(found.Model, state, CountsSteps ? step : horizon / 2, sink);
            return true;
        }
        catch (Halt halt) when (halt.Reason != HaltReason.OutOfSteps)
        {
            unfollowed.Add(source);

            // A table by age may well end before a horizon that other parameters were meant for.
            if (halt.Reason == HaltReason.Threw && (horizon is null || CountsSteps && step == 0))
            {
                Refuse(source, visit, $"throws {halt.Message} in {Name(visit)}");
            }

            return false;
        }
    }

    /// <summary>Takes a transition of unknown rate to happen, which keeps a "never" true.</summary>
    private void Suppose(MoveSource source, int visit)
    {
        if (source.PossibleTarget is { } target && horizon is null)
        {
            Add(source, visit, target, double.NaN);
        }
        else
        {
            isMissingMoves = true;
        }
    }

    private bool IsSound(MoveSource source, int visit, Value target, double rate)
    {
        // A hazard may be infinite or undefined at times that no mass reaches.
        bool mayBeAnything = horizon is not null && !CountsSteps;
        if (rate < -Rounding || !(rate < double.PositiveInfinity) && !mayBeAnything)
        {
            Refuse(source, visit, $"gives the {model.Scope.RateWord} {Numbers.Text(rate)} in {Name(visit)}");
        }
        else if (!IsState(target))
        {
            Refuse(source, visit, $"leads to {target.Integer}, which is no member of the enum, from {Name(visit)}");
            return false;
        }

        return rate > 0;
    }

    /// <summary>What is left of a discrete row, once it has been checked.</summary>
    private double Leftover(int visit, int first, bool isWhole)
    {
        double sum = 0;
        bool hasLoop = false;
        Move? largest = null;
        for (int index = first; index < found.Moves.Count; index++)
        {
            var move = found.Moves[index];
            if (move.Rate > 0)
            {
                sum += move.Rate;
                hasLoop |= found.Visits[move.To].State.Equals(found.Visits[visit].State);
                largest = largest?.Rate >= move.Rate ? largest : move;
            }
        }

        if (sum > 1 + Rounding || hasLoop && isWhole && sum < 1 - Rounding)
        {
            string total = Numbers.Text(Math.Round(sum, 13)) + (sum < 1 ? ", though staying is written out" : "");
            Refuse(largest!.Value.Source, visit, $"makes the row of {Name(visit)} sum to {total}");
        }

        return 1 - sum;
    }

    private void Add(MoveSource source, int visit, Value target, double rate)
    {
        int to = Reach(new(target, CountsSteps ? found.Visits[visit].Step + 1 : 0, visit, source));
        found.Moves.Add(new(visit, to, source, rate));
        tests.Run(visit, to);
    }

    private int Reach(Visit visit)
    {
        meter.Spend(StepsPerMove + (2 * model.Shape.Leaves.Count));
        if (!visitOf.TryGetValue((visit.State, visit.Step), out int index))
        {
            visitOf[(visit.State, visit.Step)] = index = found.Visits.Count;
            found.Visits.Add(visit);
        }

        return index;
    }

    private bool IsState(Value state) => !model.IsEnum || model.MemberOf(state) >= 0;

    private string Name(int visit)
    {
        var (state, step, _, _) = found.Visits[visit];
        string when = CountsSteps ? $" at step {step}" : $" at time {Numbers.Text(horizon / 2 ?? 0)}";
        return found.Fault is null ? model.Shape.Describe(state) + (horizon is null ? "" : when) : "";
    }

    private void Refuse(MoveSource source, int visit, string what) =>
        found.Refuse(source.Location, visit, $"{source.Subject} {what}");
}
