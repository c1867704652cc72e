using OxyPlot;

namespace MarkovDsl.Reports.Pictures;

/// <summary>
/// Estimates how wide a text is in Arial, erring on the wide side, since no font is at hand. OxyPlot's own measure is a
/// quarter too narrow for a browser, which clips legends. It asks a whole render context, of which only this is used.
/// </summary>
internal sealed class TextMeasure() : PdfRenderContext(1, 1, OxyColors.White)
{
    public static double Width(string text, double size) =>
        size
        * text.Sum(letter =>
            letter switch
            {
                >= '\u2026' or 'W' or 'M' or 'm' or '@' or '%' => 1,
                'w' or '&' or > '\u007f' or (>= 'A' and <= 'Z') => 0.76,
                'i' or 'l' or 'j' or 't' or 'f' or ' ' or '.' or ',' or ':' => 0.3,
                _ => 0.58,
            }
        );

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Width(text ?? "", fontSize), 1.15 * fontSize);
}
