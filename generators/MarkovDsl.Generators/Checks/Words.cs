using System.Text.RegularExpressions;

namespace MarkovDsl.Generators.Checks;

internal static class Words
{
    private static readonly Regex Word = new("[A-Z]+(?![a-z])|[A-Z]?[a-z]+", RegexOptions.CultureInvariant);

    /// <summary>The words of a name in lower case: "pump" and "mtbf" for <c>PumpMTBF2</c> or <c>pump_mtbf</c>.</summary>
    public static List<string> Of(string name) =>
        [.. Word.Matches(name).Cast<Match>().Select(word => word.Value.ToLowerInvariant())];
}
