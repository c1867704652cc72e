namespace MarkovDsl.Edges.Files;

/// <summary>
/// How far rounding for print can have moved the sum of a row. A row is printed to a fixed number of decimals or of
/// significant digits, and trailing zeros may be dropped, so its longest number tells the precision of all.
/// </summary>
internal struct PrintedDigits
{
    private float count;
    private float finestDecimal;
    private float finestSignificant;
    private float leadingPlaces;

    /// <summary>Half a last digit for each number, under whichever way of printing allows more.</summary>
    public readonly double Slack => 0.50001 * Math.Max(count * finestDecimal, leadingPlaces * finestSignificant);

    /// <param name="value">A number of the row.</param>
    /// <param name="lastDigit">The value of its last printed digit; 0 if it is exact.</param>
    public void Add(double value, double lastDigit)
    {
        if (lastDigit == 0)
        {
            return;
        }

        finestDecimal = (float)(count == 0 ? lastDigit : Math.Min(finestDecimal, lastDigit));
        count++;
        if (value != 0)
        {
            double leading = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))));
            double relative = lastDigit / leading;
            finestSignificant = (float)(leadingPlaces == 0 ? relative : Math.Min(finestSignificant, relative));
            leadingPlaces += (float)leading;
        }
    }

    /// <summary>Counts zeros that were printed, as each may be a small number rounded away.</summary>
    public void AddZeros(int zeros) => count += count > 0 ? zeros : 0;
}
