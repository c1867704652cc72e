namespace MarkovDsl.Reports.Pages;

/// <summary>A report as it is put together. A part that is refused gives way to the reason, and the rest still stands.</summary>
internal sealed class Page
{
    private readonly string title;
    private readonly List<string> parts = [];

    public Page(string title, string summary, IEnumerable<string> warnings)
    {
        this.title = title;
        parts.Add(Html.Note(summary));
        Section("Warnings", () => warnings.Select(Html.Warning));
    }

    /// <summary>The parts that some work gives or, if the solver refuses it, the reason.</summary>
    public static string[] OrReason(Func<IEnumerable<string>> work, string what = "")
    {
        try
        {
            return [.. work()];
        }
        catch (SolverException refusal)
        {
            return [Html.Note($"Not computed{(what == "" ? "" : $": {what}")}. {refusal.Message}")];
        }
    }

    /// <summary>
    /// As <see cref="OrReason"/>, but nothing if the question has no meaning for the model, as a mean life has none
    /// where the life table ends.
    /// </summary>
    public static string[] IfItApplies(Func<IEnumerable<string>> work, string what = "")
    {
        try
        {
            return OrReason(work, what);
        }
        catch (ModelException)
        {
            return [];
        }
    }

    /// <summary>Adds a section, unless it is empty.</summary>
    public Page Section(string heading, Func<IEnumerable<string>> body)
    {
        if (OrReason(body) is [_, ..] content)
        {
            parts.AddRange([Html.Heading(heading), .. content]);
        }

        return this;
    }

    public override string ToString() =>
        Html.Page(
            title,
            [.. parts, Html.Note($"Computed by MarkovDsl {typeof(Accuracy).Assembly.GetName().Version?.ToString(3)}.")]
        );
}
