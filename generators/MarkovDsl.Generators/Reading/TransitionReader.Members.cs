using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

// Transitions on the model's fields, properties and methods, where the member's type says what it is.
internal sealed partial class TransitionReader
{
    private readonly List<ISymbol> ruleSymbols = [];
    private bool hasAskedForUnit;

    private void ReadMember(ISymbol member)
    {
        List<(AttributeData Attribute, int From, int To)> edges = [];
        AttributeData? rule = null;
        foreach (var attribute in member.Attributes(Known.Transition))
        {
            bool namesBothEnds = Takes(attribute, "from");
            int? from = namesBothEnds ? endpoints.Resolve(attribute, "from") : null;
            int? to =
                namesBothEnds && (from is not null || states.Definition.IsEnum)
                    ? endpoints.Resolve(attribute, "to")
                    : null;
            if (
                attribute.IsUnfinished()
                || !SuitsMember(attribute, member)
                || namesBothEnds && (from is null || to is null)
            )
            {
                result.LeftOut.Add((from, to));
            }
            else if (namesBothEnds)
            {
                edges.Add((attribute, from!.Value, to!.Value));
            }
            else
            {
                rule ??= attribute;
            }
        }

        if (rule is not null && !TryAddRule(member, rule))
        {
            result.LeftOut.Add((null, null));
        }

        if (edges.Count > 0 && !TryAddEdges(member, edges))
        {
            result.LeftOut.AddRange(edges.Select(edge => ((int?)edge.From, (int?)edge.To)));
        }
    }

    private bool SuitsMember(AttributeData attribute, ISymbol member)
    {
        if (Takes(attribute, "to") && !Takes(attribute, "from"))
        {
            scope.Report(
                Mistakes.Signature,
                scope.Locate(attribute.Syntax()),
                $"A transition on '{member.Name}' names both its ends, as in [Transition(from, to)], or neither for a rule"
            );
            return false;
        }

        if (Values(attribute) is { Count: > 0 } values)
        {
            scope.Report(
                Mistakes.RateCount,
                scope.Locate(attribute.Argument(values[0].Name)),
                $"'{member.Name}' gives this transition its {scope.RateWord}, so it cannot have a {values[0].Name} too"
            );
            return false;
        }

        return true;
    }

    private bool TryAddEdges(ISymbol member, List<(AttributeData Attribute, int From, int To)> edges)
    {
        if (Signatures.AsTransition(member, scope.IsDiscrete) is not { } kind)
        {
            return Misfit(
                member,
                "[Transition(from, to)]",
                scope.IsDiscrete
                    ? "a number (the probability) or 'double M(long step)'"
                    : "a number (the rate), a TimeSpan (the mean time), 'double M(double t)', an IContinuousDistribution, "
                        + "a FixedTime, or '(double Probability, IContinuousDistribution Time)'"
            );
        }

        if (!SuitsDomain(member, kind))
        {
            return false;
        }

        var formula = member.Formula() ?? (ConstantFolder.KeepsInitializer(member) ? member.Initializer() : null);
        double? constant = kind is TransitionKind.Rate or TransitionKind.Probability or TransitionKind.TimeSpan
            ? constants.ValueOf(member)
            : null;
        var described = ModelScope.Describe(member);
        result.Sound.AddRange(
            edges.Select(edge => new DeclaredTransition(
                new(
                    edge.From,
                    edge.To,
                    GivenName(edge.Attribute) ?? member.Name,
                    kind,
                    described,
                    constant,
                    Display(formula) ?? member.Name
                ),
                edge.Attribute,
                member,
                formula
            ))
        );
        return true;
    }

