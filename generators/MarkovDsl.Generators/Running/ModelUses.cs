using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Running;

/// <summary>What the rest of the project does with a model.</summary>
internal sealed class ModelUses(ModelScope scope, INamedTypeSymbol states)
{
    /// <summary>Past this many calls of one kind, binding them all would cost too much, and the careful answer is given.</summary>
    private const int MostCalls = 200;

    /// <summary>Whether another model has the same state type, so that each may be one phase of a mission.</summary>
    public bool SharesStates =>
        states.DeclaringSyntaxReferences.IsEmpty
        || states.ContainingType is { } owner && !owner.Same(scope.Model) && owner.Has(Known.Model)
        || scope
            .Find("States")
            .Select(name => name.Parent?.Parent?.Parent as AttributeArgumentSyntax)
            .Any(argument =>
                argument is { Expression: TypeOfExpressionSyntax named }
                && named.Type.GetLastToken().ValueText == states.Name
                && !argument.Ancestors().Contains(scope.Attribute.Syntax())
                && states.Same(scope.Symbol(named.Type))
            );

    /// <summary>Whether a mission hands its chain the states of an earlier phase.</summary>
    public bool IsLaterPhase => AnyOurs(Calls("Then", "ThenJump").Select(FirstArgument));

    /// <summary>Whether anything puts its chain in a state that its own start may not reach.</summary>
    public bool IsEnteredElsewhere =>
        SharesStates
        || IsLaterPhase
        || AnyOurs(Calls("StartingIn", "StartingWith").Select(Receiver))
        || AnyOurs(
            Calls("Start").Where(call => Receiver(call).GetLastToken().ValueText == "Mission").Select(FirstArgument)
        );

    public bool IsBuilt =>
        Calls("Build").Take(MostCalls).Any(call => scope.Model.Same(scope.TypeOf(Receiver(call))?.OriginalDefinition));

    public bool StartsLater => AnyOurs(Calls("StartingAt").Select(Receiver)) || IsLaterPhase;

    /// <summary>The expressions that may create the model: <c>new Model(...)</c>, and <c>Model x = new(...)</c>.</summary>
    public static IEnumerable<BaseObjectCreationExpressionSyntax> Creations(ModelScope scope) =>
        from name in scope.Find(scope.Model.Name)
        where name.Parent is SimpleNameSyntax
        let type = name.Parent!.Parent is QualifiedNameSyntax qualified && qualified.Right == name.Parent
            ? qualified
            : name.Parent
        let creation = type!.Parent switch
        {
            VariableDeclarationSyntax variables => variables.Variables.FirstOrDefault()?.Initializer?.Value
                as ImplicitObjectCreationExpressionSyntax,
            PropertyDeclarationSyntax property => (property.Initializer?.Value ?? property.ExpressionBody?.Expression)
                as ImplicitObjectCreationExpressionSyntax,
            var other => other as BaseObjectCreationExpressionSyntax,
        }
        where creation is not null
        select creation;

    /// <summary>The <c>new</c> behind a model or its chain, through locals that never change; null if it is not plain to see.</summary>
    public static BaseObjectCreationExpressionSyntax? CreationOf(ExpressionSyntax? value, SemanticModel semantics)
    {
        for (int hops = 0; hops < 8 && value is not BaseObjectCreationExpressionSyntax; hops++)
        {
            value = value switch
            {
                ParenthesizedExpressionSyntax inner => inner.Expression,
                InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax
                    {
                        Name.Identifier.ValueText: "Build" or "Simulator"
                    } access
                } => access.Expression,
                IdentifierNameSyntax name
                    when semantics.GetSymbolInfo(name).Symbol is ILocalSymbol local && local.IsNeverWritten() =>
                    local.Initializer(),
                _ => null,
            };
        }

        return value as BaseObjectCreationExpressionSyntax;
    }

    public static bool GivesNoParameters(BaseObjectCreationExpressionSyntax creation) =>
        creation.ArgumentList?.Arguments.Count is null or 0 && creation.Initializer?.Expressions.Count is null or 0;

    /// <summary>
    /// Whether a rule's firings may be counted: it is given a name, a reward is earned on moves, or the project has a
    /// member or a text of its name, as <c>Flows.Lost</c> and <c>Flows["Lost"]</c> are.
    /// </summary>
    public bool Counts(Rule rule, ModelDefinition model) =>
        rule.Name != rule.Member.Name
        || model.Rewards.Any(reward => reward.Parts.Any(part => part.IsOnMove))
        || ReadsFlow(rule.Name);

    public bool ReadsFlow(string name) =>
        scope
            .Find(name)
            .Any(token =>
                token.IsKind(SyntaxKind.StringLiteralToken)
                || token.Parent?.Parent is MemberBindingExpressionSyntax
                || token.Parent?.Parent is MemberAccessExpressionSyntax access && access.Name == token.Parent
            );

    /// <summary>The farthest constant time asked of a setting or, if none is, the nearest asked of the model at all.</summary>
    public double? Horizon(Setting setting)
    {
        List<(double Time, bool IsOfSetting)> asked = [];
        foreach (
            var call in Calls("At", "MeanOver", "TotalOver", "Reliability", "Unreliability", "Run").Take(MostCalls)
        )
        {
            var semantics = scope.Semantics(call)!;
            if (
                IsOurs(Receiver(call))
                && Numbers.From(semantics.GetConstantValue(FirstArgument(call), scope.Token).Value) is { } time and > 0
            )
            {
                var creation = CreationOf(Receiver(call), semantics);
                asked.Add(
                    (
                        time,
                        creation is not null
                            && (setting.Creation is null ? GivesNoParameters(creation) : creation == setting.Creation)
                    )
                );
            }
        }

        return asked.Where(each => each.IsOfSetting).Max(each => (double?)each.Time)
            ?? asked.Min(each => (double?)each.Time);
    }

    private static ExpressionSyntax Receiver(InvocationExpressionSyntax call) =>
        ((MemberAccessExpressionSyntax)call.Expression).Expression;

    private static ExpressionSyntax FirstArgument(InvocationExpressionSyntax call) =>
        call.ArgumentList.Arguments.FirstOrDefault()?.Expression ?? call;

    private IEnumerable<InvocationExpressionSyntax> Calls(params string[] names) =>
        from name in names.SelectMany(scope.Find)
        let call = name.Parent?.Parent?.Parent as InvocationExpressionSyntax
        where call is { Expression: MemberAccessExpressionSyntax access } && access.Name == name.Parent
        select call;

    private bool AnyOurs(IEnumerable<ExpressionSyntax> values) =>
        values.Where((value, index) => index >= MostCalls || IsOurs(value)).Any();

    private bool IsOurs(ExpressionSyntax value) =>
        scope.TypeOf(value) is INamedTypeSymbol type
        && (scope.Model.Same(type.ContainingType?.OriginalDefinition) || type.TypeArguments.Any(states.Same));
}
