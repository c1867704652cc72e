using System.Buffers;
using MarkovDsl.Core;
using MarkovDsl.Foundation;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Writes chains and results as CSV. A byte-order mark, which spreadsheets need, goes only before text that is not ASCII.</summary>
internal static class CsvWriter
{
    private const int WidestMatrix = 16_000;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteChain(TextWriter writer, ChainCore chain, string[] names, CsvLayout layout)
    {
        if (layout != CsvLayout.List && (layout != CsvLayout.Matrix || names.Length > WidestMatrix))
        {
            throw new ArgumentOutOfRangeException(
                nameof(layout),
                layout,
                "The layout is a list, or a matrix of up to 16,000 states."
            );
        }

        var labels = chain.Labels;
        Begin(writer, [.. names, .. chain.FlowNames, .. labels.RewardNames]);
        string[] cells = Array.ConvertAll(names, Name);
        string[] headings =
        [
            StateColumns.Initial,
            .. labels.Down is null ? [] : new[] { StateColumns.Down },
            .. labels.RewardNames.Select(name => Quoted(StateColumns.Reward + CsvRows.Guard(name))),
        ];
        string blanks = new(',', headings.Length);
        Row(
            writer,
            layout == CsvLayout.List
                ? ["from", "to", chain.IsDiscrete ? "probability" : "rate", "name", .. headings]
                : [CsvMatrix.Corner, .. cells, .. headings]
        );
        for (int state = 0; state < names.Length; state++)
        {
            string[] about =
            [
                Validation.Exact(chain.Start[state]),
                .. labels.Down is { } down ? [down[state] ? "1" : "0"] : Array.Empty<string>(),
                .. labels.Rewards.Select(reward => Validation.Exact(reward[state])),
            ];
            if (layout == CsvLayout.Matrix)
            {
                var row = new double[names.Length];
                foreach (var entry in chain.Table.Row(state))
                {
                    row[entry.To] += entry.Rate;
                }

                row[state] = chain.Stay?[state] ?? 0 - chain.Moves.ExitRates[state];
                Row(writer, [cells[state], .. row.Select(Validation.Exact), .. about]);
                continue;
            }

            string rest = "," + string.Join(',', about);
            foreach (
                var (to, rate, name) in chain
                    .WholeRow(state)
                    .Select(entry => (cells[entry.To], Validation.Exact(entry.Rate), entry.Name))
                    .DefaultIfEmpty(("", "", null))
            )
            {
                writer.WriteLine($"{cells[state]},{to},{rate},{(name is null ? "" : Name(name))}{rest}");
                rest = blanks;
            }
        }
    }

    public static void WriteResults(TextWriter writer, string[] names, double[] times, Outcome[] results)
    {
        var first = results.FirstOrDefault().Measures;
        string[] figures =
        [
            .. first?.HasDownStates == true ? ["Availability", "Unavailability"] : Array.Empty<string>(),
            .. first?.RewardNames ?? [],
        ];
        Begin(writer, [.. names, .. figures]);
        Row(writer, ["time", .. names.Concat(figures).Select(Name)]);
        foreach (var (time, (values, measures, _)) in times.Zip(results))
        {
            double[] row =
            [
                time,
                .. values.Take(names.Length),
                .. measures.HasDownStates
                    ? [Math.Min(1, measures.Up), Math.Min(1, measures.Down)]
                    : Array.Empty<double>(),
                .. measures.RewardNames.Select((_, index) => measures.Reward(index)),
            ];
            Row(writer, [.. row.Select(Validation.Exact)]);
        }
    }

    private static void Begin(TextWriter writer, string[] texts) =>
        writer.Write(texts.All(text => System.Text.Ascii.IsValid(text)) ? "" : "\uFEFF");

    private static void Row(TextWriter writer, string[] cells) => writer.WriteLine(string.Join(',', cells));

    private static string Name(string name) => Quoted(CsvRows.Guard(name));

    private static string Quoted(string cell) =>
        cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
}
