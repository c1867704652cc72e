using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

// Statements. Each round of a loop pays for the operations in it.
internal sealed partial class Translator
{
    private static readonly Statement Nothing = _ => Flow.Next;
    private static readonly Statement Unfollowed = _ => throw Halt.Unknown();

    private Statement Execute(IOperation? operation) => Nested(() => DispatchStatement(operation), Unfollowed);

    private Statement DispatchStatement(IOperation? operation) =>
        operation switch
        {
            null or IEmptyOperation => Nothing,
            IBlockOperation block => InOrder(block.Operations),
            IExpressionStatementOperation statement => Discard(Translate(statement.Operation)),
            IVariableDeclarationGroupOperation group => InOrder(
                group.Declarations.SelectMany(each => each.Declarators)
            ),
            IVariableDeclaratorOperation declarator => Initialize(declarator),
            IConditionalOperation branch => Branch(branch),
            ISwitchOperation choice => Switch(choice),
            IForLoopOperation loop => InOrder([
                InOrder(loop.Before),
                Repeat(loop.Condition, loop.Body, loop.AtLoopBottom),
            ]),
            IWhileLoopOperation { ConditionIsTop: true } loop => Repeat(loop.Condition, loop.Body, []),
            IWhileLoopOperation loop => Repeat(loop.Condition, loop.Body, [], testsFirst: false),
            IForEachLoopOperation loop => Walk(loop),
            IBranchOperation { BranchKind: BranchKind.Break } => _ => Flow.Break,
            IBranchOperation { BranchKind: BranchKind.Continue } => _ => Flow.Continue,
            IReturnOperation { ReturnedValue: null } => _ => Flow.Return,
            IReturnOperation { Kind: OperationKind.YieldReturn } item => Yield(Translate(item.ReturnedValue)),
            IReturnOperation result => Returning(Translate(result.ReturnedValue)),
            IThrowOperation => Discard(Translate(operation)),
            ILocalFunctionOperation local => Define(local),
            _ => Unfollowed,
        };

    private static Statement Discard(Expression expression) =>
        frame =>
        {
            expression(frame);
            return Flow.Next;
        };

    private Statement InOrder(IEnumerable<IOperation> operations) => InOrder([.. operations.Select(Execute)]);

    private static Statement InOrder(Statement[] statements)
    {
        if (statements.Length == 1)
        {
            return statements[0];
        }

        return frame =>
        {
            var flow = Flow.Next;
            for (int index = 0; index < statements.Length && flow == Flow.Next; index++)
            {
                flow = statements[index](frame);
            }

            return flow;
        };
    }

    private Statement Initialize(IVariableDeclaratorOperation declarator)
    {
        var variable = declarator.Symbol;
        var store = ToSlot(Declare(variable));
        var blank = layouts.DefaultOf(variable.Type);
        var value = declarator.Initializer is { } initializer ? Translate(initializer.Value) : _ => blank;
        return variable.IsRef ? Unfollowed : Discard(Assign(store, value));
    }

    private Statement Yield(Expression item)
    {
        int slot = resultSlot;
        return frame =>
        {
            frame[slot].As<List<Value>>().Add(item(frame));
            return Flow.Next;
        };
    }

    private Statement Branch(IConditionalOperation branch)
    {
        var condition = Translate(branch.Condition);
        var (whenTrue, whenFalse) = (Execute(branch.WhenTrue), Execute(branch.WhenFalse));
        return frame => condition(frame).IsTrue ? whenTrue(frame) : whenFalse(frame);
    }

    private Statement Switch(ISwitchOperation choice)
    {
        var input = Translate(choice.Value);
        List<(Pattern Matches, Statement Body)> cases = [];
        var otherwise = Nothing;
        foreach (var section in choice.Cases)
        {
            var labels = section.Clauses.Select(clause => Label(clause, choice.Value.Type)).ToList();
            var body = InOrder(section.Body);
            cases.AddRange(labels.OfType<Pattern>().Select(label => (label, body)));
            otherwise = labels.Contains(null) ? body : otherwise;
        }

        return frame =>
        {
            var value = input(frame);
            var flow = (cases.Find(each => each.Matches(frame, value)).Body ?? otherwise)(frame);
            return flow == Flow.Break ? Flow.Next : flow;
        };
    }

    /// <summary>Null for <c>default</c>, which is tried last wherever it stands.</summary>
    private Pattern? Label(ICaseClauseOperation clause, ITypeSymbol? type) =>
        clause switch
        {
            IDefaultCaseClauseOperation => null,
            ISingleValueCaseClauseOperation single => Compare(BinaryOperatorKind.Equals, type, single.Value),
            IPatternCaseClauseOperation pattern => Guarded(pattern.Pattern, pattern.Guard),
            _ => Undecided,
        };

    private Statement Repeat(IOperation? test, IOperation work, IEnumerable<IOperation> advance, bool testsFirst = true)
    {
        int before = steps;
        var condition = test is null ? Fixed(Value.Of(true)) : Translate(test);
        var (body, next) = (Execute(work), InOrder(advance));
        int cost = steps - before;
        return frame =>
        {
            for (bool isDue = !testsFirst || condition(frame).IsTrue; isDue; isDue = condition(frame).IsTrue)
            {
                meter.Spend(cost);
                var flow = body(frame);
                if (flow is Flow.Break or Flow.Return)
                {
                    return AfterLoop(flow);
                }

                next(frame);
            }

            return Flow.Next;
        };
    }

    private Statement Walk(IForEachLoopOperation loop)
    {
        var collection = loop.Collection is IConversionOperation { IsImplicit: true } view
            ? view.Operand
            : loop.Collection;
        if (!collection.Type.IsList())
        {
            return Unfollowed;
        }

        var items = Translate(collection);
        int before = steps;
        var store = Receive(loop.LoopControlVariable, collection.Type.ItemType());
        var body = Execute(loop.Body);
        int cost = steps - before;
        return frame =>
        {
            foreach (var item in meter.Items(items(frame)))
            {
                meter.Spend(cost);
                store(frame, item);
                var flow = body(frame);
                if (flow is Flow.Break or Flow.Return)
                {
                    return AfterLoop(flow);
                }
            }

            return Flow.Next;
        };
    }

    private static Flow AfterLoop(Flow flow) => flow == Flow.Return ? flow : Flow.Next;
}