    private bool SuitsDomain(ISymbol member, TransitionKind kind)
    {
        bool needsSteps = kind is TransitionKind.Probability or TransitionKind.ProbabilityOfStep;
        if (needsSteps != scope.IsDiscrete)
        {
            var parameter = (member as IMethodSymbol)?.Parameters.FirstOrDefault()?.Declarations().FirstOrDefault();
            var (what, advice, remedy) = kind switch
            {
                TransitionKind.RateOfTime => (
                    "a rate that varies with time",
                    "take 'long step' and give a probability",
                    Remedy.UseStepParameter
                ),
                TransitionKind.ProbabilityOfStep => (
                    "a probability that varies with the step",
                    "take 'double t' and give a rate",
                    Remedy.UseTimeParameter
                ),
                _ => ("a time", "give a probability, as a number", (Remedy?)null),
            };
            scope.Report(
                Mistakes.WrongDomain,
                parameter is ParameterSyntax ? scope.Locate(parameter) : scope.Locate(member),
                $"'{member.Name}' is {what}, but '{scope.Model.Name}' "
                    + $"{(scope.IsDiscrete ? "moves in steps" : "runs in continuous time")}: {advice}",
                remedy
            );
            return false;
        }

        bool lacksUnit = kind == TransitionKind.TimeSpan && scope.Unit is null;
        if (lacksUnit && !hasAskedForUnit)
        {
            hasAskedForUnit = true;
            scope.Report(
                Mistakes.WrongDomain,
                scope.Locate(member),
                $"'{member.Name}' is a TimeSpan, but '{scope.Model.Name}' does not say what its rates are per: "
                    + "set a unit, as in [MarkovModel(Unit = TimeUnit.Hours)]",
                Remedy.AddUnit
            );
        }

        return !lacksUnit;
    }

    private bool TryAddRule(ISymbol member, AttributeData attribute)
    {
        string state = states.Symbol.Name;
        if (Signatures.AsRule(member, states.Symbol) is not { } kind)
        {
            return Misfit(
                member,
                "[Transition] without states, which marks a rule",
                $"'({state}, double) M({state} s)', '({state}, double)? M({state} s)' or 'void M({state} s, Moves<{state}> moves)'"
                    + $", each of which may take '{scope.ClockParameter}' after the state"
                    + (scope.IsDiscrete ? $", or '{state} M({state} s, Random random)' to be simulated" : "")
                    + (
                        states.Definition.IsEnum
                            ? $". A plain {scope.RateWord} needs its states: [Transition(from, to)]"
                            : ""
                    )
            );
        }

        if (kind == RuleKind.Drawing && !scope.IsDiscrete)
        {
            scope.Report(
                Mistakes.WrongDomain,
                scope.Locate(member),
                $"'{member.Name}' draws the state of the next step, but '{scope.Model.Name}' runs in continuous time: "
                    + "declare the model with TimeDomain.Discrete"
            );
            return false;
        }

        var clock = Signatures.ClockOfRule(member);
        if (clock is not null && !Clocks.Suits(scope, clock))
        {
            return false;
        }

        result.Rules.Add(
            new(GivenName(attribute) ?? member.Name, kind, ModelScope.Describe(member), clock is not null)
        );
        ruleSymbols.Add(member);
        return true;
    }

    private bool Misfit(ISymbol member, string attribute, string fitting)
    {
        MarkerReader.ReportMisfit(scope, member, attribute, fitting);
        return false;
    }

    // A drawn step leaves no room for another move.
    private void KeepOneKind()
    {
        if (result.Rules.FindIndex(rule => rule.Kind == RuleKind.Drawing) is >= 0 and var drawing)
        {
            var kept = result.Rules[drawing];
            string reason =
                $"'{kept.Member.Name}' draws every next state by itself, so the model can have no other transition";
            foreach (var other in ruleSymbols.Where((_, index) => index != drawing))
            {
                scope.Report(Mistakes.Signature, scope.Locate(other), reason);
            }

            result.Rules.RemoveAll(rule => !ReferenceEquals(rule, kept));
            LeaveOutListed(reason);
        }
    }

    private void LeaveOutListed(string reason)
    {
        foreach (var declared in result.Sound)
        {
            scope.Report(Mistakes.Signature, scope.Locate(declared.Attribute.Syntax()), reason);
            result.LeftOut.Add((declared.Transition.From, declared.Transition.To));
        }

        result.Sound.Clear();
    }
}
