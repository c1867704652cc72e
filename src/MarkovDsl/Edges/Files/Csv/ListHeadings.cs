namespace MarkovDsl.Edges.Files.Csv;

/// <summary>How well a heading names a column of a list. A lower rank is a better fit.</summary>
internal static class ListHeadings
{
    /// <summary>The worst rank of a heading that needs no evidence from the rows below it.</summary>
    public const int Usual = 1;

    /// <summary>The rank of a heading that says nothing.</summary>
    public const int None = 9;

    private static readonly string[] Sources = ["from", "source", "origin"];
    private static readonly string[] Targets = ["to", "target", "destination"];
    private static readonly string[] Names = ["name", "transition", "action"];
    private static readonly string[] Rates = ["rate", "rates", "intensity", "hazard", "lambda"];

    private static readonly string[] OtherSources = Split(
        "src orig current curr cur present start starting initial previous prev prior old before first i "
            + "von de desde origen origem origine actual"
    );

    private static readonly string[] OtherTargets = Split(
        "dst dest tgt next end ending final new after following successor future second j "
            + "nach vers hacia para destino siguiente"
    );

    private static readonly string[] Probabilities = Split(
        "probability prob probabilities probs proba p pr tp pij chance likelihood proportion fraction share percent "
            + "percentage pct % wahrscheinlichkeit probabilité probabilidad probabilidade"
    );

    private static readonly string[] Counts = Split("count counts n freq frequency number transitions");

    /// <summary>Words that make a column something other than the rate itself.</summary>
    private static readonly string[] Derived = Split(
        "lower upper low high min max lo hi se sd std error ci log cumulative cum time duration days hours years "
            + "mttf mtbf mttr cost reward id"
    );

    public static int AsSource(string heading) => AsState(heading, Sources, OtherSources);

    public static int AsTarget(string heading) => AsState(heading, Targets, OtherTargets);

    public static int AsValue(string heading, bool isDiscrete)
    {
        if (Means(heading, isDiscrete ? ["probability", "prob"] : ["rate"]))
        {
            return 0;
        }

        if (Means(heading, ["value"]))
        {
            return Usual;
        }

        if (Words.Has(heading, Derived))
        {
            return None;
        }

        (string[] Words, int Rank)[] kinds =
        [
            (isDiscrete ? Probabilities : Rates, 2),
            (["weight", "value", "val"], 3),
            (isDiscrete ? Counts : [], 4),
            (isDiscrete ? Rates : Probabilities, 5),
        ];
        return kinds.Where(kind => Words.Has(heading, kind.Words)).Select(kind => kind.Rank).FirstOrDefault(None);
    }

    /// <summary>Whether a heading says probabilities where rates are wanted, or the reverse.</summary>
    public static bool IsOfOtherKind(string heading, bool isDiscrete) => AsValue(heading, isDiscrete) == 5;

    /// <summary>Whether a column of numbers under this unknown heading could be the rates or probabilities.</summary>
    public static bool CouldBeValue(string heading, bool isDiscrete) =>
        heading.Length > 0 && !Words.Has(heading, Derived) && (isDiscrete || !Words.Has(heading, Counts));

    public static bool IsName(string heading) => Means(heading, Names);

    /// <summary>Whether a heading is that of a state's number, as opposed to its name.</summary>
    public static bool IsCode(string heading) => Words.Has(heading, ["id", "code", "index", "idx", "no", "num"]);

    public static string[] Split(string words) => words.Split(' ');

    private static int AsState(string heading, string[] usual, string[] others)
    {
        if (Means(heading, usual))
        {
            return Means(heading, usual[..1]) ? 0 : Usual;
        }

        if (Words.Has(heading, usual))
        {
            return 2;
        }

        return Words.Has(heading, others) ? 3 : None;
    }

    /// <summary>Whether a heading is one of the words, alone or before "state" or a unit in brackets.</summary>
    private static bool Means(string heading, string[] words) =>
        heading.Length < 80
        && Array.Exists(words, word =>
            heading.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            && heading[word.Length..].TrimStart(' ', '_', '-').ToLowerInvariant()
                is ""
                    or "state"
                    or ['(' or '[' or '/', ..]
                    or ['p', 'e', 'r', ' ', ..]
        );
}
