namespace MarkovDsl.Edges.Files.Prism;

/// <summary>
/// What PRISM's format has no place for, kept in comments at the top of a <c>.tra</c> file: a word for the kind of
/// note, then its fields, each percent-encoded behind an equals sign.
/// </summary>
internal sealed class PrismNotes(ChainDraft draft, PrismLines lines)
{
    /// <summary>The first note. Its field is the version of these notes.</summary>
    public const string Format = "markovdsl";

    /// <summary>Written whenever it is enough, so that earlier releases read the file.</summary>
    public const string FirstVersion = "1";

    /// <summary>Adds rewards on moves, which a reader of the first version would drop without a word.</summary>
    public const string MoveRewardVersion = "2";

    public const string Unit = "unit";
    public const string State = "state";
    public const string Start = "start";
    public const string Action = "action";
    public const string Reward = "reward";

    /// <summary>A reward's suffix, a transition's place in the file and its amount, where its pair has another.</summary>
    public const string Earns = "earns";

    /// <summary>The version of the notes; null if we did not write the file.</summary>
    public string? Version { get; private set; }

    public List<string> Names { get; } = [];

    /// <summary>For each action as PRISM knows it, the transition's name in the draft.</summary>
    public Dictionary<string, int> Actions { get; } = [];

    public List<(string Name, string Suffix)> Rewards { get; } = [];

    public List<(string Suffix, int Transition, double Amount)> Amounts { get; } = [];

    public static void Write(TextWriter writer, string kind, params string[] fields) =>
        writer.WriteLine($"# {kind} {string.Join(' ', fields.Select(field => "=" + Uri.EscapeDataString(field)))}");

    /// <summary>Takes a comment if it is a note.</summary>
    public void Read(string comment)
    {
        switch (Fields(comment))
        {
            case [Format, var version]:
                Version = version is FirstVersion or MoveRewardVersion
                    ? version
                    : throw lines.Fault("the file was saved by a later version of MarkovDsl.");
                break;
            case [Unit, var name] when Enum.TryParse(name, out TimeUnit unit) && Enum.IsDefined(unit):
                draft.Unit = unit;
                break;
            case [State, var name]:
                Names.Add(name);
                break;
            case [Start, var state, var probability]:
                draft.Start[lines.State(state, ChainDraft.MostStates)] = lines.Value(probability);
                break;
            case [Action, var action, var name]:
                Actions[action] = draft.Flow(name);
                break;
            case [Reward, var suffix, var name] when suffix.All(letter => char.IsAsciiDigit(letter) || letter == '.'):
                Rewards.Add((name, suffix));
                break;
            case [Earns, var suffix, var place, var amount]:
                Amounts.Add(
                    (suffix, lines.Count(place, ChainDraft.MostTransitions, "transitions"), lines.Value(amount))
                );
                break;
        }
    }

    /// <summary>The kind and then the fields, or nothing for any other comment.</summary>
    private static string[] Fields(string comment) =>
        PrismLines.Words(comment) is [var kind, _, ..] words && words.Skip(1).All(word => word[0] == '=')
            ? [kind, .. words.Skip(1).Select(word => Uri.UnescapeDataString(word[1..]))]
            : [];
}
