using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>What a value is computed from.</summary>
/// <param name="Divisions">The divisions whose quotient goes into it. One kept in an integer first is deliberate.</param>
/// <param name="Sources">The fields, properties, methods and locals that it reads.</param>
internal sealed record Origin(
    List<(BinaryExpressionSyntax Syntax, bool IsDeliberate)> Divisions,
    HashSet<ISymbol> Sources
)
{
    /// <summary>The numbers that are written out in it.</summary>
    public List<LiteralExpressionSyntax> Literals { get; } = [];
}

/// <summary>Follows a value back through arithmetic, branches, locals and members, but not into conditions.</summary>
internal sealed class ValueFlow(ModelScope scope)
{
    private readonly Dictionary<ISymbol, Origin> origins = new(SymbolEqualityComparer.Default);

    public Origin Of(ExpressionSyntax? value) => Trace(value is null ? [] : [value]);

    /// <summary>The origin of what a member gives; for a rule, of its rates.</summary>
    public Origin Of(ISymbol member)
    {
        if (!origins.TryGetValue(member, out var origin))
        {
            origin = Trace(Results(member));
            origins[member] = origin;
        }

        return origin;
    }

    /// <summary>Whether the text alone shows a real number. That spares binding, which is most of a check's time.</summary>
    public bool IsPlainlyReal(ExpressionSyntax value) =>
        value switch
        {
            LiteralExpressionSyntax literal => literal.Token.Value is double or float or decimal,
            ParenthesizedExpressionSyntax inner => IsPlainlyReal(inner.Expression),
            BinaryExpressionSyntax binary => IsArithmetic(binary)
                && (IsPlainlyReal(binary.Left) || IsPlainlyReal(binary.Right)),
            IdentifierNameSyntax name => PlainMember(name)?.ValueType().IsReal() == true,
            _ => false,
        };

    /// <summary>The expressions that a member can give: its initializer, its returns, or the rates that it adds.</summary>
    public static IEnumerable<ExpressionSyntax> Results(ISymbol member)
    {
        if (member.Body() is not { } body)
        {
            return member.Initializer() is { } initial ? [initial] : [];
        }

        if (member is IMethodSymbol { ReturnsVoid: true, Parameters.Length: > 1 } rule)
        {
            return body.DescendantNodesAndSelf()
                .OfType<InvocationExpressionSyntax>()
                .Where(call =>
                    call.ArgumentList.Arguments.Count == 2
                    && call.Expression is MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Add" } access
                    && access.Expression.PassesOn(rule.Parameters.Last().Name)
                )
                .Select(call => call.ArgumentList.Arguments[1].Expression);
        }

        if (body is ExpressionSyntax formula)
        {
            return [formula];
        }

        return body.DescendantNodesAndSelf(node => node is not (LambdaExpressionSyntax or LocalFunctionStatementSyntax))
            .Select(node => (node as ReturnStatementSyntax)?.Expression ?? (node as YieldStatementSyntax)?.Expression)
            .OfType<ExpressionSyntax>();
    }

    /// <summary>What a name or a call refers to, without binding where the text alone shows it.</summary>
    public ISymbol? SymbolOf(ExpressionSyntax value) =>
        value switch
        {
            IdentifierNameSyntax name => PlainMember(name) ?? scope.Symbol(name),
            MemberAccessExpressionSyntax or InvocationExpressionSyntax => scope.Symbol(value),
            _ => null,
        };

    private static bool IsArithmetic(BinaryExpressionSyntax binary) =>
        binary.Kind()
            is SyntaxKind.AddExpression
                or SyntaxKind.SubtractExpression
                or SyntaxKind.MultiplyExpression
                or SyntaxKind.DivideExpression
                or SyntaxKind.CoalesceExpression;

