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

        CsvOutput.Begin(writer, [.. names, .. chain.FlowNames, .. chain.Labels.RewardNames]);
        string[] cells = Array.ConvertAll(names, CsvOutput.Text);
        if (layout == CsvLayout.List)
        {
            WriteList(writer, chain, cells);
        }
        else
        {
            WriteMatrix(writer, chain, cells);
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

    private static void WriteList(TextWriter writer, ChainCore chain, string[] cells)
    {
        string[] headings = StateHeadings(chain.Labels);
        int[] earning = SavedMoves.EarningRewards(chain);
        var moveHeadings = earning.Select(reward => MoveHeading(chain, reward, null));
        CsvOutput.Row(
            writer,
            ["from", "to", chain.IsDiscrete ? "probability" : "rate", "name", .. headings, .. moveHeadings]
        );
        string blanks = new(',', headings.Length);
        for (int state = 0; state < chain.Size; state++)
        {
            string about = "," + string.Join(',', StateCells(chain, state));
            var moves = SavedMoves.Of(chain, state, earning);
            if (moves.Count == 0)
            {
                writer.WriteLine($"{cells[state]},,,{about}{new string(',', earning.Length)}");
            }

            foreach (var move in moves)
            {
                string name = move.Name is null ? "" : CsvOutput.Text(move.Name);
                string amounts = string.Concat(move.Amounts.Select(amount => "," + Validation.Exact(amount)));
                writer.WriteLine(
                    $"{cells[state]},{cells[move.To]},{Validation.Exact(move.Rate)},{name}{about}{amounts}"
                );
                about = blanks;
            }
        }
    }

    private static void WriteMatrix(TextWriter writer, ChainCore chain, string[] cells)
    {
        int[] earning = SavedMoves.EarningRewards(chain);
        (int Slot, int To)[] earned =
        [
            .. Enumerable
                .Range(0, earning.Length == 0 ? 0 : chain.Size)
                .SelectMany(state => Amounts(state).Keys)
                .Distinct()
                .Order(),
        ];
        if (!chain.IsDiscrete && earned.Any(column => Amounts(column.To).ContainsKey(column)))
        {
            throw new ModelException(
                "A self-loop earns a reward, and a generator has no place for self-loops. Save the chain as a list."
            );
        }

        var moveHeadings = earned.Select(column => MoveHeading(chain, earning[column.Slot], column.To + 1));
        CsvOutput.Row(writer, [CsvMatrix.Corner, .. cells, .. StateHeadings(chain.Labels), .. moveHeadings]);
        for (int state = 0; state < chain.Size; state++)
        {
            var row = new double[chain.Size];
            foreach (var entry in chain.Table.Row(state))
            {
                row[entry.To] += entry.Rate;
            }

            row[state] = chain.Stay?[state] ?? 0 - chain.Rates.ExitRates[state];
            var amounts = Amounts(state);
            var moveCells = earned.Select(column => Validation.Exact(amounts.GetValueOrDefault(column)));
            CsvOutput.Row(
                writer,
                [cells[state], .. row.Select(Validation.Exact), .. StateCells(chain, state), .. moveCells]
            );
        }

        Dictionary<(int Slot, int To), double> Amounts(int state) =>
            SavedMoves.MeanAmounts(SavedMoves.Of(chain, state, earning), earning.Length);
    }

    private static string MoveHeading(ChainCore chain, int reward, int? target) =>
        CsvOutput.Quoted(StateColumns.MoveReward(chain.Labels.RewardNames[reward], target));

    private static string[] StateHeadings(StateLabels labels) =>
        [
            StateColumns.Initial,
            .. labels.Down is null ? [] : new[] { StateColumns.Down },
            .. labels.RewardNames.Select(name => CsvOutput.Quoted(StateColumns.Reward + CellText.Guard(name))),
        ];

    private static string[] StateCells(ChainCore chain, int state) =>
        [
            Validation.Exact(chain.Start[state]),
            .. chain.Labels.Down is { } down ? [down[state] ? "1" : "0"] : Array.Empty<string>(),
            .. chain.Labels.Rewards.Select(reward => Validation.Exact(reward[state])),
        ];
}
