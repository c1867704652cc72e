using System.Globalization;
using System.Numerics;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>So many copies of a component are in one of its states.</summary>
internal readonly record struct Presence(int Component, int State, int Count);

/// <summary>
/// Packs the joint state of some components into words. A single copy takes one field, the number of its state. Alike
/// copies take a field for each state, the number of copies in it.
/// </summary>
internal sealed class StateLayout
{
    private readonly int[] firstField;
    private readonly Field[] fields;

    public StateLayout(Copies[] components)
    {
        Components = components;
        firstField = new int[components.Length];
        List<Field> all = [];
        int word = 0;
        int used = 0;
        foreach (var (index, component) in components.Index())
        {
            firstField[index] = all.Count;
            bool isSingle = component.Count == 1;
            int bits = BitOperations.Log2((uint)(isSingle ? component.Chain.Size - 1 : component.Count)) + 1;
            for (int i = 0; i < (isSingle ? 1 : component.Chain.Size); i++)
            {
                if (used + bits > 64)
                {
                    (word, used) = (word + 1, 0);
                }

                all.Add(new(word, used, (1UL << bits) - 1));
                used += bits;
            }
        }

        fields = [.. all];
        Words = word + 1;
    }

    /// <summary>The components, which are numbered here by their place in this list.</summary>
    public Copies[] Components { get; }

    public int Words { get; }

    /// <summary>The names and sizes of the components, which decide what packed words mean.</summary>
    private string Shape =>
        field ??= string.Join(
            ';',
            Components.Select(each => FormattableString.Invariant($"{each.Name} {each.Count} {each.Chain.Size}"))
        );

    private ILookup<string, int> PlacesByName =>
        field ??= Components
            .SelectMany((each, place) => new[] { (each.Name, place), (Name: each.Family, place) }.Distinct())
            .ToLookup(each => each.Name, each => each.place);

    public bool IsLike(StateLayout other) => other == this || other.Shape == Shape;

    /// <summary>The components that have a name, or whose list has it.</summary>
    public IEnumerable<int> PlacesOf(string name) =>
        PlacesByName.Contains(name)
            ? PlacesByName[name]
            : throw new KeyNotFoundException(
                $"The system has no component named '{name}'. It has {string.Join(", ", Components.Select(each => each.Family).Distinct())}."
            );

    /// <summary>The number of a component's copies that are in one of its states.</summary>
    public int Count(ReadOnlySpan<ulong> packed, int component, int state)
    {
        if (Components[component].Count == 1)
        {
            return fields[firstField[component]].Read(packed) == state ? 1 : 0;
        }

        return fields[firstField[component] + state].Read(packed);
    }

    /// <summary>Appends the states in which a component has copies.</summary>
    public void Read(ReadOnlySpan<ulong> packed, int component, List<Presence> found)
    {
        int first = firstField[component];
        if (Components[component].Count == 1)
        {
            found.Add(new(component, fields[first].Read(packed), 1));
            return;
        }

        for (int state = 0; state < Components[component].Chain.Size; state++)
        {
            int count = fields[first + state].Read(packed);
            if (count > 0)
            {
                found.Add(new(component, state, count));
            }
        }
    }

    /// <summary>The number of a component's copies that are in up states.</summary>
    public int Working(ReadOnlySpan<ulong> packed, int component)
    {
        int first = firstField[component];
        bool[] down = Components[component].Chain.Down;
        if (Components[component].Count == 1)
        {
            return down[fields[first].Read(packed)] ? 0 : 1;
        }

        int working = 0;
        for (int state = 0; state < down.Length; state++)
        {
            working += down[state] ? 0 : fields[first + state].Read(packed);
        }

        return working;
    }

    /// <summary>Puts copies into a state or, for a negative count, takes them out. All bits are 0 before any is put in.</summary>
    public void Put(Span<ulong> packed, int component, int state, int count)
    {
        if (Components[component].Count == 1)
        {
            fields[firstField[component]].Add(packed, state * count);
        }
        else
        {
            fields[firstField[component] + state].Add(packed, count);
        }
    }

    public void Move(Span<ulong> packed, int component, int from, int to, int count)
    {
        Put(packed, component, from, -count);
        Put(packed, component, to, count);
    }

    /// <summary>A state in the user's terms, such as "Pumps: 2 up, 1 down; Mains: down".</summary>
    public string Describe(ReadOnlySpan<ulong> packed)
    {
        List<string> parts = [];
        List<Presence> found = [];
        foreach (var (index, component) in Components.Index().Where(each => each.Item.Count > 0))
        {
            found.Clear();
            Read(packed, index, found);
            var states = found.OrderBy(each => component.Chain.Down[each.State]).Select(Describe);
            parts.Add($"{component.Name}: {string.Join(", ", states)}");
        }

        return string.Join("; ", parts);
    }

    private string Describe(Presence presence)
    {
        var component = Components[presence.Component];
        string name = component.Chain.NameOf(presence.State);
        if (component.Chain.Down is [true, false] or [false, true])
        {
            name = component.Chain.Down[presence.State] ? "down" : "up";
        }

        return component.Count == 1 ? name : string.Create(CultureInfo.InvariantCulture, $"{presence.Count} {name}");
    }

    private readonly record struct Field(int Word, int Shift, ulong Mask)
    {
        public int Read(ReadOnlySpan<ulong> packed) => (int)((packed[Word] >> Shift) & Mask);

        public void Add(Span<ulong> packed, long amount) => packed[Word] += (ulong)(amount << Shift);
    }
}