    private Origin Trace(IEnumerable<ExpressionSyntax> roots)
    {
        var origin = new Origin([], new(SymbolEqualityComparer.Default));
        var open = new Stack<(ExpressionSyntax Value, bool IsDeliberate)>(roots.Select(root => (root, false)));
        while (open.Count > 0)
        {
            scope.Token.ThrowIfCancellationRequested();
            var (value, isDeliberate) = open.Pop();
            if (value.IsKind(SyntaxKind.DivideExpression))
            {
                origin.Divisions.Add(((BinaryExpressionSyntax)value, isDeliberate));
            }

            if (value is LiteralExpressionSyntax { RawKind: (int)SyntaxKind.NumericLiteralExpression } literal)
            {
                origin.Literals.Add(literal);
            }

            foreach (var operand in Operands(value))
            {
                open.Push((operand, isDeliberate));
            }

            if (Source(value) is { } source && origin.Sources.Add(source))
            {
                foreach (var result in Results(source).Concat(Assigned(source)))
                {
                    open.Push((result, isDeliberate || source.ValueType().IsInteger()));
                }
            }
        }

        return origin;
    }

    private IEnumerable<ExpressionSyntax> Operands(ExpressionSyntax value) =>
        value switch
        {
            ParenthesizedExpressionSyntax inner => [inner.Expression],
            PrefixUnaryExpressionSyntax unary => [unary.Operand],
            BinaryExpressionSyntax binary when IsArithmetic(binary) => [binary.Left, binary.Right],
            CastExpressionSyntax cast when !scope.TypeOf(cast).IsInteger() => [cast.Expression],
            ConditionalExpressionSyntax choice => [choice.WhenTrue, choice.WhenFalse],
            SwitchExpressionSyntax choice => choice.Arms.Select(arm => arm.Expression),
            CollectionExpressionSyntax list => list
                .Elements.OfType<ExpressionElementSyntax>()
                .Select(item => item.Expression),
            TupleExpressionSyntax tuple => tuple
                .Arguments.Select(part => part.Expression)
                .Where(part => scope.TypeOf(part) is { } type && (type.IsNumber() || type.IsDistribution())),
            InvocationExpressionSyntax call => RealArguments(call.ArgumentList),
            BaseObjectCreationExpressionSyntax creation => RealArguments(creation.ArgumentList),
            _ => [],
        };

    private IEnumerable<ExpressionSyntax> RealArguments(ArgumentListSyntax? list) =>
        (list?.Arguments ?? default)
            .Select(argument => argument.Expression)
            .Where(argument =>
                scope.Semantics(argument)?.GetTypeInfo(argument, scope.Token).ConvertedType.IsReal() == true
            );

    private ISymbol? Source(ExpressionSyntax value)
    {
        var symbol = SymbolOf(value);

        // A property of the state is a count, however it was computed.
        return
            symbol is IFieldSymbol or IPropertySymbol or IMethodSymbol or ILocalSymbol or IParameterSymbol
            && symbol.ValueType() is { } type
            && (type.IsNumber() || type.IsTimeSpan() || type.IsDistribution() || type.IsTupleType)
            ? symbol.OriginalDefinition
            : null;
    }

    /// <summary>What later statements put in a local, or constructors in a member.</summary>
    private IEnumerable<ExpressionSyntax> Assigned(ISymbol source)
    {
        var places =
            source is ILocalSymbol ? source.Declarations().Select(node => node.FirstAncestorOrSelf<BlockSyntax>())
            : source is IFieldSymbol or IPropertySymbol && source.ContainingType.Same(scope.Model)
                ? scope.Model.InstanceConstructors.Select(constructor => constructor.Body())
            : [];
        return places
            .OfType<SyntaxNode>()
            .SelectMany(Mentions.Assignments)
            .Where(assignment => assignment.Target == source.Name)
            .Select(assignment => assignment.Value);
    }

    // In a property's formula with no lambda or pattern, nothing can hide a member of the model.
    private ISymbol? PlainMember(IdentifierNameSyntax name) =>
        name.Ancestors().FirstOrDefault(node => node is not (BinaryExpressionSyntax or ParenthesizedExpressionSyntax))
            is ArrowExpressionClauseSyntax { Parent: PropertyDeclarationSyntax { Parent: TypeDeclarationSyntax owner } }
        && owner.Identifier.ValueText == scope.Model.Name
        && scope.Model.GetMembers(name.Identifier.ValueText) is { Length: 1 } members
            ? members[0]
            : null;
}
