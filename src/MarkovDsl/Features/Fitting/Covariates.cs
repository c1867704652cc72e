using MarkovDsl.Features.Parameters;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Features.Fitting;

/// <summary>
/// The columns that are named like a parameter which is not fitted, and the distinct settings that they give. A missing
/// value keeps the subject's previous one.
/// </summary>
internal sealed class Covariates
{
    /// <summary>The setting of a row that has had no value yet for some covariate.</summary>
    public const int Unknown = -1;

    private readonly int[] settingOfPlace;

    public Covariates(VisitTable visits, ParameterListing listing, IEnumerable<ModelParameter> fitted)
    {
        var columns = (
            from column in visits.OtherColumns
            let parameter = listing.Find(column.Heading)
                ?? listing.Find(column.Heading.Replace("_", "").Replace(" ", ""))
            where parameter is not null && !fitted.Contains(parameter)
            let settable = WithTexts(parameter, column)
            select (Column: column, Parameter: settable, Values: Parse(visits, column, settable))
        ).ToList();
        Parameters = [.. columns.Select(each => each.Parameter)];
        if (Parameters.CountBy(each => each.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw visits.Fault(1, $"two columns are named like the parameter '{repeated}'.");
        }

        settingOfPlace = new int[visits.Rows.Length];
        var numbers = new Dictionary<double[], int>(
            EqualityComparer<double[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), HashOf)
        );
        var current = new double[columns.Count];
        int subject = -1;
        foreach (var row in visits.Rows)
        {
            if (row.Subject != subject)
            {
                subject = row.Subject;
                Array.Fill(current, double.NaN);
            }

            for (int i = 0; i < current.Length; i++)
            {
                int code = columns[i].Column.Cells[row.Place];
                current[i] = code == TextColumn.Missing ? current[i] : columns[i].Values[code];
            }

            settingOfPlace[row.Place] = Array.Exists(current, double.IsNaN) ? Unknown : NumberOf(current, numbers);
        }
    }

    public ModelParameter[] Parameters { get; }

    /// <summary>Each distinct list of values for the <see cref="Parameters"/>.</summary>
    public List<double[]> Settings { get; } = [];

    /// <summary>The setting that holds from a row to the next, or <see cref="Unknown"/>.</summary>
    public int SettingOf(VisitRow row) => settingOfPlace[row.Place];

    private static int HashOf(double[] values) => values.Aggregate(0, HashCode.Combine);

    /// <summary>A parameter that is a text can be whatever its column holds.</summary>
    private static ModelParameter WithTexts(ModelParameter parameter, TextColumn column) =>
        parameter is { Kind: ParameterKind.Choice, Choices: [] }
            ? parameter with
            {
                Choices = [.. column.Texts.Select((text, code) => (text, (double)code))],
            }
            : parameter;

    /// <summary>The value of each distinct text in a column.</summary>
    private static double[] Parse(VisitTable visits, TextColumn column, ModelParameter parameter)
    {
        var numbers = new NumberReader(visits.Source!);
        var values = new double[column.Texts.Count];
        var exact = parameter.Choices.DistinctBy(each => each.Name).ToDictionary(each => each.Name, each => each.Value);
        foreach (var (code, text) in column.Texts.Index())
        {
            if (exact.TryGetValue(text, out values[code]))
            {
                continue;
            }

            long line = column.FirstLines[code];
            var choice = Array.Find(parameter.Choices, each =>
                each.Name.Equals(text, StringComparison.OrdinalIgnoreCase)
            );
            double value = NumberReader.IsNumber(text) ? numbers.Parse(line, text) : double.NaN;
            value = choice.Name is null ? value : choice.Value;
            if (!parameter.CanHold(value) || parameter.LacksUnit)
            {
                string choices = string.Join(", ", parameter.Choices.Select(each => each.Name));
                throw visits.Fault(
                    line,
                    $"the column {CellText.Quote(column.Heading)} sets the parameter '{parameter.Name}', "
                        + $"which cannot be {CellText.Quote(text)}.{(choices == "" ? "" : $" It can be {choices}.")}"
                );
            }

            values[code] = value;
        }

        numbers.Finish();
        return values;
    }

    private int NumberOf(double[] values, Dictionary<double[], int> numbers)
    {
        if (!numbers.TryGetValue(values, out int number))
        {
            number = Settings.Count;
            Settings.Add([.. values]);
            numbers[Settings[number]] = number;
        }

        return number;
    }
}
