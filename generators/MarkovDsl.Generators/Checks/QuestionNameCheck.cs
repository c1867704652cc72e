using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV062: the availability at a time is called a reliability, in a model that comes back from its outages.</summary>
internal static class QuestionNameCheck
{
    /// <param name="isRepaired">Tells whether a model has a way from a down state to an up state.</param>
    public static Diagnostic? AtRead(IPropertyReferenceOperation read, Func<INamedTypeSymbol, bool> isRepaired)
    {
        if (
            read
                is not
                {
                    Property.Name: "Availability" or "Unavailability",
                    Instance: IInvocationOperation { TargetMethod.Name: "At" } question
                }
            || question.Type?.ContainingType is not { } model
            || !model.Has(Known.Model)
            || ModelUses.CreationOf(question.Instance?.Syntax as ExpressionSyntax, read.SemanticModel!) is null
            || Caption(read.Syntax) is not { } caption
        )
        {
            return null;
        }

        var words = Words.Of(caption);
        bool saysNoOutage = words
            .Zip(words.Skip(1), (a, b) => (a, b))
            .Any(pair =>
                pair is ("any" or "no" or "without", "outage" or "failure" or "interruption") or ("least", "once")
            );
        bool isSurvival =
            (saysNoOutage || words.Exists(word => word is "reliability" or "unreliability" or "survives" or "survive"))
            && !words.Exists(word =>
                word.EndsWith("availability", StringComparison.Ordinal) || word is "not" or "wrong" or "dispatch"
            );
        string meant = read.Property.Name == "Availability" ? "Reliability" : "Unreliability";
        bool knowsBoth =
            isSurvival
            && read.Syntax.SyntaxTree.GetRoot() is var file
            && (file.Names("Reliability") || file.Names("Unreliability"));
        return isSurvival && !knowsBoth && isRepaired(model.OriginalDefinition)
            ? Mistakes.WrongQuestion.At(
                read.Syntax.GetLocation(),
                $"This is called '{caption.Trim(' ', ':', '=')}', but '{read.Property.Name}' forgets the outages that have been repaired by then: is {meant}(t) meant?"
            )
            : null;
    }

    /// <summary>The name of the variable that holds a value, or the text that is printed before it.</summary>
    private static string? Caption(SyntaxNode value) =>
        value.Parent switch
        {
            EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax variable } => variable.Identifier.ValueText,
            InterpolationSyntax
            {
                Parent: InterpolatedStringExpressionSyntax
                {
                    Contents: [InterpolatedStringTextSyntax text, var first, ..]
                }
            } hole when first == hole => text.TextToken.ValueText,
            _ => null,
        };
}
