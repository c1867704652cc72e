using System.Globalization;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;

namespace MarkovDsl.Features.Fitting;

/// <summary>
/// Finds the states that a file's names stand for. Letter case, spaces, hyphens and underscores are passed over where
/// that leaves one state. A structured state is also known by its fields, as <c>Jobs = 2</c> or just <c>2</c>, and a
/// member of an enum by its number.
/// </summary>
internal sealed class StateNames<TState>
    where TState : notnull
{
    private readonly Dictionary<string, TState> exact = [];
    private readonly Dictionary<string, HashSet<TState>> loose = new(StringComparer.OrdinalIgnoreCase);

    public string Listed => string.Join(", ", exact.Keys.Take(12)) + (exact.Count > 12 ? " and more" : "");

    public void Add(IEnumerable<TState> states)
    {
        foreach (var state in states)
        {
            string name = StateSpace<TState>.Describe(state);
            if (exact.TryAdd(name, state))
            {
                foreach (string key in Spellings(state, name).Select(Key))
                {
                    loose.TryAdd(key, []);
                    loose[key].Add(state);
                }
            }
        }
    }

    public bool Knows(string name) => exact.ContainsKey(name) || loose.GetValueOrDefault(Key(name))?.Count == 1;

    /// <summary>The state of a name that it <see cref="Knows"/>.</summary>
    public TState Find(string name) => exact.TryGetValue(name, out var state) ? state : loose[Key(name)].Single();

    /// <summary>The state of each name in a table.</summary>
    public TState[] Resolve(VisitTable visits)
    {
        var names = visits.States.Texts;
        int unknown = names.FindIndex(name => !Knows(name));
        if (unknown >= 0)
        {
            string hint =
                typeof(TState).IsEnum && IsNumber(names[unknown]) ? " A number is the value of an enum's member." : "";
            throw visits.Fault(
                visits.States.FirstLines[unknown],
                $"{CellText.Quote(names[unknown])} does not name one state of the model. Its states are {Listed}.{hint}"
            );
        }

        int numbered = names.FindIndex(IsNumber);
        if (typeof(TState).IsEnum && numbered >= 0 && Knows("0") && !names.Contains("0"))
        {
            throw visits.Fault(
                visits.States.FirstLines[numbered],
                "the states are numbers and none is 0, so they could count from 0, as the model's do, or from 1. "
                    + $"Write their names, or number the enum from 1: {Find("0")} = 1."
            );
        }

        return [.. names.Select(Find)];
    }

    private static bool IsNumber(string name) => long.TryParse(name, CultureInfo.InvariantCulture, out _);

    private static IEnumerable<string> Spellings(TState state, string name)
    {
        yield return name;
        if (state is Enum member)
        {
            yield return member.ToString("D");
        }

        int brace = name.IndexOf('{');
        if (brace >= 0 && name.EndsWith('}'))
        {
            string fields = name[(brace + 1)..^1];
            yield return fields;
            yield return string.Join(',', fields.Split(',').Select(field => field.Split('=')[^1]));
        }
    }

    /// <summary>A hyphen before a digit is a minus sign, and stays.</summary>
    private static string Key(string name)
    {
        string plain = CellText.Canonical(name);
        bool IsKept(char letter, int i) =>
            letter is not (' ' or '_' or '-') || (letter == '-' && i + 1 < plain.Length && char.IsDigit(plain[i + 1]));
        return string.Concat(plain.Where(IsKept));
    }
}
