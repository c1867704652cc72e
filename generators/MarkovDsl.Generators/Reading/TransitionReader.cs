using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <summary>Reads every <c>[Transition]</c>: those on the enum's members first, then those on the model's.</summary>
internal sealed partial class TransitionReader(ModelScope scope, DeclaredStates states)
{
    private const int LongestDisplay = 48;

    private static readonly string[] ValueNames = ["rate", "Rate", "MeanTime", "Probability"];

    private readonly DeclaredTransitions result = new();
    private readonly Endpoints endpoints = new(scope, states);
    private readonly ConstantFolder constants = new(scope);

    public static DeclaredTransitions Read(ModelScope scope, DeclaredStates states) =>
        new TransitionReader(scope, states).Read();

    private DeclaredTransitions Read()
    {
        for (int from = 0; from < states.Members.Count; from++)
        {
            scope.Token.ThrowIfCancellationRequested();
            foreach (var attribute in states.Members[from].Attributes(Known.Transition))
            {
                ReadOnState(from, attribute);
            }
        }

        foreach (var member in scope.Members.Where(member => member is not ITypeSymbol))
        {
            scope.Token.ThrowIfCancellationRequested();
            ReadMember(member);
        }

        KeepOneKind();
        return result;
    }

    private void ReadOnState(int from, AttributeData attribute)
    {
        var owner = states.Members[from];
        bool namesBothEnds = Takes(attribute, "from");
        int? to = namesBothEnds ? null : endpoints.Resolve(attribute, "to");
        if (namesBothEnds && !attribute.IsUnfinished())
        {
            scope.Report(
                Mistakes.Signature,
                scope.Locate(attribute.Syntax()),
                $"A transition on the state '{owner.Name}' starts there, so it takes only its target and a number: "
                    + "[Transition(to, rate)], or [Transition(to, ...)] with Rate, MeanTime or Probability"
            );
        }
        else if (attribute.AttributeConstructor is { Parameters.Length: 0 } && !attribute.IsUnfinished())
        {
            scope.Report(
                Mistakes.ForeignEndpoint,
                scope.Locate(attribute.Syntax()),
                $"The transition out of '{owner.Name}' does not say which state it leads to"
            );
        }
        else if (
            to is { } target
            && !attribute.IsUnfinished()
            && ReadConstant(from, target, attribute) is { } transition
        )
        {
            result.Sound.Add(transition);
            return;
        }

        result.LeftOut.Add((from, to));
    }

    private DeclaredTransition? ReadConstant(int from, int to, AttributeData attribute)
    {
        string subject = $"The transition from '{states.Members[from].Name}' to '{states.Members[to].Name}'";
        var values = Values(attribute);
        if (values.Count == 0)
        {
            scope.Report(
                Mistakes.RateCount,
                scope.Locate(attribute.Syntax()),
                $"{subject} has no {scope.RateWord}: give it {(scope.IsDiscrete ? "a Probability" : "a Rate or a MeanTime")}",
                scope.IsDiscrete ? Remedy.AddProbability : Remedy.AddRate
            );
            return null;
        }

        if (values.Count > 1)
        {
            scope.Report(
                Mistakes.RateCount,
                scope.Locate(attribute.Argument(values[1].Name)),
                $"{subject} has both a {Word(values[0].Name)} and a {Word(values[1].Name)}: keep one"
            );
            return null;
        }

        var (name, value) = values[0];
        if (name == "Probability" != scope.IsDiscrete)
        {
            scope.Report(
                Mistakes.WrongDomain,
                scope.Locate(attribute.Argument(name)),
                scope.IsDiscrete
                    ? $"{subject} has a {Word(name)}, but '{scope.Model.Name}' moves in steps: give it a Probability"
                    : $"{subject} has a probability, but '{scope.Model.Name}' runs in continuous time: give it a Rate, "
                        + "or declare the model with TimeDomain.Discrete",
                scope.IsDiscrete ? Remedy.UseProbability : Remedy.UseRate
            );
            return null;
        }

        var kind = name switch
        {
            "Probability" => TransitionKind.Probability,
            "MeanTime" => TransitionKind.MeanTime,
            _ => TransitionKind.Rate,
        };
        var written = attribute.Argument(name)?.Expression;
        var transition = new Transition(
            from,
            to,
            GivenName(attribute),
            kind,
            null,
            value,
            Display(written) ?? Numbers.Text(value)
        );
        return new(transition, attribute, states.Members[from], written);
    }

    private static List<(string Name, double Value)> Values(AttributeData attribute)
    {
        object? positional = Takes(attribute, "rate")
            ? attribute.ConstructorArguments.ElementAtOrDefault(1).Value
            : null;
        object? Value(string name) => name == "rate" ? positional : attribute.Named(name);

        return [.. ValueNames.Where(name => Value(name) is double).Select(name => (name, (double)Value(name)!))];
    }

    private static bool Takes(AttributeData attribute, string parameter) =>
        attribute.AttributeConstructor?.Parameters.Any(candidate => candidate.Name == parameter) == true;

    private static string? GivenName(AttributeData attribute) =>
        attribute.Named("Name") is string name && !string.IsNullOrWhiteSpace(name) ? name : null;

    private static string Word(string valueName) =>
        valueName == "MeanTime" ? "mean time" : valueName.ToLowerInvariant();

    private static string? Display(ExpressionSyntax? expression) =>
        expression is { ContainsDiagnostics: false, Span.Length: <= LongestDisplay }
        && expression.ToString() is var text
        && text.All(letter => letter == ' ' || !char.IsWhiteSpace(letter) && !char.IsControl(letter))
            ? text
            : null;
}
