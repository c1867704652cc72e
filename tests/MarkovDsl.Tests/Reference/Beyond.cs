using System.Text.Json;

namespace MarkovDsl.Tests;

/// <summary>The reference values for missions, varying rates, holding times and queues.</summary>
internal static class Beyond
{
    private static readonly JsonElement All = JsonDocument
        .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", "beyond.json")))
        .RootElement;

    public static double Value(string name, params string[] path) =>
        path.Aggregate(
                All.EnumerateArray().Single(each => each.GetProperty("name").GetString() == name),
                (at, key) => at.GetProperty(key)
            )
            .GetDouble();
}
