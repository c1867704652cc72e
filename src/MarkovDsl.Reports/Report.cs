using System.Xml.Linq;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Reports.Pages;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports;

/// <summary>
/// Writes reports, diagrams and plots. Each file stands alone: it needs no network, script or other program, and
/// replaces an earlier file only once it is complete.
/// </summary>
public static partial class Report
{
    private static void SavePlot(Subject subject, string path, double horizon, PlotKind kind) =>
        Save(path, new TimePlots(new(subject, horizon)).Best(kind));

    private static void Save(string path, Page page) => Save(path, page.ToString());

    private static void Save(string path, XElement picture) => Save(path, picture.ToString());

    private static void Save(string path, string text)
    {
        if (Path.GetExtension(path)?.ToUpperInvariant() is ".PNG" or ".JPG" or ".JPEG" or ".PDF" or ".DOCX")
        {
            throw new ArgumentException(
                "Reports are HTML and pictures are SVG, so no program could open the file under this ending.",
                nameof(path)
            );
        }

        AtomicFile.Write(path, writer => writer.Write(text));
    }
}
