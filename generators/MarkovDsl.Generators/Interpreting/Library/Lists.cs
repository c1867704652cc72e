using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting.Library;

/// <summary>The members of arrays, lists, spans and dictionaries.</summary>
internal sealed class Lists(Meter meter, Layouts layouts)
{
    public static Value At(Value list, Value index) => list.As<List<Value>>()[Position(list, index)];

    public static void Set(Value list, Value index, Value item) => list.As<List<Value>>()[Position(list, index)] = item;

    public Function? Find(IMethodSymbol method)
    {
        var type = method.ContainingType;
        if (type.IsDictionary())
        {
            return layouts.IsComparedBySlots(type.ItemType()) ? OnDictionary(method) : null;
        }

        return (method.Name, method.Parameters.Length) switch
        {
            (".ctor", 0) => _ => Value.Holding(new List<Value>()),
            ("get_Length" or "get_Count", 0) => Count,
            ("GetLength", 1) => given => Value.Of(Row(given[0], given[1].Integer).Count),
            ("get_Item", 1) => given => At(given[0], given[1]).Known,
            ("set_Item", 2) => Act(given => Set(given[0], given[1], given[2])),
            ("Add", 1) when method.ReturnsVoid => Act(given => given[0].As<List<Value>>().Add(given[1])),
            ("Contains", 1) when layouts.IsComparedBySlots(type.ItemType()) => given =>
                Value.Of(meter.Items(given[0]).Contains(given[1])),
            _ => null,
        };
    }

    private static int Position(Value list, Value index) =>
        index.Integer >= 0 && index.Integer < list.As<List<Value>>().Count
            ? (int)index.Integer
            : throw Halt.Threw(nameof(IndexOutOfRangeException));

    private static Value Count(Value[] given) => Value.Of(given[0].As<List<Value>>().Count);

    private static List<Value> Row(Value array, long dimension)
    {
        var row = array.As<List<Value>>();
        return dimension == 0 ? row : Row(row.Count > 0 ? row[0] : Value.Unknown, dimension - 1);
    }

    private static Function Act(Action<Value[]> action) =>
        given =>
        {
            action(given);
            return default;
        };

    private static Function? OnDictionary(IMethodSymbol method) =>
        (method.Name, method.Parameters.Length) switch
        {
            (".ctor", 0) => _ => Value.Holding(new Dictionary<Value, Value>()),
            ("get_Item", 1) => given =>
                Table(given).TryGetValue(given[1], out var found)
                    ? found.Known
                    : throw Halt.Threw(nameof(KeyNotFoundException)),
            ("set_Item" or "Add", 2) => Act(given => Table(given)[given[1]] = given[2]),
            ("ContainsKey", 1) => given => Value.Of(Table(given).ContainsKey(given[1])),
            ("get_Count", 0) => given => Value.Of(Table(given).Count),
            _ => null,
        };

    private static Dictionary<Value, Value> Table(Value[] given) => given[0].As<Dictionary<Value, Value>>();
}
