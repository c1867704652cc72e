using System.Text.Json;

namespace MarkovDsl.Tests;

/// <summary>A chain of the reference files, whose answers were computed with mpmath at 400 digits.</summary>
internal sealed record ReferenceChain(JsonElement Json)
{
    public static IReadOnlyList<ReferenceChain> All { get; } = [.. Read("textbook"), .. Read("hard"), .. Read("field")];

    public static IReadOnlyList<string> Textbook { get; } = [.. Read("textbook").Select(chain => chain.Name)];

    public string Name => Json.GetProperty("name").GetString();

    public bool IsDiscrete => Json.GetProperty("time").GetString() == "discrete";

    public JsonElement[] Answers => [.. Json.GetProperty("answers").EnumerateArray()];

    public static ReferenceChain Named(string name) => All.Single(chain => chain.Name == name);

    public static double Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? double.PositiveInfinity : value.GetDouble();

    public override string ToString() => Name;

    public ContinuousChain<string> Continuous() =>
        Describe(new ContinuousChainBuilder<string>(), (builder, from, to, rate) => builder.Add(from, to, rate))
            .Build();

    public DiscreteChain<string> Discrete() =>
        Describe(new DiscreteChainBuilder<string>(), (builder, from, to, chance) => builder.Add(from, to, chance))
            .Build();

    private static IEnumerable<ReferenceChain> Read(string file) =>
        JsonDocument
            .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", file + ".json")))
            .RootElement.EnumerateArray()
            .Select(json => new ReferenceChain(json));

    private TBuilder Describe<TBuilder>(TBuilder builder, Action<TBuilder, string, string, double> add)
        where TBuilder : ChainBuilder<string, TBuilder>
    {
        builder.States(Names("states")).Down(Names("down"));
        foreach (var mass in Json.GetProperty("initial").EnumerateObject())
        {
            builder.Initial(mass.Name, mass.Value.GetDouble());
        }

        foreach (var transition in Json.GetProperty("transitions").EnumerateArray())
        {
            add(builder, transition[0].GetString(), transition[1].GetString(), transition[2].GetDouble());
        }

        return builder;
    }

    private IEnumerable<string> Names(string property) =>
        Json.GetProperty(property).EnumerateArray().Select(name => name.GetString());
}
