namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// A chain in steps as one in continuous time, with Q(t) = P(t) - I. While P is constant the two have the same mean
/// times and the same fates, and where it changes slowly they nearly do. That lets a far tail be crossed in long steps.
/// </summary>
internal sealed class StepsAsRates : VaryingSource
{
    private readonly VaryingSource steps;
    private readonly RowReader? reader;

    /// <param name="steps">The probabilities.</param>
    /// <param name="isSmooth">Whether they are joined by cubics, centred on their steps, or each held for its step.</param>
    /// <param name="readsRewards">Whether the rewards of states are wanted. They become part of the rows.</param>
    public StepsAsRates(VaryingSource steps, bool isSmooth, bool readsRewards)
    {
        this.steps = steps;
        reader = isSmooth ? new(steps, readsRewards, _ => { }) : null;
    }

    public override int StateCount => steps.StateCount;

    public override string NameOf(int state) => steps.NameOf(state);

    public override bool Varies(int state) => steps.Varies(state);

    public override void Read(int state, double time, VaryingRow row)
    {
        if (reader is null)
        {
            steps.Read(state, Math.Floor(time), row);
            return;
        }

        double step = Math.Floor(time - 0.5);
        double x = time - 0.5 - step;
        reader.Read(state, [step - 1, step, step + 1, step + 2]);
        if (reader.Fault is { } fault)
        {
            throw fault;
        }

        var terms = reader.TermsOf(state);
        for (int term = 0; term < terms.Length; term++)
        {
            var p = reader.ValuesOf(term);
            double bend = ((2 - x) * (p[0] - p[1] + (p[2] - p[1]))) + ((1 + x) * (p[1] - p[2] + (p[3] - p[2])));
            double value = p[1] + (x * (p[2] - p[1])) - (x * (1 - x) * bend / 6);
            row.Add(
                terms[term].Target,
                terms[term].Target == Term.Nowhere ? value : Math.Max(0, value),
                terms[term].Counter
            );
        }
    }
}
