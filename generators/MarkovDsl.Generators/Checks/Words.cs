using System.Text.RegularExpressions;

namespace MarkovDsl.Generators.Checks;

/// <summary>What the words of a name say.</summary>
internal static class Words
{
    private static readonly Regex Word = new("[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+", RegexOptions.CultureInvariant);
    private static readonly HashSet<string> Units =
    [
        "millisecond",
        "second",
        "minute",
        "hour",
        "day",
        "week",
        "month",
        "year",
    ];
    private static readonly Dictionary<string, string> Adjectives = new()
    {
        ["annual"] = "year",
        ["yearly"] = "year",
        ["monthly"] = "month",
        ["weekly"] = "week",
        ["daily"] = "day",
        ["hourly"] = "hour",
    };
    private static readonly HashSet<string> Repairs =
    [
        "repair",
        "repaired",
        "restore",
        "recover",
        "recovery",
        "mend",
        "fix",
        "mttr",
    ];
    private static readonly HashSet<string> Failures =
    [
        "fail",
        "failed",
        "failure",
        "break",
        "breakdown",
        "mtbf",
        "mttf",
    ];
    private static readonly HashSet<string> Counts =
    [
        .. "jobs customers calls callers patients packets requests messages tickets waiting queue queued buffer".Split(
            ' '
        ),
        .. "busy broken failed working".Split(' '),
    ];

    /// <summary>The words of a name in lower case: "pump" and "mtbf" for <c>PumpMTBF2</c> or <c>pump_mtbf</c>.</summary>
    public static List<string> Of(string name) => [.. Parts(name).Where(part => !char.IsDigit(part[0]))];

    /// <summary>The words in the singular, and the numbers: "pump" and "2" for <c>Pumps2</c>.</summary>
    public static List<string> Stems(string name) =>
        [.. Parts(name).Select(part => part.Length > 2 ? part.TrimEnd('s') : part)];

    public static bool IsUnit(string word) => Units.Contains(word.TrimEnd('s'));

    /// <summary>"hour" for <c>MttrHours</c>, <c>CallsPerHour</c> and <c>HourlyCalls</c>. Null for a name with no unit, or with two.</summary>
    public static string? UnitOf(string? name)
    {
        var words = Of(name ?? "");
        if (!words.Exists(IsUnit) && words.FindAll(Adjectives.ContainsKey) is [var adjective])
        {
            return Adjectives[adjective];
        }

        int place = words.FindIndex(IsUnit);
        if (place < 0 || place != words.FindLastIndex(IsUnit))
        {
            return null;
        }

        // In SecondRepair and DayShiftRate the word is no unit, and PerMillionHours is another one.
        int per = words.IndexOf("per");
        bool isPlural = words[place].EndsWith("s", StringComparison.Ordinal);
        bool isUnit = per >= 0 && per < place ? per == place - 1 && !isPlural : isPlural;
        return isUnit ? words[place].TrimEnd('s') : null;
    }

    /// <summary>Whether it names a number of things, and no difference between two such numbers.</summary>
    public static bool IsCount(string name) =>
        Of(name) is var words
        && words.Exists(Counts.Contains)
        && !words.Exists(word =>
            word is "net" or "difference" or "diff" or "gap" or "excess" or "minus" or "balance" or "lead"
        );

    public static bool IsProbability(string name) =>
        Of(name).Exists(word => word is "probability" or "prob" or "chance");

    public static bool IsUpkeep(string? name) =>
        Of(name ?? "") is ["service" or "maintain" or "overhaul" or "renew" or "replace" or "refurbish"];

    public static bool IsRepair(string? name) => Has(name, Repairs) && !Has(name, Failures);

    public static bool IsFailure(string? name) => Has(name, Failures) && !Has(name, Repairs);

    private static bool Has(string? name, HashSet<string> words) =>
        name is not null && Stems(name).Exists(words.Contains);

    private static IEnumerable<string> Parts(string name) =>
        Word.Matches(name).Cast<Match>().Select(word => word.Value.ToLowerInvariant());
}
