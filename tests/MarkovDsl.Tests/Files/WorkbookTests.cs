using System.IO.Compression;
using System.Text;

namespace MarkovDsl.Tests.Files;

public class WorkbookTests : WithFolder
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Matrix =
        "Yearly transitions\n\n,,,Well,Ill,Dead\n,,Well,0.85,0.1,0.05\n,,Ill,0.2,0.7,0.1\n,,Dead,,,1";

    [Fact]
    public void The_table_is_found_below_a_title_on_any_sheet() =>
        TableFormTests.AssertClean(ChainFile.ReadDiscrete(Workbook(("Read me", "Made in 2019"), ("Model", Matrix))));

    [Fact]
    public void Of_two_tables_one_must_be_chosen()
    {
        string path = Workbook(("Low", ",A,B\nA,0,1\nB,1,0"), ("Base", Matrix));
        Says.Error<ChainFormatException>(() => ChainFile.ReadDiscrete(path), "'Low', 'Base'", "Sheet");
        Says.Error<ChainFormatException>(() => new ChainReader { Sheet = "High" }.ReadDiscrete(path), "'Low', 'Base'");
        TableFormTests.AssertClean(new ChainReader { Sheet = "base" }.ReadDiscrete(path));
    }

    [Fact]
    public void A_failed_formula_is_no_blank() =>
        Says.Error<ChainFormatException>(
            () => ChainFile.ReadContinuous(Workbook(("Rates", ",A,B,C\nA,,1,#DIV/0!\nB,1,,1\nC,1,1,"))),
            "line 2",
            "'Rates'",
            "not a number"
        );

    [Fact]
    public void What_a_workbook_unpacks_to_is_limited()
    {
        string path = Workbook(("Model", Matrix));
        byte[] bytes = File.ReadAllBytes(path);

        // The highest byte of the unpacked length, in the last entry of the archive's directory.
        bytes[bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 27] = 0x7F;
        File.WriteAllBytes(path, bytes);
        Says.Error<ChainFormatException>(() => ChainFile.ReadDiscrete(path), "unpacks to", "limit");
    }

    [Fact]
    public void Damaged_workbooks_raise_only_our_exception()
    {
        string path = Workbook(("Model", Matrix));
        byte[] whole = File.ReadAllBytes(path);
        var random = new Random(7);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] bytes = whole[..(trial % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(path, bytes);
            var error = Record.Exception(() => ChainFile.ReadDiscrete(path));
            Assert.True(error is null or ChainFormatException, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 60, 199);
    }

    private static string Cell(string text, int row, int column)
    {
        string place = $"r=\"{(char)('A' + column)}{row + 1}\"";
        return text switch
        {
            "" => "",
            ['#', ..] => $"<c {place} t=\"e\"><v>{text}</v></c>",
            [>= '0' and <= '9', ..] => $"<c {place}><v>{text}</v></c>",
            _ => $"<c {place} t=\"inlineStr\"><is><t>{text}</t></is></c>",
        };
    }

    /// <summary>Writes the least that makes an .xlsx file. Each sheet is given as CSV.</summary>
    private string Workbook(params (string Name, string Cells)[] sheets)
    {
        using var archive = ZipFile.Open(PathOf("a.xlsx"), ZipArchiveMode.Create);
        var listed = sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>");
        Add(
            "xl/workbook.xml",
            $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets>{string.Concat(listed)}</sheets></workbook>"
        );
        var links = sheets.Select(
            (_, i) => $"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{string.Concat(links)}</Relationships>"
        );
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet
                .Cells.Split('\n')
                .Select(
                    (line, row) =>
                        $"<row r=\"{row + 1}\">{string.Concat(line.Split(',').Select((text, column) => Cell(text, row, column)))}</row>"
                );
            Add(
                $"xl/worksheets/sheet{i}.xml",
                $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
            );
        }

        return PathOf("a.xlsx");

        void Add(string name, string xml)
        {
            using var stream = archive.CreateEntry(name).Open();
            stream.Write(Encoding.UTF8.GetBytes(xml));
        }
    }
}
