using System.Collections.Immutable;
using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Checks;

/// <summary>The checks of the code that uses models: its calls, its arguments and the parameters that it sets.</summary>
/// <param name="findingsOf">Gives what was found in a model of this project.</param>
internal sealed class CallChecks(Func<INamedTypeSymbol, Findings?> findingsOf)
{
    public static readonly OperationKind[] Kinds =
    [
        OperationKind.Invocation,
        OperationKind.ObjectCreation,
        OperationKind.SimpleAssignment,
        OperationKind.PropertyReference,
    ];

    /// <param name="place">The member that the operation stands in.</param>
    public IEnumerable<Diagnostic> Run(IOperation operation, ISymbol place) =>
        operation switch
        {
            IInvocationOperation call => new[]
            {
                DroppedResultCheck.AtCall(call),
                AtBuild(call),
                UnusedPhaseCheck.AtCall(call),
                UnitCheck.AtQueue(call),
            }
                .OfType<Diagnostic>()
                .Concat(Arguments(call.TargetMethod, call.Arguments, place)),
            IObjectCreationOperation { Constructor: { } constructor, Parent: not IAttributeOperation } creation =>
                Arguments(constructor, creation.Arguments, place),
            ISimpleAssignmentOperation
            {
                Target: IPropertyReferenceOperation { Property: var property },
                Parent: IObjectOrCollectionInitializerOperation { Parent.Parent: not IAttributeOperation }
            } setting when property.IsOurs() || IsInModel(property) => Argument(
                property.Name,
                property.Type,
                setting.Value
            ),
            IPropertyReferenceOperation read
                when TrapCheck.AtRead(read, (model, creation) => findingsOf(model)?.Scenarios?.TrapOf(creation))
                    is { } found => [found],
            IPropertyReferenceOperation read
                when QuestionNameCheck.AtRead(read, model => findingsOf(model)?.Scenarios?.IsRepaired == true)
                    is { } found => [found],
            _ => [],
        };

    private static bool IsInModel(ISymbol member) =>
        member.ContainingType?.AndContainers().Any(type => type.Has(Known.Model)) == true;

    private static IEnumerable<Diagnostic> Arguments(
        IMethodSymbol method,
        ImmutableArray<IArgumentOperation> arguments,
        ISymbol place
    )
    {
        bool isDistribution =
            method.MethodKind == MethodKind.Constructor && method.ContainingType.IsDistribution() && IsInModel(place);
        return method.IsOurs() || IsInModel(method) || isDistribution
            ? arguments
                .Where(argument => argument.Parameter is not null && argument.ArgumentKind != ArgumentKind.DefaultValue)
                .SelectMany(argument => Argument(argument.Parameter!.Name, argument.Parameter.Type, argument.Value))
                .Concat(arguments.Select(argument => UnitCheck.AtArgument(argument, arguments[0])).OfType<Diagnostic>())
                .Concat(ArgumentCheck.Run(method, arguments))
            : [];
    }

    private static IEnumerable<Diagnostic> Argument(string name, ITypeSymbol declared, IOperation value)
    {
        var type = declared.IsList() ? declared.ItemType() : declared.Unwrapped();
        if (!type.IsReal() && !type.IsTimeSpan())
        {
            return [];
        }

        var divisions = DividedArgumentCheck.AtArgument(name, value);
        return type.IsReal() && value.Syntax is ExpressionSyntax written
            ? divisions.Concat(TimeAsRateCheck.AtArgument(name, written, value.SemanticModel!))
            : divisions;
    }

    private Diagnostic? AtBuild(IInvocationOperation call) =>
        call.TargetMethod is { Name: "Build", ContainingType: var model }
        && model.Has(Known.Model)
        && findingsOf(model.OriginalDefinition) is { } found
            ? (found.Runaway is null ? null : RunawayCheck.AtCall(call, found.Runaway))
                ?? found.Scenarios?.AtBuild(call)
            : null;
}
