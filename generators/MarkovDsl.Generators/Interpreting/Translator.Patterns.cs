using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

// Patterns, and the expressions that test them.
internal sealed partial class Translator
{
    private static readonly Pattern Undecided = (_, _) => throw Halt.Unknown();

    private Expression Test(IIsPatternOperation test)
    {
        var (input, pattern) = (Translate(test.Value), Match(test.Pattern));
        return frame => Value.Of(pattern(frame, input(frame)));
    }

    private Expression Switch(ISwitchExpressionOperation choice)
    {
        var input = Translate(choice.Value);
        var arms = choice.Arms.Select(arm => (Guarded(arm.Pattern, arm.Guard), Translate(arm.Value))).ToArray();
        return frame =>
        {
            var value = input(frame);
            foreach (var (matches, result) in arms)
            {
                if (matches(frame, value))
                {
                    return result(frame);
                }
            }

            throw Halt.Threw("SwitchExpressionException");
        };
    }

    private Pattern Guarded(IPatternOperation pattern, IOperation? guard)
    {
        var matches = Match(pattern);
        if (guard is null)
        {
            return matches;
        }

        var holds = Translate(guard);
        return (frame, input) => matches(frame, input) && holds(frame).IsTrue;
    }

    private Pattern Match(IPatternOperation pattern) => Nested(() => DispatchPattern(pattern), Undecided);

    private Pattern DispatchPattern(IPatternOperation pattern) =>
        pattern switch
        {
            IDiscardPatternOperation => (_, _) => true,
            IConstantPatternOperation constant => Compare(BinaryOperatorKind.Equals, pattern.InputType, constant.Value),
            IRelationalPatternOperation relation => Compare(relation.OperatorKind, pattern.InputType, relation.Value),
            INegatedPatternOperation negation => Not(Match(negation.Pattern)),
            IBinaryPatternOperation pair => Combine(pair),
            IDeclarationPatternOperation { MatchesNull: true } any => Capture(any.DeclaredSymbol, (_, _) => true),

            // Values do not know their types, so only a test that the compiler can decide is followed.
            _ when !pattern.NarrowedType.Same(pattern.InputType.Unwrapped()) => Undecided,
            IDeclarationPatternOperation typed => Capture(typed.DeclaredSymbol, (_, input) => !input.IsNull),
            ITypePatternOperation => (_, input) => !input.IsNull,
            IRecursivePatternOperation recursive => Capture(recursive.DeclaredSymbol, LookInto(recursive)),
            _ => Undecided,
        };

    private static Pattern Not(Pattern inner) => (frame, input) => !inner(frame, input);

    private Pattern Compare(BinaryOperatorKind kind, ITypeSymbol? type, IOperation constant)
    {
        var other = Converted(constant, type);
        var apply = NumberType.Of(type) is { } number
            ? interpreter.Arithmetic.Binary(kind, number)
            : Equality(kind, type);
        return (frame, input) => Lift(kind, apply, input, other(frame)).IsTrue;
    }

    private Pattern Combine(IBinaryPatternOperation pair)
    {
        var (left, right) = (Match(pair.LeftPattern), Match(pair.RightPattern));
        return pair.OperatorKind == BinaryOperatorKind.And
            ? (frame, input) => left(frame, input) && right(frame, input)
            : (frame, input) => left(frame, input) || right(frame, input);
    }

    private Pattern Capture(ISymbol? variable, Pattern matches)
    {
        if (variable is null)
        {
            return matches;
        }

        int slot = Declare(variable);
        return (frame, input) =>
        {
            frame[slot] = input;
            return matches(frame, input);
        };
    }

    private Pattern LookInto(IRecursivePatternOperation pattern)
    {
        var positions = pattern.DeconstructionSubpatterns;
        if ((positions.IsEmpty ? [] : Parts(pattern.NarrowedType, positions.Length)) is not { } parts)
        {
            return Undecided;
        }

        int outer = receiverSlot;
        int slot = receiverSlot = Temporary();
        (Expression Part, Pattern Matches)[] tests =
        [
            .. positions.Select((inner, index) => (FieldOf(slot, parts[index].Slot), Match(inner))),
            .. pattern.PropertySubpatterns.Select(inner => (Translate(inner.Member), Match(inner.Pattern))),
        ];
        receiverSlot = outer;
        return (frame, input) =>
        {
            frame[slot] = input;
            return !input.IsNull && Array.TrueForAll(tests, test => test.Matches(frame, test.Part(frame)));
        };
    }

    private static Expression FieldOf(int owner, int slot) => frame => frame[owner].Fields[slot].Known;
}
