using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV005: a constant rate, probability or mean time is out of range.</summary>
internal static class RangeCheck
{
    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var reported = new HashSet<Microsoft.CodeAnalysis.Location>();
        foreach (var written in model.Transitions.Where(written => !model.Faulty.Contains(written.Attribute)))
        {
            if (written.Transition.Constant is { } value && Fault(written.Transition.Kind, value) is { } fault)
            {
                model.Faulty.Add(written.Attribute);
                if (reported.Add(model.LocateValue(written)))
                {
                    scope.Report(Mistakes.OutOfRange, model.LocateValue(written), $"{model.Name(written)} has {fault}");
                }
            }
        }

        var kind = scope.IsDiscrete ? TransitionKind.Probability : TransitionKind.Rate;
        foreach (
            var rule in model
                .Marked(Known.Transition)
                .Where(member => Signatures.AsRule(member, model.Declared.States.Symbol) is not null)
        )
        {
            foreach (var result in ValueFlow.Results(rule))
            {
                var rate = (result as TupleExpressionSyntax)?.Arguments.Last().Expression ?? result;
                if (
                    Numbers.From(scope.Semantics(rate)?.GetConstantValue(rate, scope.Token).Value) is { } value
                    && Fault(kind, value) is { } fault
                )
                {
                    scope.Report(Mistakes.OutOfRange, scope.Locate(rate), $"The rule '{rule.Name}' gives {fault}");
                }
            }
        }
    }

    private static string? Fault(TransitionKind kind, double value)
    {
        bool isFinite = !double.IsNaN(value) && !double.IsInfinity(value);
        var (holds, what, range) = kind switch
        {
            TransitionKind.Probability => (value is >= 0 and <= 1, "probability", "lie between 0 and 1"),
            TransitionKind.Rate => (isFinite && value >= 0, "rate", "be finite and not negative"),
            _ => (isFinite && value > 0, "mean time", "be finite and above 0"),
        };
        return holds ? null : $"the {what} {Numbers.Text(value)}, but a {what} must {range}";
    }
}
