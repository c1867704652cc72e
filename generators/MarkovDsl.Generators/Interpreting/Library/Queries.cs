using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting.Library;

/// <summary>The usual methods of LINQ. They are as lazy here as there, and each item costs steps.</summary>
internal sealed class Queries(Meter meter, Layouts layouts)
{
    public Function? Find(IMethodSymbol method)
    {
        var parameters = method.Parameters;
        if (method.Name is "Range" or "Repeat" && parameters.Length == 2)
        {
            return method.Name == "Range"
                ? given => Value.Holding(Counted(given[1]).Select(index => Value.Of(given[0].Integer + index)))
                : given => Value.Holding(Counted(given[1]).Select(_ => given[0]));
        }

        if (parameters.Length is not (1 or 2) || !parameters[0].Type.IsList())
        {
            return null;
        }

        bool takesFunction = parameters.Length == 2 && parameters[1].Type.TypeKind == TypeKind.Delegate;
        return takesFunction || parameters.Length == 1 ? WithFunction(method) : WithValue(method);
    }

    private static IEnumerable<int> Counted(Value count) =>
        count.Integer >= 0
            ? Enumerable.Range(0, (int)count.Integer)
            : throw Halt.Threw(nameof(ArgumentOutOfRangeException));

    private Function? WithFunction(IMethodSymbol method)
    {
        var number = method.ReturnType.IsNullable() ? null : NumberType.Of(method.ReturnType);
        return method.Name switch
        {
            "Select" => given => Value.Holding(Mapped(given)),
            "Where" => given => Value.Holding(Kept(given)),
            "ToArray" or "ToList" => given => Value.Holding(meter.Items(given[0]).ToList()),
            "Count" => given => Value.Of(Kept(given).Count()),
            "Any" => given => Value.Of(Kept(given).Any()),
            "All" => given => Value.Of(Mapped(given).All(holds => holds.IsTrue)),
            "First" => given => Kept(given).DefaultIfEmpty(Value.Unknown).First().Known,
            "Sum" when number == NumberType.Double => given => Value.Of(Mapped(given).Sum(term => term.Real)),
            "Sum" when number is { IsReal: false } => given =>
                Value.Of(Mapped(given).Aggregate(0L, (sum, term) => sum + term.Integer)),
            "Min" when number is not null => given => Extreme(Mapped(given).OrderBy(number.ToDouble), number),
            "Max" when number is not null => given => Extreme(Mapped(given).OrderByDescending(number.ToDouble), number),
            _ => null,
        };
    }

    private Function? WithValue(IMethodSymbol method)
    {
        var second = method.Parameters[1].Type;
        bool takesCount = second.SpecialType == SpecialType.System_Int32;
        return method.Name switch
        {
            "Take" when takesCount => given => Value.Holding(meter.Items(given[0]).Take((int)given[1].Integer)),
            "Skip" when takesCount => given => Value.Holding(meter.Items(given[0]).Skip((int)given[1].Integer)),
            "Concat" => given => Value.Holding(meter.Items(given[0]).Concat(meter.Items(given[1]))),
            "Contains" when layouts.IsComparedBySlots(second) => given =>
                Value.Of(meter.Items(given[0]).Contains(given[1])),
            _ => null,
        };
    }

    private Value Extreme(IEnumerable<Value> ordered, NumberType type)
    {
        meter.RealsDecide |= type.IsReal;
        return ordered.DefaultIfEmpty(Value.Unknown).First().Known;
    }

    // A function that does not take the index ignores it.
    private IEnumerable<Value> Mapped(Value[] given) =>
        meter
            .Items(given[0])
            .Select((item, index) => given.Length == 1 ? item : given[1].As<Function>()(item, Value.Of(index)));

    private IEnumerable<Value> Kept(Value[] given) =>
        meter
            .Items(given[0])
            .Where((item, index) => given.Length == 1 || given[1].As<Function>()(item, Value.Of(index)).IsTrue);
}
