using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Writes chains and results as CSV. A byte-order mark, which spreadsheets need, goes only before text that is not ASCII.</summary>
internal static class CsvWriter
{
    private const int WidestMatrix = 16_000;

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
        CsvOutput.Begin(writer, [.. names, .. chain.FlowNames, .. labels.RewardNames]);
        string[] cells = Array.ConvertAll(names, CsvOutput.Text);
        string[] headings =
        [
            StateColumns.Initial,
            .. labels.Down is null ? [] : new[] { StateColumns.Down },
            .. labels.RewardNames.Select(name => CsvOutput.Quoted(StateColumns.Reward + CellText.Guard(name))),
        ];
        string blanks = new(',', headings.Length);
        CsvOutput.Row(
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
                CsvOutput.Row(writer, [cells[state], .. row.Select(Validation.Exact), .. about]);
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
                writer.WriteLine($"{cells[state]},{to},{rate},{(name is null ? "" : CsvOutput.Text(name))}{rest}");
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
        CsvOutput.Begin(writer, [.. names, .. figures]);
        CsvOutput.Row(writer, ["time", .. names.Concat(figures).Select(CsvOutput.Text)]);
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
            CsvOutput.Row(writer, [.. row.Select(Validation.Exact)]);
        }
    }
}
